using System.Numerics;
using BuildingControl.Core.Signals;
using MathNet.Numerics.IntegralTransforms;

namespace BuildingControl.Core.Identification.Study;

/// <summary>Whether an input varies richly enough to identify its effect: the paper's persistence of excitation.</summary>
/// <param name="Name">The signal's name.</param>
/// <param name="Order">Two for each frequency in its spectrum, and one for a mean that is not zero; at most <see cref="MaxOrder"/>.</param>
/// <param name="NeededOrder">2(N + 2), where N counts the outdoors and the neighbours.</param>
/// <param name="Amplitudes">The spectrum, from zero frequency up, in the signal's unit.</param>
/// <param name="BinPerHour">The distance between the spectrum's frequencies, in cycles an hour.</param>
internal sealed record Excitation(string Name, int Order, int NeededOrder, double[] Amplitudes, double BinPerHour)
{
    public const int MaxOrder = 100;

    private const int MaxSegment = 4096;

    /// <summary>A peak counts from this share of the largest. The window's side lobes stay below it.</summary>
    private const double PeakShare = 1e-3;

    public bool IsEnough => Order >= NeededOrder;

    public string? Warning =>
        IsEnough
            ? null
            : $"{Name} varies too little: it excites order {Order}, and {NeededOrder} is needed. Its effect cannot be told reliably; log a time in which it varies more.";

    public static IReadOnlyList<Excitation> OfInputs(Series log)
    {
        var neighbours = log.CountNeighbours();
        Signal[] inputs =
        [
            Signal.OutdoorTemperature,
            Signal.WaterFlow,
            Signal.InletTemperature,
            Signal.AirFlow,
            Signal.AirInletTemperature,
            Signal.SolarGain,
            Signal.InternalGain,
            Signal.Heat,
            .. Enumerable.Range(0, neighbours).Select(j => Signal.Neighbour + j),
        ];
        return
        [
            .. inputs
                .Where(log.Has)
                .Select(signal =>
                {
                    var values = new double[log.Length];
                    for (var k = 0; k < values.Length; k++)
                        values[k] = log.Rows.Span[k].Or(signal, k == 0 ? 0 : values[k - 1]);
                    var name =
                        SignalInfo.Of(signal).Name
                        + (signal >= Signal.Neighbour ? $"[{signal - Signal.Neighbour}]" : "");
                    return Of(name, values, log.StepSeconds, 2 * (neighbours + 1 + 2));
                }),
        ];
    }

    /// <summary>Welch's estimate, with a Blackman–Harris window so that one sine makes one peak.</summary>
    public static Excitation Of(string name, double[] values, int stepSeconds, int neededOrder)
    {
        var length = Math.Min(MaxSegment, 1 << BitOperations.Log2((uint)values.Length));
        var window = MathNet.Numerics.Window.BlackmanHarris(length);
        var (power, buffer, segments, mean) = (new double[(length / 2) + 1], new Complex[length], 0, values.Average());
        for (var start = 0; start + length <= values.Length; start += Math.Max(1, length / 2), segments++)
        {
            // Each segment loses its own windowed mean, or that would leak into the lowest frequencies.
            var level = Numerics.Simd.Dot(window, values.AsSpan(start)) / window.Sum();
            for (var i = 0; i < length; i++)
                buffer[i] = (values[start + i] - level) * window[i];
            Fourier.Forward(buffer, FourierOptions.NoScaling);
            for (var i = 0; i < power.Length; i++)
                power[i] += (buffer[i].Real * buffer[i].Real) + (buffer[i].Imaginary * buffer[i].Imaginary);
        }

        var scale = 2 / window.Sum();
        var amplitudes = power.Select(p => scale * Math.Sqrt(p / segments)).ToArray();
        var threshold = Math.Max(PeakShare * amplitudes.Max(), 1e-9 * Math.Abs(mean));

        // A sine's peak is 8 bins wide, so a broad spectrum counts as one frequency for each such width.
        var (frequencies, width) = (0, 0);
        foreach (var amplitude in amplitudes.Skip(1).Append(0))
        {
            frequencies += amplitude > threshold || width == 0 ? 0 : Math.Max(1, width / 8);
            width = amplitude > threshold ? width + 1 : 0;
        }

        amplitudes[0] = Math.Abs(mean);
        return new(
            name,
            Math.Min(MaxOrder, (2 * frequencies) + (amplitudes[0] > threshold ? 1 : 0)),
            neededOrder,
            amplitudes,
            3600.0 / stepSeconds / length
        );
    }
}
