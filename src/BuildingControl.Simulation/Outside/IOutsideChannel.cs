namespace BuildingControl.Simulation.Outside;

/// <summary>Carries JSON to a user's controller and back.</summary>
internal interface IOutsideChannel : IDisposable
{
    /// <exception cref="IOException">No answer came. The message is a clause that says why.</exception>
    Task<string> AskAsync(string request, CancellationToken cancellation);

    /// <summary>What else is known of why it has failed.</summary>
    string Diagnose() => "";
}
