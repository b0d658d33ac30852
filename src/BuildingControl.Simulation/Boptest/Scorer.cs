using System.Text.Json.Nodes;

namespace BuildingControl.Simulation.Boptest;

/// <summary>What is scored at one instant.</summary>
/// <param name="Local">The middle of the step that begins, whose price holds.</param>
/// <param name="ZonesC">Each zone's reading.</param>
/// <param name="Bounds">Each zone's, in the step that begins.</param>
/// <param name="PowersW">Each source's, in the step that has ended.</param>
internal sealed record Sample(DateTime Local, double[] ZonesC, V1.ComfortBounds[] Bounds, double[] PowersW);

/// <summary>BOPTEST's KPIs: integrals by the trapezoid rule, for each zone or each square metre.</summary>
internal sealed class Scorer(RunSetup setup, List<EnergySource> sources, string priceScenario)
{
    /// <summary>As in BOPTEST's own cases, an empty zone may get this warm.</summary>
    private const double EmptyUpperC = 30;
    private const int PeakSeconds = 900;

    private readonly double _stepHours = (double)setup.Calendar.StepSeconds / TimeSpan.SecondsPerHour;
    private readonly double[] _peaksW = new double[sources.Count];
    private Rates _settled;
    private int _settledSamples;
    private int _quarterStart;

    public static double UpperC(bool isOccupied, double upperC) => isOccupied ? upperC : Math.Max(upperC, EmptyUpperC);

    /// <summary>Only the last sample may differ from what an earlier call was given.</summary>
    public JsonObject Score(List<Sample> samples, double? timeRatio)
    {
        for (; _settledSamples < samples.Count - 1; _settledSamples++)
        {
            _settled += RatesOf(samples[_settledSamples]) * (_settledSamples == 0 ? 0.5 : 1);
            if (QuarterOf(_settledSamples + 1) == QuarterOf(_quarterStart))
                continue;

            for (var source = 0; source < _peaksW.Length; source++)
                _peaksW[source] = PeakW(source, samples[_quarterStart..(_settledSamples + 1)]);
            _quarterStart = _settledSamples + 1;
        }

        var sums = samples.Count > 1 ? (_settled + (RatesOf(samples[^1]) * 0.5)) * _stepHours : default;
        var areaM2 = setup.FloorAreaM2 ?? 1;
        var kpis = new JsonObject
        {
            ["tdis_tot"] = sums.DiscomfortK / setup.Zones.Count,
            ["idis_tot"] = 0.0,
            ["ener_tot"] = sums.Kw / areaM2,
            ["cost_tot"] = sums.Cost / areaM2,
            ["emis_tot"] = sums.EmissionsKg / areaM2,
        };
        foreach (var name in EnergySource.PeakNames)
        {
            var source = sources.FindIndex(each => each.PeakName == name);
            kpis[name] = source < 0 ? null : PeakW(source, samples[_quarterStart..]) / Physics.WattsPerKw / areaM2;
        }

        kpis["time_rat"] = timeRatio;
        return kpis;
    }

    private long QuarterOf(int sample) => (long)sample * setup.Calendar.StepSeconds / PeakSeconds;

    private double PeakW(int source, List<Sample> quarter) =>
        Math.Max(_peaksW[source], quarter.Average(sample => sample.PowersW[source]));

    private Rates RatesOf(Sample sample)
    {
        var rates = default(Rates);
        foreach (var (zoneC, bounds) in sample.ZonesC.Zip(sample.Bounds))
        {
            var warmK = Math.Max(0, zoneC - UpperC(bounds.Occupied, bounds.UpperC));
            rates += new Rates { DiscomfortK = Math.Max(0, bounds.LowerC - zoneC) + warmK };
        }

        foreach (var (source, powerW) in sources.Zip(sample.PowersW))
        {
            var perKwh = new Rates(
                DiscomfortK: 0,
                Kw: 1,
                source.PricePerKwh(setup, priceScenario, sample.Local),
                source.KgPerKwh(setup)
            );
            rates += perKwh * (powerW / Physics.WattsPerKw);
        }

        return rates;
    }

    /// <summary>What accrues in an hour.</summary>
    private readonly record struct Rates(double DiscomfortK, double Kw, double Cost, double EmissionsKg)
    {
        public static Rates operator +(Rates a, Rates b) =>
            new(a.DiscomfortK + b.DiscomfortK, a.Kw + b.Kw, a.Cost + b.Cost, a.EmissionsKg + b.EmissionsKg);

        public static Rates operator *(Rates rates, double factor) =>
            new(factor * rates.DiscomfortK, factor * rates.Kw, factor * rates.Cost, factor * rates.EmissionsKg);
    }
}
