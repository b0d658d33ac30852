namespace BuildingControl.Simulation.Bridging;

/// <summary>The way to whoever decides for a run's zones. It blocks, like the bridge.</summary>
internal interface IControlLink : IDisposable
{
    /// <summary>
    /// Sends the steps that are not null, and fills in their answers. False if a service stayed silent.
    /// </summary>
    /// <exception cref="RunFailedException">The controller has failed.</exception>
    bool TryStep(V1.StepRequest?[] requests, V1.StepResponse?[] answers, IReadOnlyList<BridgedZone> zones);
}
