using BuildingControl.V1;

namespace BuildingControl.EndToEnd.Tests;

/// <summary>A circuit of thermostats for the page's tests. Its rooms' ids are its own with 0, 1 and so on.</summary>
internal sealed class TestCircuit
{
    private readonly TestServer _test;
    private readonly Circuit _circuit;

    public TestCircuit(TestServer test, string id, Circuit settings, params Zone[] rooms)
    {
        _test = test;
        foreach (var (i, room) in rooms.Index())
        {
            settings.ZoneIds.Add($"{id}{i}");
            test.Create($"{id}{i}", new(room) { Controller = "thermostat" });
        }

        _circuit = test.Circuits.CreateCircuit(new() { CircuitId = id, Circuit = settings });
    }

    /// <summary>A heating curve for a source that takes an offset or an SG-Ready state.</summary>
    public static HeatingCurvePoint[] SourceCurve =>
        [
            new() { OutdoorTemperatureC = -10, InletTemperatureC = 45 },
            new() { OutdoorTemperatureC = 15, InletTemperatureC = 30 },
        ];

    public string Url => $"{_test.Server!.HttpUrl}#circuits/{_circuit.CircuitId}";

    /// <summary>What each step sends for the whole circuit.</summary>
    public SharedSignals Shared { get; set; } = new() { OutdoorTemperatureC = 2, InletTemperatureC = 33.3 };

    public Circuit Get() => _test.Circuits.GetCircuit(new() { CircuitId = _circuit.CircuitId });

    /// <summary>Takes the step of that number, as <see cref="TestServer.Reading"/> counts them.</summary>
    public StepCircuitResponse Step(int n, params double[] roomsC)
    {
        var reports = _circuit.ZoneIds.Zip(roomsC, (zoneId, roomC) => new ZoneReport
            {
                ZoneId = zoneId,
                Measurement = new() { ZoneTemperatureC = roomC },
            });
        return _test.Circuits.StepCircuit(
            new()
            {
                CircuitId = _circuit.CircuitId,
                Time = TestServer.Reading(zoneId: "", zoneC: 0, n).Time,
                Shared = Shared,
                Zones = { reports },
            }
        );
    }

    public List<StepCircuitResponse> Run(int from, int count, params double[] roomsC) =>
        [.. Enumerable.Range(from, count).Select(n => Step(n, roomsC))];
}
