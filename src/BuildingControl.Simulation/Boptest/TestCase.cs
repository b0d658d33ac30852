using System.Diagnostics;
using System.Text.Json.Nodes;
using BuildingControl.Simulation.Service;
using BuildingControl.V1;
using Grpc.Core;

namespace BuildingControl.Simulation.Boptest;

/// <summary>A scenario that has been selected, with BOPTEST's methods. One call at a time.</summary>
internal sealed class TestCase(SimulationPool.Slot slot, SimulationPool pool, SimulationLoader loader)
{
    private const double YearSeconds = TestDays.DaysPerYear * TimeSpan.SecondsPerDay;
    private const double MostForecastSeconds = BenchmarkTables.MaxForecastHours * TimeSpan.SecondsPerHour;
    private const int MostForecastValues = 100_000;
    private const string PriceKey = "electricity_price";
    private const string PeriodKey = "time_period";
    private const string SeedKey = "seed";

    private static readonly string[] UncertaintyKeys = ["temperature_uncertainty", "solar_uncertainty"];

    private readonly RunSetup _selected = slot.Setup;
    private readonly List<double> _timeRatios = [];
    private JsonObject _scenario = ScenarioOf(
        EnergySource.Constant,
        period: null,
        uncertainties: [null, null],
        seed: null
    );
    private Scorer? _scorer;
    private double _endSecond = double.PositiveInfinity;
    private long? _answeredTimestamp;

    public TestRun Run { get; private set; } = new(slot.Running);

    public double StepSeconds { get; private set; } = slot.Setup.Calendar.StepSeconds;

    public JsonObject Scenario => _scenario.DeepClone().AsObject();

    /// <summary>What the last call has to say beside its result.</summary>
    public List<string> Warnings { get; } = [];

    private int SimulatorStepSeconds => _selected.Calendar.StepSeconds;

    /// <summary>As in BOPTEST, all is known ahead, unless the scenario says otherwise.</summary>
    public static RunSetup WithUsualForecasts(RunSetup setup)
    {
        var knowledge = Knowledge.Usual.With(ForecastSource.Perfect) with { Hours = BenchmarkTables.MaxForecastHours };
        return setup.Scenario.Forecasts is null
            ? setup with
            {
                Zones = [.. setup.Zones.Select(zone => zone with { Knowledge = knowledge })],
            }
            : setup;
    }

    public JsonObject SetStep(Arguments given)
    {
        given.RefuseAllBut("step");
        var seconds = given.Number("step", SimulatorStepSeconds, YearSeconds);
        if (seconds % SimulatorStepSeconds != 0)
            throw Arguments.Invalid($"The step must be a multiple of the simulator's, {SimulatorStepSeconds} s.");

        StepSeconds = seconds;
        return new JsonObject { ["step"] = seconds };
    }

    public Task<JsonObject> InitializeAsync(Arguments given, CancellationToken cancellation)
    {
        given.RefuseAllBut("start_time", "warmup_period");
        var startSecond = given.Number("start_time", min: 0, YearSeconds);
        var warmUpSeconds = given.Number("warmup_period", min: 0, YearSeconds);
        return InitializeAsync(startSecond, warmUpSeconds, endSecond: double.PositiveInfinity, cancellation);
    }

    public async Task<JsonObject> SetScenarioAsync(Arguments given, CancellationToken cancellation)
    {
        given.RefuseAllBut([PriceKey, PeriodKey, SeedKey, .. UncertaintyKeys]);
        var price = given.Choice(PriceKey, EnergySource.Constant, EnergySource.Dynamic, EnergySource.HighlyDynamic);
        var period = given.Choice(PeriodKey, TestDays.Periods);
        var levels = Array.ConvertAll(UncertaintyKeys, key => given.Choice(key, "none", "low", "medium", "high"));
        var uncertainties = Array.ConvertAll(levels, level => level == "none" ? null : level);
        int? seed = given.Text(SeedKey) is null ? null : (int)given.Number(SeedKey, min: 0, int.MaxValue);
        long? middleSecond = period is null ? null : TestDays.MiddleOf(period, _selected);

        _scenario = ScenarioOf(
            price ?? (string?)_scenario[PriceKey],
            period ?? (string?)_scenario[PeriodKey],
            uncertainties,
            seed
        );
        _scorer = null;
        var answer = ScenarioOf(price, period: null, uncertainties, seed);
        if (middleSecond is { } middle)
        {
            answer[PeriodKey] = await InitializeAsync(
                middle - TestDays.WeekSeconds,
                TestDays.WeekSeconds,
                middle + TestDays.WeekSeconds,
                cancellation
            );
        }
        else if (seed is not null && seed != slot.Setup.Scenario.Seed)
        {
            Warnings.Add("WARNING: the seed holds from the next initialization.");
        }

        if (uncertainties.Any(level => level is not null))
            Warnings.Add("WARNING: there is one level of uncertainty, for the temperature and the sun together.");
        ApplyUncertainty();
        return answer;
    }

    public async Task<JsonObject> AdvanceAsync(Arguments given)
    {
        Warnings.AddRange(Run.Set(given));
        if (Run.IsDone || Run.Times[^1] >= _endSecond)
            return [];
        if (_answeredTimestamp is { } answered)
            _timeRatios.Add(Stopwatch.GetElapsedTime(answered).TotalSeconds / StepSeconds);

        await Run.RunUntilAsync(Math.Min(Run.Times[^1] + StepSeconds, _endSecond));
        _answeredTimestamp = Stopwatch.GetTimestamp();
        return Run.State();
    }

    public JsonObject Kpis()
    {
        if (_selected.FloorAreaM2 is null)
            Warnings.Add("WARNING: the scenario has no floor_area_m2 under [building], so these are for 1 m².");
        if (!Run.Now.Run.Kpis().HasBoughtKwh)
            Warnings.Add("WARNING: not every zone measures its heat, so energy, cost and emissions are too low.");

        _scorer ??= new Scorer(slot.Setup, Run.Sources, (string)_scenario[PriceKey]!);
        return _scorer.Score(Run.Samples, _timeRatios.Count > 0 ? _timeRatios.Average() : null);
    }

    public JsonObject Results(Arguments given)
    {
        given.RefuseAllBut("point_names", "start_time", "final_time");
        var names = given.PointNames([.. Run.Results.Keys, "time"]);
        var startSecond = given.Number("start_time");
        var finalSecond = given.Number("final_time");
        var rows = Enumerable
            .Range(0, Run.Times.Count)
            .Where(row => Run.Times[row] >= startSecond && Run.Times[row] <= finalSecond)
            .ToList();
        var results = new JsonObject();
        foreach (var name in names.Append("time").Distinct())
            results[name] = ToJson(rows.Select(row => Run.Results.GetValueOrDefault(name, Run.Times)[row]));
        return results;
    }

    public Dictionary<string, ForecastPoint> ForecastPoints(int steps = 1) =>
        Boptest.ForecastPoints.Of(Run.Now, Run.Points, Run.Sources, steps);

    public JsonObject Forecast(Arguments given)
    {
        given.RefuseAllBut("point_names", "horizon", "interval");
        var mostSeconds = Math.Min(MostForecastSeconds, Run.Now.Run.Zones[0].Knowledge.Hours * TimeSpan.SecondsPerHour);
        var horizonSeconds = given.Number("horizon", min: 0, mostSeconds);
        var intervalSeconds = given.Number("interval", Math.Max(1, horizonSeconds / MostForecastValues), YearSeconds);
        var points = ForecastPoints(steps: 1 + (int)(horizonSeconds / SimulatorStepSeconds));
        var leads = Enumerable
            .Range(0, 1 + (int)(horizonSeconds / intervalSeconds))
            .Select(i => i * intervalSeconds)
            .ToList();
        var forecast = new JsonObject { ["time"] = ToJson(leads.Select(lead => Run.Times[^1] + lead)) };
        foreach (var point in given.PointNames([.. points.Keys, "time"]).Except(["time"]).Select(name => points[name]))
        {
            forecast[point.Name] = ToJson(
                leads.Select(lead => point.At((int)(lead / SimulatorStepSeconds)) + point.Offset)
            );
        }
        return forecast;
    }

    private static JsonArray ToJson(IEnumerable<double> values) => [.. values.Select(value => (JsonNode)value)];

    private static JsonObject ScenarioOf(string? price, string? period, string?[] uncertainties, int? seed) =>
        new()
        {
            [PriceKey] = price,
            [PeriodKey] = period,
            [UncertaintyKeys[0]] = uncertainties[0],
            [UncertaintyKeys[1]] = uncertainties[1],
            [SeedKey] = seed,
        };

    private async Task<JsonObject> InitializeAsync(
        double startSecond,
        double warmUpSeconds,
        double endSecond,
        CancellationToken cancellation
    )
    {
        var firstSecond = Math.Clamp(startSecond - warmUpSeconds, 0, YearSeconds - 1);
        var setup = WithUsualForecasts(await LoadFromAsync(firstSecond, cancellation));
        slot.Setup = setup with
        {
            Scenario = setup.Scenario with { Seed = (int?)_scenario[SeedKey] ?? setup.Scenario.Seed },
        };
        await pool.RestartAsync(slot, cancellation);
        Run = new TestRun(slot.Running);
        _scorer = null;
        _endSecond = endSecond;
        _answeredTimestamp = null;
        _timeRatios.Clear();
        ApplyUncertainty();

        await Run.RunUntilAsync(startSecond);
        Run.BeginScoring();
        return Run.State();
    }

    /// <summary>For most of a year, or else to the scenario's last day, where its weather or its prices end.</summary>
    private async Task<RunSetup> LoadFromAsync(double firstSecond, CancellationToken cancellation)
    {
        const int LongestDays = 363;
        var options = _selected.Options with { From = TestDays.DayAt(firstSecond) };
        try
        {
            var lastDay = TestDays.DayAt(firstSecond + (LongestDays * TimeSpan.SecondsPerDay));
            return await loader.LoadAsync(options with { To = lastDay }, cancellation);
        }
        catch (RpcException error) when (error.StatusCode == StatusCode.FailedPrecondition)
        {
            return await loader.LoadAsync(options, cancellation);
        }
    }

    private void ApplyUncertainty()
    {
        var isUncertain = UncertaintyKeys.Any(key => _scenario[key] is not null);
        foreach (var zone in Run.Now.Run.Zones)
        {
            var stated = zone.Setup.Knowledge;
            zone.Knowledge =
                isUncertain && stated.Weather == Foresight.Perfect ? stated with { Weather = Foresight.Noisy } : stated;
        }
    }
}
