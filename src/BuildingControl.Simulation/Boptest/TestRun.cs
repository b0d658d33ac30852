using System.Text.Json.Nodes;
using BuildingControl.Simulation.Service;

namespace BuildingControl.Simulation.Boptest;

/// <summary>A test from one initialization on: its inputs as they are set, its results, and what is scored.</summary>
internal sealed class TestRun
{
    private readonly SimulationSession _session;
    private readonly long _firstSecond;
    private readonly Dictionary<string, double> _settings = [];
    private readonly double[] _boughtKwh;

    /// <summary>The run must stand at its first exchange.</summary>
    public TestRun(SimulationSession session)
    {
        _session = session;
        Points = new Points(session.Setup);
        Sources = EnergySource.Of(session.Setup);
        _boughtKwh = new double[Sources.Count];
        _firstSecond = TestDays.SecondOfYear(session.Setup.Calendar.Periods[0].First);
        Record(AppliedInputs());
    }

    public Points Points { get; }

    public List<EnergySource> Sources { get; }

    /// <summary>In seconds since the year began.</summary>
    public List<double> Times { get; } = [];

    /// <summary>Each point's value at each of those times.</summary>
    public Dictionary<string, List<double>> Results { get; } = [];

    /// <summary>From the start time on.</summary>
    public List<Sample> Samples { get; } = [];

    public bool IsDone => _session.IsDone;

    public Exchange Now => _session.Latest;

    public IEnumerable<Point> InputPoints => Points.Inputs.SelectMany(input => new[] { input.Activation, input });

    public IEnumerable<Point> MeasuredPoints => Points.Sensors.Concat(Sources.Select(source => source.Power));

    private int StepSeconds => _session.Setup.Calendar.StepSeconds;

    /// <summary>What has come before was the warm-up.</summary>
    public void BeginScoring() => Samples.RemoveRange(0, Samples.Count - 1);

    /// <summary>
    /// Sets inputs, which hold until they are set again. Returns a warning for each that was cut to its limit.
    /// </summary>
    public List<string> Set(Arguments given)
    {
        given.RefuseAllBut(InputPoints.Select(point => point.Name));
        var values = given.Names.ToDictionary(name => name, name => given.Number(name));
        List<string> warnings = [];
        foreach (var input in Points.Inputs)
        {
            if (values.GetValueOrDefault(input.Activation.Name) is not (0 or 1))
                throw Arguments.Invalid($"Invalid value for {input.Activation.Name}. It must be 1 or 0.");
            if (!values.TryGetValue(input.Name, out var value))
                continue;

            var limited = Math.Clamp(value, input.Min + input.Offset, input.Max + input.Offset);
            if (limited != value)
            {
                warnings.Add(
                    FormattableString.Invariant(
                        $"WARNING: {value} for {input.Name} is past its limit. Using {limited}."
                    )
                );
            }
        }

        foreach (var (name, value) in values)
            _settings[name] = value;
        return warnings;
    }

    /// <summary>Steps as far as a time, or to the run's end.</summary>
    public async Task RunUntilAsync(double second)
    {
        while (Times[^1] + StepSeconds <= second && !IsDone)
        {
            var applied = AppliedInputs();
            var active = Points.Inputs.Zip(applied).Where(each => IsActive(each.First));
            await _session.StepAsync([
                .. active.Select(each => new InputOverride(
                    each.First.Wire.Index,
                    each.First.Wire.ToSimulator(each.Second)
                )),
            ]);

            // Only now is it known who was in.
            Samples[^1] = Samples[^1] with { Bounds = [.. Now.Zones.Select(zone => zone.ComfortBefore)] };
            Record(applied);
        }
    }

    public JsonObject State()
    {
        var state = new JsonObject { ["time"] = Times[^1] };
        foreach (var (name, values) in Results)
            state[name] = values[^1];
        return state;
    }

    private bool IsActive(InputPoint input) => _settings.GetValueOrDefault(input.Activation.Name) == 1;

    /// <summary>In our units. One that is not active stays with the baseline.</summary>
    private List<double> AppliedInputs() =>
        Points.Inputs.ConvertAll(input =>
            IsActive(input)
                ? Math.Clamp(_settings.GetValueOrDefault(input.Name) - input.Offset, input.Min, input.Max)
                : input.Wire.Read(Now.Inputs)
        );

    private void Record(List<double> applied)
    {
        Times.Add(_firstSecond + ((double)Times.Count * StepSeconds));
        foreach (var sensor in Points.Sensors)
        {
            var zone = Now.Zones[sensor.Zone];
            Add(
                sensor,
                sensor.Signal == Signal.ZoneTemperature ? zone.LastReadingC : zone.Sensed.Or(sensor.Signal, absent: 0)
            );
        }

        var powersW = Sources.Select(TakePowerW).ToArray();
        foreach (var (source, powerW) in Sources.Zip(powersW))
            Add(source.Power, powerW);

        foreach (var (input, value) in Points.Inputs.Zip(applied))
        {
            Add(input.Activation, IsActive(input) ? 1 : 0);
            Add(input, value);
        }

        double[] zonesC = [.. Now.Zones.Select(zone => zone.LastReadingC)];
        Samples.Add(
            new Sample(
                Now.Local.AddSeconds(StepSeconds / 2.0),
                zonesC,
                [.. Now.Zones.Select(zone => zone.ComfortAhead)],
                powersW
            )
        );
    }

    private double TakePowerW(EnergySource source, int index)
    {
        var beforeKwh = _boughtKwh[index];
        _boughtKwh[index] = Now.Run.Bought.Where(each => source.Fuels.Contains(each.Fuel)).Sum(each => each.Kwh);
        return (_boughtKwh[index] - beforeKwh) * Physics.WattsPerKw * TimeSpan.SecondsPerHour / StepSeconds;
    }

    private void Add(Point point, double value)
    {
        Results.TryAdd(point.Name, []);
        Results[point.Name].Add(value + point.Offset);
    }
}
