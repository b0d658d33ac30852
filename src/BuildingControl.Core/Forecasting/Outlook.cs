namespace BuildingControl.Core.Forecasting;

/// <summary>
/// Everything that a planner takes as given, for each step ahead. One for each thread, refilled for each zone.
/// </summary>
internal sealed class Outlook
{
    /// <summary>
    /// Missing an occupied hour costs more than heating an empty one, so this is enough to expect someone.
    /// </summary>
    public const double ExpectedProbability = 0.2;

    // Each signal has a row, and these follow them.
    private const int PriceRow = Measurement.SignalCount;
    private const int SetpointRow = PriceRow + 1;
    private const int LowerRow = SetpointRow + 1;
    private const int UpperRow = LowerRow + 1;
    private const int PresenceRow = UpperRow + 1;
    private const int OccupiedRow = PresenceRow + 1;
    private const int SurplusRow = OccupiedRow + 1;
    private const int RowCount = SurplusRow + 1;

    [ThreadStatic]
    private static Outlook? _current;

    private readonly Scratch<double> _series = new();
    private readonly Scratch<int> _times = new();
    private uint _knownSignals;

    public int Length { get; private set; }

    public long StartUnixSeconds { get; set; }

    /// <summary>The middle of each interval, in local seconds since Monday 00:00.</summary>
    public Span<int> SecondOfWeek => _times.Take(Length);

    public Span<double> PricePerKwh => Row(PriceRow);

    /// <summary>Whether the caller has forecast any surplus of solar power. Only then is that series filled.</summary>
    public bool HasSurplus { get; set; }

    public Span<double> SurplusW => Row(SurplusRow);

    /// <summary>What the surplus earns where it is not used.</summary>
    public double FeedInPricePerKwh { get; set; }

    public bool HasDearAndCheapTimes => HasSurplus || !Simd.AreAllSame(PricePerKwh);

    public Span<double> SetpointC => Row(SetpointRow);

    /// <summary>The lower edge of the comfort band where someone may be in, else the frost limit.</summary>
    public Span<double> LowerC => Row(LowerRow);

    /// <summary>The upper edge, which heating should not pass. Only <c>mpc</c> fills it.</summary>
    public Span<double> UpperC => Row(UpperRow);

    /// <summary>The probability that someone is in.</summary>
    public Span<double> Presence => Row(PresenceRow);

    /// <summary>1 where someone is expected, else 0.</summary>
    public Span<double> Occupied => Row(OccupiedRow);

    public Span<double> this[Signal signal] => Row((int)signal);

    public static Outlook ForThisThread => _current ??= new Outlook();

    public void Reset(int length)
    {
        Length = length;
        _knownSignals = 0;
        HasSurplus = false;
    }

    public long MiddleUnixSeconds(int step, int stepSeconds) =>
        StartUnixSeconds + ((long)step * stepSeconds) + (stepSeconds / 2);

    /// <summary>Whether the signal is measured or forecast. If not, its series is zero.</summary>
    public bool Has(Signal signal) => (_knownSignals & Bit(signal)) != 0;

    public void MarkKnown(Signal signal) => _knownSignals |= Bit(signal);

    /// <summary>One step's weather, gains and neighbours, as a model's input.</summary>
    public Measurement At(int step)
    {
        var measurement = default(Measurement);
        for (Signal signal = 0; (int)signal < Measurement.SignalCount; signal++)
        {
            if (Has(signal))
                measurement[signal] = this[signal][step];
        }

        return measurement;
    }

    private static uint Bit(Signal signal) => 1u << (int)signal;

    private Span<double> Row(int index) => _series.Take(RowCount * Length).Slice(index * Length, Length);
}
