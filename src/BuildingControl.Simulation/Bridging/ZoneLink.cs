using BuildingControl.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace BuildingControl.Simulation.Bridging;

/// <summary>Takes the bridge's steps to the zone service.</summary>
internal sealed class ZoneLink : IControlLink
{
    private static readonly TimeSpan DeleteTimeout = TimeSpan.FromSeconds(1);

    private readonly RunResult _run;
    private readonly ServiceChannel _service;
    private readonly RunZones _zones;
    private readonly Retries _retries;
    private readonly bool _keepsZones;
    private readonly ComfortWeek?[] _sentWeeks;
    private readonly int[] _loneZones;
    private bool _isConnected;

    /// <summary>Creates the run's zones.</summary>
    /// <exception cref="RunFailedException">The service refuses them, or is not there.</exception>
    public ZoneLink(ServiceAddress address, RunResult run, CancellationToken cancellation)
    {
        // Only in a service that others use too is it worth saying which zones are the run's.
        Action<string> note = address.Patience is null ? _ => { } : run.Notes.Add;
        _run = run;
        _service = new ServiceChannel(address, cancellation);
        _zones = new RunZones(_service, run, note);
        _retries = new Retries(address, run, Disconnect, cancellation);
        _keepsZones = address.KeepsZones;
        _sentWeeks = new ComfortWeek?[run.Zones.Count];
        _loneZones = [.. Enumerable.Range(0, run.Zones.Count).Where(zone => !run.Setup.IsInCircuit(zone))];
        if (!_retries.Try(Connect))
        {
            throw new RunFailedException(
                $"The zone service at {address} does not answer. "
                    + "Start it with `buildingcontrol serve`, and name its gRPC port with --server."
            );
        }
    }

    public bool TryStep(StepRequest?[] requests, StepResponse?[] answers, IReadOnlyList<BridgedZone> zones) =>
        _retries.Try(timeout =>
        {
            Connect(timeout);
            SendNewWeeks();
            for (var circuit = 0; circuit < _run.Setup.Circuits.Count; circuit++)
                StepCircuit(circuit, requests, answers);

            foreach (var zone in _loneZones)
            {
                if (requests[zone] is { } request)
                    answers[zone] = StepZone(zone, request);
            }
        });

    public void Dispose()
    {
        _service.Timeout = DeleteTimeout;
        if (!_keepsZones)
            _zones.Delete();

        _service.Dispose();
    }

    private void Connect(TimeSpan timeout)
    {
        _service.Timeout = timeout;
        if (!_isConnected)
            _zones.Create();

        _isConnected = true;
    }

    private void Disconnect()
    {
        _service.Dispose();
        _isConnected = false;

        // The service may have lost them.
        Array.Clear(_sentWeeks);
    }

    private void SendNewWeeks()
    {
        for (var zone = 0; zone < _sentWeeks.Length; zone++)
        {
            if (_run.Zones[zone].Week is not { } week || ReferenceEquals(week, _sentWeeks[zone]))
                continue;

            var request = new UpdateZoneRequest
            {
                ZoneId = _zones.ZoneId(zone),
                Zone = week.ApplyTo(new Zone()),
                UpdateMask = new FieldMask { Paths = { ComfortWeek.Fields } },
            };
            _service.Call(request);
            _sentWeeks[zone] = week;
        }
    }

    private StepResponse StepZone(int zone, StepRequest request)
    {
        request.ZoneId = _zones.ZoneId(zone);
        var answer = (StepResponse)_service.Call(request);

        // A simulator has no failing sensors, so an impossible value is a wrong connection.
        var impossible = answer.LeftOut.Where(value => value.Cause == LeftOutCause.Unspecified);
        if (answer.LeftOut.Count > 0 && impossible.Any())
            throw Refusal.Of(StatusCode.InvalidArgument, $"{impossible.Describe()}.");
        return answer;
    }

    private void StepCircuit(int circuit, StepRequest?[] requests, StepResponse?[] answers)
    {
        var setup = _run.Setup.Circuits[circuit];
        if (requests[setup.Zones[0]] is not { } first)
            return;

        var request = new StepCircuitRequest
        {
            CircuitId = _zones.CircuitId(circuit),
            Time = first.Time,
            RestartClock = first.RestartClock,
            IncludePlan = first.IncludePlan,
        };
        foreach (var zone in setup.Zones)
        {
            request.Zones.Add(
                new ZoneReport
                {
                    ZoneId = _zones.ZoneId(zone),
                    Measurement = requests[zone]!.Measurement,
                    Forecast = requests[zone]!.Forecast,
                }
            );
        }

        var response = (StepCircuitResponse)_service.Call(request);
        foreach (var (zone, answered) in setup.Zones.Zip(response.Zones))
        {
            // A simulator has no failing sensors, so an impossible value is a wrong connection. One that the zone only
            // disbelieves may well be true.
            var disbelieved = answered.Answer.LeftOut.Count(value => value.Cause != LeftOutCause.Unspecified);
            if (answered.Problems.Count > disbelieved)
            {
                var problems = string.Join(' ', answered.Problems);
                throw Refusal.Of(StatusCode.InvalidArgument, $"in zone {answered.ZoneId}, {problems}");
            }

            answers[zone] = answered.Answer;
        }
    }
}
