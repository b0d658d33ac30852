using System.Threading.Channels;
using BuildingControl.Api.Calls;
using BuildingControl.Api.Messages;
using BuildingControl.Simulation.Bridging;
using BuildingControl.Simulation.Results;
using BuildingControl.Simulation.Runs;
using BuildingControl.Simulation.Setups;
using BuildingControl.V1;
using Grpc.Core;

namespace BuildingControl.Simulation.Service;

/// <summary>One run that an external controller steps. The bridge's thread stops at each exchange until the next call. One call at a time.</summary>
internal sealed class SimulationSession : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly Channel<Observation> _observations = Channel.CreateUnbounded<Observation>();
    private readonly Channel<IReadOnlyList<(int Input, double Value)>> _commands = Channel.CreateUnbounded<
        IReadOnlyList<(int, double)>
    >();
    private readonly string _folder = Directory.CreateTempSubdirectory("buildingcontrol-").FullName;
    private readonly int _exchanges;
    private readonly Task<RunResult> _run;

    public SimulationSession(RunSetup setup, ServiceAddress service)
    {
        (Setup, _exchanges) = (setup, setup.Calendar.Exchanges!.Value);
        _run = RunAsync(service);
    }

    public RunSetup Setup { get; }

    /// <summary>The latest observation, or null before the first.</summary>
    public Observation? Latest { get; private set; }

    public async Task<Observation> StepAsync(IReadOnlyList<(int Input, double Value)> overrides)
    {
        if (Latest?.Done != false)
            throw Refusal.Of(StatusCode.FailedPrecondition, "The simulation has reached its end. Reset or stop it.");
        _commands.Writer.TryWrite(overrides);
        return await NextAsync(CancellationToken.None);
    }

    public async Task<Observation> NextAsync(CancellationToken cancellation)
    {
        var observation = await _observations.Reader.WaitToReadAsync(cancellation)
            ? await _observations.Reader.ReadAsync(cancellation)
            : null;
        if (observation is { Done: false })
            return Latest = observation;

        var result = await _run;
        if (result.Failure is not null || (observation ?? Latest?.Clone()) is not { } last)
            throw Refusal.Of(StatusCode.Aborted, result.Failure ?? "The simulator ended before its first step.");
        (last.Done, last.Kpis) = (true, result.Totals.ToMessage());
        return Latest = last;
    }

    /// <summary>Ends the simulator, also in the middle of a call.</summary>
    public void Cancel() => _stop.Cancel();

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _run;
        Directory.Delete(_folder, recursive: true);
    }

    private async Task<RunResult> RunAsync(ServiceAddress service)
    {
        try
        {
            var rehearsal = Setup.NeedsRehearsal
                ? await new CoSimulation(Setup.AsRehearsal(), service, _folder).RunAsync(_stop.Token)
                : null;
            return rehearsal?.Failure is not null
                ? rehearsal
                : await new CoSimulation(Setup, service, _folder)
                {
                    Rehearsal = rehearsal is null ? null : new(rehearsal),
                    OnExchange = Pause,
                }.RunAsync(_stop.Token);
        }
        finally
        {
            _observations.Writer.Complete();
        }
    }

    private void Pause(Exchange exchange)
    {
        var (variables, count) = (Setup.Wiring.Variables!, exchange.Run.Exchanges + 1);
        var observation = new Observation
        {
            Time = StepMessages.ToTimestamp(Setup.Calendar.UnixSeconds(exchange.Local)),
            Kpis = (exchange.Run.Totals with { Steps = count }).ToMessage(),
            Done = count == _exchanges,
        };
        foreach (var (i, output) in variables.Outputs.Index())
            observation.Outputs[output.FullName] = exchange.Outputs.Span[i];
        foreach (var (i, input) in variables.Inputs.Index())
            observation.Inputs[input.Name] = exchange.Inputs[i];
        foreach (var (zone, bridged) in Setup.Zones.Zip(exchange.Zones))
        {
            observation.Zones[zone.Name] = (
                bridged.Step.Truth with
                {
                    ZoneTemperatureC = bridged.Step.ReadingC,
                }
            ).ToMessage();
        }

        _observations.Writer.TryWrite(observation);
        foreach (
            var (input, value) in count == _exchanges
                ? []
                : _commands.Reader.ReadAsync(_stop.Token).AsTask().GetAwaiter().GetResult()
        )
        {
            exchange.Inputs[input] = value;
        }
    }
}
