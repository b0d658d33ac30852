using BuildingControl.Simulation.Loading;
using Grpc.Core;

namespace BuildingControl.Simulation.Service;

/// <summary>Reads a scenario for a client, beside the service's steps.</summary>
internal sealed class SimulationLoader(SideWork aside, SimulationHost host)
{
    private const int MaxProblemsShown = 5;

    /// <exception cref="RpcException">It cannot be run so.</exception>
    public async Task<RunSetup> LoadAsync(RunOptions options, CancellationToken cancellation)
    {
        try
        {
            var steered = options with { IsSteered = true, DefaultEnergyPlusPath = host.EnergyPlusPath };
            return await aside.RunAsync(() => SetupLoader.Load(steered), cancellation);
        }
        catch (BadInputException error)
        {
            var problems = string.Join(' ', error.Problems.Take(MaxProblemsShown));
            throw Refusal.Of(StatusCode.FailedPrecondition, $"The scenario cannot be run. {problems}");
        }
    }
}
