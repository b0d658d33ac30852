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
    private const int Slots = (int)(TimeSpan.SecondsPerDay / SlotSeconds);

    /// <summary>The most that one error counts for.</summary>
    private const double MaxErrorK = 1;

    /// <summary>The share of a slot's value that pulls it back towards zero.</summary>
    private const double Leak = 0.1;

    /// <summary>Whole days, added so that a time before 1970 is not negative.</summary>
    private const long EpochShiftSeconds = 100_000 * TimeSpan.SecondsPerDay;

    private readonly float[] _kelvin = new float[Slots];
    private double _meanK;
    private int _utcOffsetSeconds;

    public int UtcOffsetSeconds
    {
        get => _utcOffsetSeconds;
        set => _utcOffsetSeconds = value;
    }

    public double At(long unixSeconds) => _kelvin[Slot(unixSeconds)];

    public void Observe(long unixSeconds, int stepSeconds, double errorK, bool learn)
    {
        ref var slotK = ref _kelvin[Slot(unixSeconds)];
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
        slotK += (float)(shareOfSlot / DaysRemembered * pullK);
    }

    /// <summary>Follows a change in the model's level.</summary>
    public void Shift(double kelvin) => _meanK += kelvin;

    public void Transfer(StateArchive archive)
    {
        archive.Values<float>(_kelvin);
        archive.Value(ref _meanK);
        archive.Value(ref _utcOffsetSeconds);
    }

    private int Slot(long unixSeconds)
    {
        var localSeconds = unixSeconds + _utcOffsetSeconds + EpochShiftSeconds;
        var nearestSlot = (ulong)(localSeconds + (SlotSeconds / 2)) / SlotSeconds;
        return (int)(nearestSlot % Slots);
    }
}
