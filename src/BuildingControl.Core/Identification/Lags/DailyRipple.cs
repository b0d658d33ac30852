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
    private const int Slots = 86400 / SlotSeconds;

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
        ref var slot = ref _kelvin[Slot(unixSeconds)];
        var unexplainedK = errorK - slot - _meanK;
        _meanK += (learn ? 1 - Math.Exp(-stepSeconds / 3600.0 / MeanHours) : 1) * unexplainedK;
        if (learn)
        {
            slot += (float)(
                Math.Min(1, (double)stepSeconds / SlotSeconds)
                / DaysRemembered
                * (Math.Clamp(unexplainedK, -1, 1) - (0.1 * slot))
            );
        }
    }

    /// <summary>Follows a change in the model's level.</summary>
    public void Shift(double kelvin) => _meanK += kelvin;

    public void Transfer(StateArchive archive)
    {
        archive.Values<float>(_kelvin);
        archive.Value(ref _meanK);
        archive.Value(ref _utcOffsetSeconds);
    }

    private int Slot(long unixSeconds) =>
        (int)((ulong)(unixSeconds + _utcOffsetSeconds + (100_000L * 86400) + (SlotSeconds / 2)) / SlotSeconds % Slots);
}
