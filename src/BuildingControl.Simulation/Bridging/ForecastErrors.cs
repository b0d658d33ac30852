using MathNet.Numerics.Distributions;

namespace BuildingControl.Simulation.Bridging;

/// <summary>
/// The errors of one kind of forecast. Each hour brings a surprise, and a forecast misses those that lie between its
/// issue and its target. So an older one adds nothing to a newer one. Every controller gets the same.
/// </summary>
internal sealed class ForecastErrors(int seed, int kind)
{
    /// <summary>
    /// An hour keeps this much of the error. Its deviation is 0.28 after an hour, and 0.93 after a day.
    /// </summary>
    private const double Persistence = 0.96;

    private static readonly double Innovation = Math.Sqrt(1 - (Persistence * Persistence));

    private readonly List<double> _byLeadHour = [];
    private long? _issueHour;

    /// <summary>The error at a lead time, as a share of its deviation far ahead.</summary>
    public double At(long unixSeconds, double leadHours)
    {
        var hour = unixSeconds / TimeSpan.SecondsPerHour;
        if (hour != _issueHour)
        {
            _issueHour = hour;
            _byLeadHour.Clear();
            _byLeadHour.Add(0);
        }

        var before = (int)leadHours;
        while (_byLeadHour.Count <= before + 1)
            _byLeadHour.Add((Persistence * _byLeadHour[^1]) + SurpriseOf(hour + _byLeadHour.Count));
        return double.Lerp(_byLeadHour[before], _byLeadHour[before + 1], leadHours - before);
    }

    private double SurpriseOf(long hour) => Normal.Sample(SeededRandom.Of(seed, kind, hour), mean: 0, Innovation);
}
