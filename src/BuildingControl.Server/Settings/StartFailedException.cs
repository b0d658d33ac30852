namespace BuildingControl.Server.Settings;

/// <summary>The service cannot start on this machine as it is. Nothing has been changed.</summary>
internal sealed class StartFailedException(string message) : Exception(message)
{
    public bool IsPortTaken { get; init; }
}
