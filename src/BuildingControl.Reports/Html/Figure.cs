using System.Text.Json.Nodes;
using BuildingControl.Charts;
using BuildingControl.Core.Identification.Study;

namespace BuildingControl.Reports.Html;

/// <summary>Curves over one axis. A curve may be shorter than the axis, and NaN is a gap.</summary>
/// <param name="Title">What it shows.</param>
/// <param name="XLabel">The axis with its unit, or <see cref="Time"/> for local seconds since 1970.</param>
/// <param name="YLabel">The values' unit.</param>
/// <param name="X">The axis's values, rising.</param>
/// <param name="Curves">Each with its label.</param>
/// <param name="Logarithmic">Whether both axes are.</param>
internal sealed record Figure(
    string Title,
    string XLabel,
    string YLabel,
    IReadOnlyList<double> X,
    IReadOnlyList<(string Label, IReadOnlyList<double> Values)> Curves,
    bool Logarithmic = false
)
{
    public const string Time = "time";

    /// <summary>The inputs' spectra, each as a share of its own peak.</summary>
    public static Figure Spectra(IReadOnlyList<Excitation> inputs)
    {
        var varying = inputs.Where(e => e.Order > 1).ToList();
        return new(
            "Spectra of the inputs",
            "cycles an hour",
            "share of the peak",
            [.. Enumerable.Range(1, inputs[0].Amplitudes.Length - 1).Select(bin => bin * inputs[0].BinPerHour)],
            [
                .. varying
                    .Select(e => (e.Name, Peak: e.Amplitudes.Skip(1).Max(), e.Amplitudes))
                    .Select(e =>
                        (
                            e.Name,
                            (IReadOnlyList<double>)[.. e.Amplitudes.Skip(1).Select(a => Math.Max(1e-5, a / e.Peak))]
                        )
                    ),
            ],
            Logarithmic: true
        );
    }

    public static Figure Passes(IEnumerable<(string Label, IReadOnlyList<double> Values)> errors)
    {
        var curves = errors.Where(c => c.Values.Count > 0).ToList();
        return new(
            "Identification error over the passes",
            "pass",
            "RMS output error, K",
            [.. Enumerable.Range(0, curves.Max(c => (int?)c.Values.Count) ?? 0).Select(pass => (double)pass)],
            curves
        );
    }

    public JsonObject ToJson(int stride)
    {
        stride = XLabel == Time ? stride : 1;
        JsonObject Pack(IEnumerable<double> values, double scale) =>
            ChartSeries.Pack(
                values.Where((_, i) => i % stride == 0).Select(v => double.IsFinite(v) ? v : (double?)null),
                scale
            );
        return new()
        {
            ["kind"] = "lines",
            ["xLabel"] = XLabel,
            ["yLabel"] = YLabel,
            ["log"] = Logarithmic,
            ["x"] = Pack(X, XLabel == Time ? 1 : 1e7),
            ["curves"] = new JsonArray([
                .. Curves.Select(c => new JsonObject
                {
                    ["label"] = c.Label,
                    ["values"] = Pack(c.Values, XLabel == Time ? 1e3 : 1e6),
                }),
            ]),
        };
    }
}
