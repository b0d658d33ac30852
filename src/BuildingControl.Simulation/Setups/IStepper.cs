namespace BuildingControl.Simulation.Setups;

/// <summary>
/// One simulation of an <see cref="ISteppedPlant"/>. Values are in the order of the run's wiring. A method that fails
/// throws a <see cref="StepperFailedException"/>.
/// </summary>
internal interface IStepper : IDisposable
{
    string Name { get; }

    /// <summary>The KPIs that the plant itself has found, once it has ended.</summary>
    IReadOnlyDictionary<string, double>? Scores => null;

    /// <summary>Goes to the run's start, and reads the sensors there.</summary>
    void Begin(Span<double> outputs);

    /// <summary>Takes the step that starts so long after the run's start, and reads the sensors at its end.</summary>
    void Step(double startSeconds, ReadOnlySpan<double> inputs, Span<double> outputs);

    void End() { }

    /// <summary>Its own account of why it stopped.</summary>
    string Diagnose() => "";
}

/// <summary>Its message is a clause that gives the cause.</summary>
internal sealed class StepperFailedException(string message) : Exception(message);
