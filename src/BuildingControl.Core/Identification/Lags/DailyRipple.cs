using BuildingControl.Core.Storage;

namespace BuildingControl.Core.Identification.Lags;

/// <summary>
/// The part of the model's error that comes back every day at the same time, such as airing that no sensor reports.
/// It is the error less its own slow mean, averaged over the last days for each five minutes of local time.
/// </summary>
internal sealed class DailyRipple
{
    private const double MeanHours = 2;
    private const double DaysRemembered = 10;
    private const int SlotSeconds = 300;
    public const int Slots = (int)(TimeSpan.SecondsPerDay / SlotSeconds);

    /// <summary>The most that one error counts for.</summary>
    private const double MaxErrorK = 1;

    /// <summary>The share of a slot's value that pulls it back towards zero.</summary>
    private const double Leak = 0.1;

    /// <summary>Whole days, added so that a time before 1970 is not negative.</summary>
    private const long EpochShiftSeconds = 100_000 * TimeSpan.SecondsPerDay;

    private readonly float[] _kelvin = new float[Slots];
    private double _meanK;
    private int _utcOffsetSeconds;

    /// <summary>Whether the slots are an import's, which go by UTC until the zone's offset is known.</summary>
    private bool _isInUtc;

    /// <summary>Takes the zone's present offset. What was learned stays at its local time.</summary>
    public void KeepLocalTime(int utcOffsetSeconds)
    {
        _utcOffsetSeconds = utcOffsetSeconds;
        if (!_isInUtc)
            return;

        Span<float> fromUtcMidnight = stackalloc float[Slots];
        _kelvin.CopyTo(fromUtcMidnight);
        for (var slot = 0; slot < Slots; slot++)
            _kelvin[Slot(slot * SlotSeconds)] = fromUtcMidnight[slot];

        _isInUtc = false;
    }

    public double At(long unixSeconds) => _kelvin[Slot(unixSeconds)];

    public void Observe(long unixSeconds, int stepSeconds, double errorK, bool learn)
    {
        var slotK = _kelvin[Slot(unixSeconds)];
        var unexplainedK = errorK - slotK - _meanK;
        if (!learn)
        {
            _meanK += unexplainedK;
            return;
        }

        var stepHours = (double)stepSeconds / TimeSpan.SecondsPerHour;
        var meanGain = 1 - Math.Exp(-stepHours / MeanHours);
        _meanK += meanGain * unexplainedK;

        var shareOfSlot = Math.Min(1, (double)stepSeconds / SlotSeconds);
        var pullK = Math.Clamp(unexplainedK, -MaxErrorK, MaxErrorK) - (Leak * slotK);
        var learnedK = slotK + (float)(shareOfSlot / DaysRemembered * pullK);

        // A long step speaks for all the slots around it, so that the day has no holes for a shorter one.
        var slots = Math.Max(1, stepSeconds / SlotSeconds);
        for (var i = 0; i < slots; i++)
            _kelvin[Slot(unixSeconds + ((i - (slots / 2)) * SlotSeconds))] = learnedK;
    }

    /// <summary>Follows a change in the model's level.</summary>
    public void Shift(double kelvin) => _meanK += kelvin;

    /// <summary>The slots from midnight UTC.</summary>
    public double[] Export() => [.. Enumerable.Range(0, Slots).Select(slot => At(slot * SlotSeconds))];

    /// <summary>Takes what <see cref="Export"/> gave. An empty list is no residual.</summary>
    public void Import(IReadOnlyList<double> fromUtcMidnightK)
    {
        for (var slot = 0; slot < Slots; slot++)
            _kelvin[slot] = (float)fromUtcMidnightK.ElementAtOrDefault(slot);

        _utcOffsetSeconds = 0;
        _isInUtc = true;
    }

    public SavedDailyRipple Save() =>
        new()
        {
            Kelvin = { _kelvin },
            MeanK = _meanK,
            UtcOffsetSeconds = _utcOffsetSeconds,
            IsInUtc = _isInUtc,
        };

    public void Load(SavedDailyRipple saved)
    {
        saved.Kelvin.LoadInto(_kelvin);
        _meanK = saved.MeanK;
        _utcOffsetSeconds = saved.UtcOffsetSeconds;
        _isInUtc = saved.IsInUtc;
    }

    private int Slot(long unixSeconds)
    {
        var localSeconds = unixSeconds + _utcOffsetSeconds + EpochShiftSeconds;
        var nearestSlot = (ulong)(localSeconds + (SlotSeconds / 2)) / SlotSeconds;
        return (int)(nearestSlot % Slots);
    }
}
