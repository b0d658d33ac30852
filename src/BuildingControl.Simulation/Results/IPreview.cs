namespace BuildingControl.Simulation.Results;

/// <summary>The same building under <c>presence</c>. It tells the weather, the people and the gains ahead.</summary>
internal interface IPreview
{
    /// <summary>
    /// A zone's steps, as far as an exchange unless the run ends before. They are valid until the next call.
    /// </summary>
    /// <exception cref="RunFailedException">That run has failed.</exception>
    ReadOnlySpan<ZoneStep> StepsUpTo(int exchange, int zone);
}
