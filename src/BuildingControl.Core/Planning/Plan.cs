namespace BuildingControl.Core.Planning;

/// <summary>
/// One stretch of a plan, about half an hour long in its first day, and the temperature predicted for its end.
/// </summary>
/// <param name="EndSeconds">Seconds from the plan's start.</param>
/// <param name="ZoneTemperatureC">Predicted at the end.</param>
/// <param name="LowerC">The least temperature wanted at the end.</param>
/// <param name="HeatW">Planned mean heat.</param>
/// <param name="WaterFlowKgPerS">Planned flow.</param>
/// <param name="InletTemperatureC">Planned inlet temperature.</param>
internal readonly record struct PlanPoint(
    int EndSeconds,
    float ZoneTemperatureC,
    float LowerC,
    float HeatW,
    float WaterFlowKgPerS,
    float InletTemperatureC
);

/// <summary>A zone's latest plan.</summary>
internal sealed class Plan
{
    /// <summary>
    /// Enough for prices by the quarter of an hour whose edges all miss those of the half hours, and for two more days.
    /// </summary>
    public const int MaxPoints = 176;

    private const double PointHours = 0.5;

    private readonly PlanPoint[] _points = new PlanPoint[MaxPoints];
    private long _startUnixSeconds;
    private int _count;

    public long StartUnixSeconds => _startUnixSeconds;

    public ReadOnlySpan<PlanPoint> Points => _points.AsSpan(0, _count);

    public static int StepsPerPoint(int stepSeconds) => StepCount.In(PointHours, stepSeconds);

    public void Begin(long unixSeconds)
    {
        _startUnixSeconds = unixSeconds;
        _count = 0;
    }

    public void Add(PlanPoint point)
    {
        _points[_count] = point;
        _count++;
    }

    /// <summary>The point that holds so many seconds from the start. Past the end, the last one does.</summary>
    public PlanPoint PointAt(int seconds)
    {
        var point = 0;
        while (point < _count - 1 && _points[point].EndSeconds <= seconds)
            point++;
        return _points[point];
    }

    /// <summary>The mean heat planned for the first so many seconds.</summary>
    public double MeanHeatW(int seconds)
    {
        var joules = 0.0;
        var startSeconds = 0;
        foreach (var point in Points)
        {
            joules += (double)point.HeatW * (Math.Min(point.EndSeconds, seconds) - startSeconds);
            startSeconds = point.EndSeconds;
            if (startSeconds >= seconds)
                break;
        }

        return joules / seconds;
    }

    /// <summary>The temperature predicted for a time after the first point, or null outside the plan.</summary>
    public double? TemperatureAtC(long unixSeconds)
    {
        var seconds = unixSeconds - _startUnixSeconds;
        for (var i = 0; i < _count; i++)
        {
            var point = _points[i];
            if (point.EndSeconds < seconds)
                continue;

            var before = _points[Math.Max(0, i - 1)];
            var share = i == 0 ? 1 : (double)(seconds - before.EndSeconds) / (point.EndSeconds - before.EndSeconds);
            return before.ZoneTemperatureC + (share * (point.ZoneTemperatureC - before.ZoneTemperatureC));
        }

        return null;
    }

    public SavedPlan Save()
    {
        var saved = new SavedPlan { StartUnixSeconds = _startUnixSeconds };
        foreach (var point in Points)
        {
            saved.EndSeconds.Add(point.EndSeconds);
            saved.ZoneTemperatureC.Add(point.ZoneTemperatureC);
            saved.LowerC.Add(point.LowerC);
            saved.HeatW.Add(point.HeatW);

            saved.WaterFlowKgPerS.Add(point.WaterFlowKgPerS);
            saved.InletTemperatureC.Add(point.InletTemperatureC);
        }

        return saved;
    }

    public void Load(SavedPlan saved)
    {
        Begin(saved.StartUnixSeconds);
        for (var i = 0; i < Math.Min(saved.EndSeconds.Count, MaxPoints); i++)
        {
            Add(
                new PlanPoint(
                    saved.EndSeconds[i],
                    saved.ZoneTemperatureC.ElementAtOrDefault(i),
                    saved.LowerC.ElementAtOrDefault(i),
                    saved.HeatW.ElementAtOrDefault(i),
                    saved.WaterFlowKgPerS.ElementAtOrDefault(i),
                    saved.InletTemperatureC.ElementAtOrDefault(i)
                )
            );
        }
    }
}
