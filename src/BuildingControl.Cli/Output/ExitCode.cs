namespace BuildingControl.Cli.Output;

/// <summary>What the tool tells the shell.</summary>
internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>The input was sound, but the work broke off.</summary>
    public const int Failed = 1;

    /// <summary>Nothing was started.</summary>
    public const int BadInput = 2;
}
