namespace BuildingControl.Core.Circuits;

/// <summary>
/// Follows the times in which a source heats a tank or defrosts, and not the rooms. It is told of them, or reads them
/// off a heat pump's sensors. It remembers their times of day for the plan.
/// </summary>
internal sealed class SourcePauses
{
    /// <summary>No tank takes longer. Beyond this, a source that does not heat the rooms has failed them.</summary>
    private const double LongestHours = 3;

    private const double LongestInferredTankHours = 2;
    private const double LongestInferredDefrostHours = 1.0 / 3;

    /// <summary>A source that seems to pause for more of the time than this has some other trouble.</summary>
    private const double MostInferredShare = 0.25;

    /// <summary>For a tank the water leaps by this much, to at least this much above what was asked.</summary>
    private const double LeapK = 6;

    /// <summary>A compressor draws more than this, and a controller with its pump less.</summary>
    private const double RunningW = 300;

    /// <summary>No evaporator frosts in warmer air.</summary>
    private const double FrostFreeC = 10;

    private const float DaysRemembered = 7;

    private readonly Profile _day = new(weekly: false, DaysRemembered);
    private SavedSourcePauses _state = new();

    /// <summary>What the source did in the interval that has ended.</summary>
    public SourceState State => (SourceState)_state.State;

    /// <summary>Whether that excuses it for not heating the rooms.</summary>
    public bool IsPaused => IsPause(State) && _state.PausedHours <= LongestHours;

    /// <summary>Whether the interval began with a tank, so that its means are partly the tank's.</summary>
    public bool FollowsTank { get; private set; }

    /// <summary>The last inlet that was measured while it heated the rooms, if any was.</summary>
    public double? RunningInletC => double.IsNaN(_state.RunningInletC) ? null : _state.RunningInletC;

    /// <summary>The share of each time of day in which it has paused, or null if it never has.</summary>
    public Profile? Usual => _state.HasPaused ? _day : null;

    /// <summary>Takes the interval that has ended.</summary>
    public void Observe(in SourceReadings readings, in SourceInterval interval)
    {
        var isTold = readings.State != SourceState.Unknown;
        var state = isTold ? readings.State : Infer(readings, interval);
        FollowsTank = State == SourceState.HotWater && state != State;

        var inferredPause = !isTold && IsPause(state) ? 1 : 0;
        _state.InferredShare += (inferredPause - _state.InferredShare) * interval.Hours / TimeSpan.HoursPerDay;
        _state.PausedHours = IsPause(state) ? _state.PausedHours + interval.Hours : 0;
        _state.State = (int)state;
        _state.HasPaused |= IsPaused;
        if (!IsPause(state) && !FollowsTank)
            _state.RunningInletC = readings.InletC ?? double.NaN;
        if (interval.Hours > 0)
            _day.Record(interval.SecondOfWeek, interval.Zone.StepSeconds, IsPaused ? 1 : 0);
    }

    public SavedSourcePauses Save() => new(_state) { Day = _day.Save() };

    public void Load(SavedSourcePauses saved)
    {
        _day.Load(saved.Day ?? new());
        _state = saved.PlainValues();
    }

    private static bool IsPause(SourceState state) => state is SourceState.HotWater or SourceState.Defrost;

    /// <summary>Only a heat pump's pauses are inferred. A boiler's water may leap for many reasons.</summary>
    private SourceState Infer(in SourceReadings readings, in SourceInterval interval)
    {
        if (interval.Zone.HeatPump is null || interval.Hours == 0 || _state.InferredShare > MostInferredShare)
            return SourceState.Rooms;

        var drawsHeat = readings.DeliveredHeatW < -RunningW && interval.OutdoorC is not > FrostFreeC;
        var (seeming, longestHours) =
            SeemsAtTank(readings, interval) ? (SourceState.HotWater, LongestInferredTankHours)
            : drawsHeat ? (SourceState.Defrost, LongestInferredDefrostHours)
            : (SourceState.Rooms, double.PositiveInfinity);

        // What outlasts any pause is none, until it has ended.
        var outlasts = _state.Outlasts || _state.PausedHours + interval.Hours > longestHours;
        _state.Outlasts = IsPause(seeming) && outlasts;
        return _state.Outlasts ? SourceState.Rooms : seeming;
    }

    /// <summary>
    /// Sensors before the diverter valve show the tank's hot water. Those behind it show no flow, although
    /// valves are open or the compressor runs.
    /// </summary>
    private bool SeemsAtTank(in SourceReadings readings, in SourceInterval interval)
    {
        var askedC = interval.AskedInletC ?? interval.Zone.MaxInletTemperatureC;
        var hasLeapt = State == SourceState.HotWater || readings.InletC > _state.RunningInletC + LeapK;
        var isTooHot = readings.InletC > askedC + LeapK && hasLeapt;
        var shouldFlow = interval.OpensValves || readings.ElectricityW > RunningW;
        return isTooHot || (interval.IsDry && shouldFlow);
    }
}

/// <summary>The interval that has ended, as a circuit's source sees it.</summary>
/// <param name="Zone">The settings of one of its zones, which have the source's.</param>
/// <param name="Hours">Its length, or zero at a restart.</param>
/// <param name="SecondOfWeek">Its middle.</param>
/// <param name="AskedInletC">The water that was asked for, or null after advice.</param>
/// <param name="OutdoorC">The weather.</param>
internal readonly record struct SourceInterval(
    ZoneSettings Zone,
    double Hours,
    int SecondOfWeek,
    double? AskedInletC,
    double? OutdoorC
)
{
    /// <summary>Whether the flow is measured, and nothing has flowed although the utility allowed it.</summary>
    public bool IsDry { get; init; }

    /// <summary>Whether some valve was told to open, that no thermostat of its own can shut.</summary>
    public bool OpensValves { get; init; }
}
