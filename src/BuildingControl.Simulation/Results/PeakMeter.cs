namespace BuildingControl.Simulation.Results;

/// <summary>Finds the highest mean power over a quarter of an hour, by which demand is billed.</summary>
internal sealed class PeakMeter(int stepSeconds)
{
    private const int WindowSeconds = 900;

    /// <summary>The running totals at the window's edges and between them.</summary>
    private readonly Queue<double> _totalsKwh = new();
    private readonly int _windowSteps = (WindowSeconds + stepSeconds - 1) / stepSeconds;

    public double PeakKw { get; private set; }

    /// <summary>Takes the running total after a step.</summary>
    public void Read(double totalKwh)
    {
        _totalsKwh.Enqueue(totalKwh);
        if (_totalsKwh.Count <= _windowSteps)
            return;

        var hours = (double)_windowSteps * stepSeconds / TimeSpan.SecondsPerHour;
        PeakKw = Math.Max(PeakKw, (totalKwh - _totalsKwh.Dequeue()) / hours);
    }
}
