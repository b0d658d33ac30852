namespace BuildingControl.Simulation.Plants;

/// <summary>A test case on a BOPTEST server, from a time of its year on.</summary>
internal sealed record BoptestPlant(BoptestOptions Options, long StartSeconds) : ISteppedPlant
{
    public string Description => $"BOPTEST's {Options.TestCase}, at {Options.Server.Authority}";

    public string Simulator => $"BOPTEST {Options.TestCase}";

    public bool TakesWeather => false;

    public IStepper Open(RunSetup setup, string resultFolder, CancellationToken cancellation) =>
        new BoptestStepper(this, setup, cancellation);
}
