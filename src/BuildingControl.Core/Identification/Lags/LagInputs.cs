using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Identification.Estimation;
using BuildingControl.Core.Signals;

namespace BuildingControl.Core.Identification.Lags;

/// <summary>The regressors of the default model: a chain of lags for each input, then a few terms of either sign.</summary>
internal static class LagInputs
{
    public const int Heat = 0,
        Outdoor = 1,
        Solar = 2,
        Internal = 3,
        Airing = 4,
        FirstNeighbour = 5;

    /// <summary>Two decays for the heat that the house held at the start, then the day's first three harmonics.</summary>
    public const int Decays = 2,
        Harmonics = 6,
        FreeTerms = Decays + Harmonics;

    /// <summary>Where no internal gain is measured, the people count stands in for it.</summary>
    private const double GainWPerPerson = 120;

    private const double Ridge = 0.02;

    public static ReadOnlySpan<double> DecayHours => [20, 100];

    /// <summary>Fills all inputs but the heat.</summary>
    public static void Read(in Measurement m, double zoneC, Span<double> inputs)
    {
        inputs[Outdoor] = m.Or(Signal.OutdoorTemperature, 0);
        inputs[Solar] = m.Or(Signal.SolarGain, 0);
        inputs[Internal] = m.Or(Signal.InternalGain, m.Or(Signal.Occupancy, 0) * GainWPerPerson);
        inputs[Airing] = AiringGainW(m.Or(Signal.AirFlow, 0), m.AirInletOrOutdoorC, zoneC);
        for (var c = FirstNeighbour; c < inputs.Length; c++)
            inputs[c] = m.Or(Signal.Neighbour + (c - FirstNeighbour), 0);
    }

    /// <summary>The same for each step ahead, <paramref name="width"/> apart and with no heat. Airing is taken to cool a zone at its setpoint.</summary>
    public static void ReadAhead(Outlook outlook, int neighbourCount, Span<double> inputs, int width)
    {
        inputs.Clear();
        var gainKnown = outlook.Has(Signal.InternalGain);
        Scatter(outlook[Signal.OutdoorTemperature], 1, inputs[Outdoor..], width);
        Scatter(outlook[Signal.SolarGain], 1, inputs[Solar..], width);
        Scatter(
            outlook[gainKnown ? Signal.InternalGain : Signal.Occupancy],
            gainKnown ? 1 : GainWPerPerson,
            inputs[Internal..],
            width
        );
        for (var j = 0; j < neighbourCount; j++)
            Scatter(outlook[Signal.Neighbour + j], 1, inputs[(FirstNeighbour + j)..], width);
        ReadOnlySpan<double> air = outlook[Signal.AirFlow],
            airC = outlook[Signal.AirInletTemperature],
            setpointC = outlook.SetpointC;
        for (var k = 0; k < air.Length; k++)
            inputs[(k * width) + Airing] = AiringGainW(air[k], airC[k], setpointC[k]);
    }

    public static double AiringGainW(double airFlowM3PerS, double airInletC, double zoneC) =>
        airFlowM3PerS * Physics.AirJPerM3K * (airInletC - zoneC);

    /// <summary>The time of day stands in for a sun that is not measured.</summary>
    public static void DayHarmonics(long unixSeconds, Span<double> terms)
    {
        var (sin, cos) = Math.SinCos(2 * Math.PI * (unixSeconds % 86400) / 86400);
        (terms[0], terms[1]) = (sin, cos);
        for (var i = 2; i < Harmonics; i += 2)
        {
            (terms[i], terms[i + 1]) = (
                (terms[i - 2] * cos) + (terms[i - 1] * sin),
                (terms[i - 1] * cos) - (terms[i - 2] * sin)
            );
        }
    }

    /// <summary>Ridge weights: each input is scaled by an amount that moves a zone of this size by some kelvins.</summary>
    public static double[] Regularisation(ModelShape shape)
    {
        var unitW = shape.FullFlowKgPerS * Physics.WaterJPerKgK * 3;
        double[] units = [unitW, 10, unitW, unitW, unitW, .. Enumerable.Repeat(10.0, shape.NeighbourCount)];
        return
        [
            .. units.SelectMany(unit => Enumerable.Repeat(Ridge * unit * unit, LagBank.Stages)),
            .. Enumerable.Repeat(Ridge, FreeTerms),
        ];
    }

    public static string[] TermNames(int neighbourCount)
    {
        string[] inputs =
        [
            "heat",
            "outdoor",
            "solar",
            "internal",
            "airing",
            .. Enumerable.Range(1, neighbourCount).Select(j => $"neighbour {j}"),
        ];
        return
        [
            .. inputs.SelectMany(input => Enumerable.Range(1, LagBank.Stages).Select(l => $"{input} lag {l}")),
            "start decay 1",
            "start decay 2",
            "day sin 1",
            "day cos 1",
            "day sin 2",
            "day cos 2",
            "day sin 3",
            "day cos 3",
        ];
    }

    private static void Scatter(ReadOnlySpan<double> series, double factor, Span<double> inputs, int width)
    {
        for (var k = 0; k < series.Length; k++)
            inputs[k * width] = factor * series[k];
    }
}
