namespace BuildingControl.EnergyPlus.Running;

/// <summary>A model of one version, given to an EnergyPlus of another. That often runs, so it is tried.</summary>
internal sealed record VersionMismatch(Version Model, Version Program)
{
    public string Note => $"{Fact} It is tried all the same. To be sure of the results, {Fix}";

    /// <summary>Comes before EnergyPlus's own errors, which name only the fields that have changed.</summary>
    public string LikelyCause => $"{Fact} That is the likely cause: {Fix}";

    private string Fact => $"The model is written for EnergyPlus {Model}, but this one is {Program}.";

    private string Fix =>
        Model < Program
            ? $"name EnergyPlus {Model} with --energyplus, or bring the model to {Program} with IDFVersionUpdater."
            : $"install EnergyPlus {Model} and name it with --energyplus.";

    public static VersionMismatch? Between(Version? model, Version? program) =>
        model is null || program is null || model == program ? null : new VersionMismatch(model, program);
}
