using BuildingControl.Core.Storage;

namespace BuildingControl.Core.Forecasting;

/// <summary>A signal's running mean for each quarter of an hour of the day or of the week.</summary>
/// <param name="weekly">Whether the period is a week.</param>
/// <param name="memory">After this many periods, a slot starts to forget.</param>
internal sealed class Profile(bool weekly, float memory)
{
    private const int SlotSeconds = 900;
    private const int SlotsPerDay = WeekClock.DaySeconds / SlotSeconds;

    private readonly float[] _means = [.. Enumerable.Repeat(float.NaN, weekly ? 7 * SlotsPerDay : SlotsPerDay)];
    private readonly float[] _weights = new float[weekly ? 7 * SlotsPerDay : SlotsPerDay];

    /// <summary>The mean at that time, or <paramref name="unseen"/> if nothing was recorded there yet.</summary>
    public double At(int secondOfWeek, double unseen)
    {
        var mean = _means[Slot(secondOfWeek)];
        return float.IsNaN(mean) ? unseen : mean;
    }

    /// <summary>Records a value for the interval whose middle is given.</summary>
    public void Record(int secondOfWeek, int intervalSeconds, double value)
    {
        var parts = (intervalSeconds + SlotSeconds - 1) / SlotSeconds;
        var weight = (float)intervalSeconds / parts / SlotSeconds;
        for (var part = 0; part < parts; part++)
        {
            var offset = (((2 * part) + 1 - parts) * intervalSeconds) / (2 * parts);
            var slot = Slot((secondOfWeek + offset + WeekClock.WeekSeconds) % WeekClock.WeekSeconds);
            _weights[slot] = Math.Min(memory, _weights[slot] + weight);
            _means[slot] = float.IsNaN(_means[slot])
                ? (float)value
                : _means[slot] + (weight / _weights[slot] * ((float)value - _means[slot]));
        }
    }

    public void Transfer(StateArchive archive)
    {
        archive.Values<float>(_means);
        archive.Values<float>(_weights);
    }

    private int Slot(int secondOfWeek) =>
        (int)(weekly ? (uint)secondOfWeek / SlotSeconds : (uint)secondOfWeek / SlotSeconds % SlotsPerDay);
}
