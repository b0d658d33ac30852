using BuildingControl.Bcvtb;
using BuildingControl.Simulation.Results;
using BuildingControl.Simulation.Setups;

namespace BuildingControl.Simulation.Bridging;

/// <summary>An exchange whose reply has not gone out yet. Valid only during the call that gets it.</summary>
/// <param name="Run">The run so far; its KPIs include the interval just reported.</param>
/// <param name="Local">The time.</param>
/// <param name="Outputs">What the simulator sent.</param>
/// <param name="Inputs">The reply, which may be changed.</param>
/// <param name="Zones">Each zone's present step.</param>
internal readonly record struct Exchange(
    RunResult Run,
    DateTime Local,
    ReadOnlyMemory<double> Outputs,
    double[] Inputs,
    IReadOnlyList<BridgedZone> Zones
);

/// <summary>Turns a simulator's messages into steps of the zone service, and its answers into replies.</summary>
internal sealed class Bridge(
    RunResult run,
    ZoneLink link,
    StepsCsv csv,
    Rehearsal? rehearsal,
    Action<Exchange>? onExchange
)
{
    public const string Closed = "it closed the connection without an end flag";

    private readonly SimulatorClock _clock = new(run.Setup.Calendar);
    private readonly double[] _inputs = new double[run.Setup.Wiring.IdleInputs.Length];
    private readonly V1.StepRequest?[] _requests = new V1.StepRequest?[run.Zones.Count];
    private readonly V1.StepResponse?[] _answers = new V1.StepResponse?[run.Zones.Count];
    private readonly int _leastOutputs = run.Setup.Wiring.LeastOutputs;
    private readonly BridgedZone[] _zones =
    [
        .. run.Zones.Select(
            (trace, i) =>
                new BridgedZone(
                    trace,
                    run.Setup,
                    new(
                        trace.Setup,
                        run.Setup.Tariff,
                        trace.Setup.KnowsFuture ? rehearsal?.Result.Zones[i].Steps : null
                    ),
                    i
                )
        ),
    ];

    /// <summary>Answers until the simulator ends. Returns null after the normal end, or else what the simulator did.</summary>
    /// <exception cref="RunFailedException">The zone service failed.</exception>
    public string? Serve(BcvtbConnection connection)
    {
        for (BcvtbMessage? reply = null; ; )
        {
            BcvtbMessage? message;
            try
            {
                if (reply is not null)
                    connection.Send(reply.Value);
                message = connection.Receive();
            }
            catch (Exception e) when (e is IOException or ObjectDisposedException)
            {
                message = null;
            }
            catch (InvalidDataException e)
            {
                return "it sent something unreadable. " + e.Message.TrimEnd('.');
            }

            if (message is not { Flag: 0 } data)
            {
                return message is null ? Closed
                    : message.Value.Flag == BcvtbMessage.EndFlag ? null
                    : $"it sent the error flag {message.Value.Flag}";
            }

            if (FindMismatch(data) is { } mismatch)
                return mismatch;
            Answer(data);
            reply = data with { Values = _inputs };
        }
    }

    private string? FindMismatch(BcvtbMessage message) =>
        (message.Values.Length, run.Setup.Wiring.Variables?.Outputs.Count) switch
        {
            (var sent, { } listed) when sent != listed =>
                $"it sent {sent} values, but variables.cfg lists {listed} outputs",
            (var sent, _) when sent < _leastOutputs =>
                $"it sent {sent} values, but the scenario reads position {_leastOutputs}",
            _ => message.TimeSeconds is >= 0 and <= SimulatorClock.MaxSeconds
                ? null
                : "its clock is not from 0 to 100 years",
        };

    private void Answer(BcvtbMessage message)
    {
        // 1. Read each zone's sensors.
        var clock = _clock.Read(message.TimeSeconds);
        for (var i = 0; i < _zones.Length; i++)
            _requests[i] = _zones[i].Read(message.Values.Span, clock);

        // 2. Ask the service. If it stays silent, the heating must still run.
        var answered = link.TryStep(_requests, _answers);
        run.UnansweredSteps += answered ? 0 : 1;
        run.Setup.Wiring.IdleInputs.CopyTo(_inputs, 0);
        for (var i = 0; i < _zones.Length; i++)
        {
            if (_requests[i] is not null && answered)
                _zones[i].Take(_answers[i]!);
            else if (_requests[i] is not null)
                _zones[i].UseOwnThermostat();
        }

        foreach (var zone in _zones.OrderBy(zone => zone.Rests))
            zone.Ask(_inputs);

        // 3. Let an external controller have its say, and record what goes out.
        onExchange?.Invoke(new(run, clock.Local, message.Values, _inputs, _zones));
        for (var i = 0; i < _zones.Length; i++)
        {
            _zones[i].Record(_inputs);
            csv.Write(i, _zones[i].Step);
        }
    }
}
