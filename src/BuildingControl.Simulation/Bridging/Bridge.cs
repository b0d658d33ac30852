using System.Diagnostics;

namespace BuildingControl.Simulation.Bridging;

/// <summary>Turns a simulator's messages into steps of the zone service, and its answers into replies.</summary>
/// <remarks>It has no link while the building keeps its own control.</remarks>
internal sealed class Bridge(
    RunResult run,
    IControlLink? link,
    StepsCsv? csv,
    IPreview? preview,
    Action<Exchange>? onExchange
)
{
    public const string Closed = "it closed the connection without an end flag";

    private readonly SimulatorClock _clock = new(run.Setup.Calendar);
    private readonly StepCheck _stepCheck = new(run.Setup.Calendar);
    private readonly double[] _inputs = new double[run.Setup.Wiring.IdleInputs.Length];
    private readonly V1.StepRequest?[] _requests = new V1.StepRequest?[run.Zones.Count];
    private readonly V1.StepResponse?[] _answers = new V1.StepResponse?[run.Zones.Count];
    private readonly Measurement[] _truths = new Measurement[run.Zones.Count];
    private readonly SourceLoad?[] _loads = new SourceLoad?[run.Zones.Count];
    private readonly SharedInlets _sharedInlets = new(run.Setup);
    private readonly int _leastOutputs = run.Setup.Wiring.LeastOutputs;
    private readonly BridgedZone[] _zones = BridgeZones(run, preview);
    private readonly Episode _episode = run.Setup.Episode;
    private int _stepsInPeriod;

    /// <summary>Answers until the simulator ends. Returns null after the normal end, or else what it did.</summary>
    /// <exception cref="RunFailedException">The zone service failed.</exception>
    public string? Serve(BcvtbConnection connection, SharedCore? core = null)
    {
        while (true)
        {
            BcvtbMessage? received;
            try
            {
                received = connection.Receive();
            }
            catch (Exception error) when (error is IOException or ObjectDisposedException)
            {
                return Closed;
            }
            catch (InvalidDataException error)
            {
                return "it sent something unreadable. " + error.Message.TrimEnd('.');
            }

            if (received is not { } message)
                return Closed;
            if (message.Flag == BcvtbMessage.EndFlag)
            {
                // A client waits for a line, and reports an error if the socket closes instead.
                TrySend(connection, message);
                return null;
            }

            if (message.Flag != 0)
                return $"it sent the error flag {message.Flag}";
            if (FindMismatch(message) is { } mismatch)
                return mismatch;

            core?.Keep();

            // The simulator need not wait for the step to be recorded.
            var wasSent = TrySend(connection, message with { Values = Answer(message.TimeSeconds, message.Values) });
            Record();
            if (!wasSent)
                return Closed;
        }
    }

    /// <summary>The reply to what the simulator has sent, which is valid until the next call.</summary>
    /// <exception cref="RunFailedException">The zone service failed.</exception>
    public double[] Answer(double timeSeconds, ReadOnlyMemory<double> outputs)
    {
        // 1. Read each zone's sensors.
        var clock = _clock.Read(timeSeconds);
        _stepCheck.Observe(clock);
        _stepsInPeriod = clock.StartsPeriod ? 0 : _stepsInPeriod + 1;
        var exchange = run.Exchanges;
        var warmsUp = exchange < _episode.FirstControlled;
        var isControlStep = warmsUp || _stepsInPeriod % _episode.StepsPerControl == 0;
        DateTime? middle = clock.StartsPeriod ? null : clock.Local.AddSeconds(-clock.ElapsedSeconds / 2);
        run.Fuels?.Read(outputs.Span, middle, counts: exchange > _episode.FirstScored);
        for (var i = 0; i < _zones.Length; i++)
            _truths[i] = _zones[i].ReadSensors(outputs.Span);

        foreach (var circuit in run.Setup.Circuits)
            ShareSource(circuit.Zones);

        for (var i = 0; i < _zones.Length; i++)
            _requests[i] = _zones[i].Read(_truths[i], _loads[i], outputs.Span, clock, isControlStep);
        Score(exchange);

        // 2. Ask the controller.
        if (link is not null && isControlStep)
            Decide(link, warmsUp);

        // 3. Write the reply. Resting zones come last, since they set only an inlet that no other zone has set.
        run.Setup.Wiring.IdleInputs.CopyTo(_inputs, index: 0);
        WriteCommands(ofResting: false);
        WriteCommands(ofResting: true);
        _sharedInlets.Smooth(_inputs);
        if (link is null)
            _inputs[run.Setup.Wiring.ControlSwitch!.Value] = 0;

        // 4. Let an external controller have its say.
        onExchange?.Invoke(new Exchange(run, clock.Local, outputs, _inputs, _zones, isControlStep && !warmsUp));
        foreach (var zone in _zones)
            zone.KeepBlock(_inputs);
        return _inputs;
    }

    /// <summary>Records the last answer. It must follow each.</summary>
    public void Record()
    {
        for (var i = 0; i < _zones.Length; i++)
        {
            _zones[i].Record(_inputs);
            csv?.Write(i, _zones[i].Step);
        }
    }

    private static bool TrySend(BcvtbConnection connection, BcvtbMessage message)
    {
        try
        {
            connection.Send(message);
            return true;
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            return false;
        }
    }

    private static BridgedZone[] BridgeZones(RunResult run, IPreview? preview) =>
        [
            .. run.Zones.Select(
                (trace, i) => new BridgedZone(trace, run.Setup, new Forecaster(trace, run.Setup, preview, i), i)
            ),
        ];

    private void Score(int exchange)
    {
        if (exchange == _episode.FirstScored)
        {
            foreach (var zone in run.Zones)
                zone.BeginScoring();
            run.ComputingTime = TimeSpan.Zero;
        }

        if (exchange >= _episode.FirstScored)
            run.Peak.Read(run.BoughtKwh);
    }

    private string? FindMismatch(BcvtbMessage message)
    {
        var sent = message.Values.Length;
        if (run.Setup.Wiring.Names?.Outputs.Count is { } listed && sent != listed)
            return $"it sent {sent} values, but variables.cfg lists {listed} outputs";
        if (sent < _leastOutputs)
            return $"it sent {sent} values, but the scenario reads position {_leastOutputs}";

        var isTimeInRange = message.TimeSeconds is >= 0 and <= SimulatorClock.MaxSeconds;
        return isTimeInRange ? null : $"its clock is not from 0 to {SimulatorClock.MaxYears} years";
    }

    /// <summary>If the service stays silent, the heating must still run.</summary>
    private void Decide(IControlLink controller, bool warmsUp)
    {
        var started = Stopwatch.GetTimestamp();
        var answered = !warmsUp && controller.TryStep(_requests, _answers, _zones);
        run.ComputingTime += Stopwatch.GetElapsedTime(started);
        if (!answered && !warmsUp)
            run.UnansweredSteps++;

        for (var i = 0; i < _zones.Length; i++)
        {
            if (_requests[i] is null)
                continue;

            if (answered)
                _zones[i].Take(_answers[i]!);
            else
                _zones[i].UseOwnThermostat(warmsUp);
        }
    }

    /// <summary>Finds each zone's part of a circuit's source, whose one meter any of them may read.</summary>
    private void ShareSource(IReadOnlyList<int> zones)
    {
        Measurement[] truths = [.. zones.Select(zone => _truths[zone])];
        var meteredW = truths.Select(truth => truth.ElectricityW).FirstOrDefault(watts => watts is not null);
        foreach (var (i, zone) in zones.Index())
        {
            _truths[zone].ElectricityW = meteredW;
            _loads[zone] = SourceLoad.Of(truths, i);
        }
    }

    private void WriteCommands(bool ofResting)
    {
        foreach (var zone in _zones)
        {
            if (zone.Rests == ofResting)
                zone.Ask(_inputs);
        }
    }
}
