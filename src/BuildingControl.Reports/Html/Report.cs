using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using BuildingControl.Charts;
using BuildingControl.Reports.Tables;
using static System.Net.WebUtility;

namespace BuildingControl.Reports.Html;

/// <summary>One self-contained HTML file. Users' text goes in HTML-encoded, or inside the compressed data, never as markup or script.</summary>
internal sealed class Report(string title)
{
    public const string FileName = "report.html";

    private const int FormatVersion = 1;
    private const int MaxDataCharacters = 2_600_000;

    private static readonly string Version = typeof(Report).Assembly.GetName().Version!.ToString(fieldCount: 3);
    private static readonly EmbeddedFiles OwnFiles = new(typeof(Report).Assembly);

    private readonly StringBuilder _body = new();
    private readonly List<Func<int, JsonObject>> _charts = [];

    public void AddTable(Grid grid)
    {
        var head = grid.Headers.Select(h => h.Length == 0 ? "<td></td>" : $"<th scope=\"col\">{HtmlEncode(h)}</th>");
        var rows = grid.Rows.Select(row =>
            $"<tr><th scope=\"row\">{HtmlEncode(row[0])}</th>{string.Concat(row.Skip(1).Select(cell => $"<td>{HtmlEncode(cell)}</td>"))}</tr>"
        );
        AddSection(
            grid.Title,
            $"<div class=\"scroll\" tabindex=\"0\"><table class=\"{(grid.HoldsNumbers ? "numbers" : "")}\"><thead><tr>{string.Concat(head)}</tr></thead><tbody>{string.Concat(rows)}</tbody></table></div>"
        );
    }

    public void AddList(string heading, IEnumerable<string> items)
    {
        if (string.Concat(items.Distinct().Select(item => $"<li>{HtmlEncode(item)}</li>")) is { Length: > 0 } list)
            AddSection(heading, $"<ul>{list}</ul>");
    }

    public void AddFigure(Figure figure)
    {
        if (figure.Curves.Count > 0 && figure.X.Count > 1)
            AddChart(figure.Title, figure.ToJson);
    }

    /// <summary>Adds a chart whose data can be thinned to every n-th step.</summary>
    public void AddChart(string heading, Func<int, JsonObject> data)
    {
        AddSection(heading, $"<div data-chart=\"{_charts.Count}\"></div>");
        _charts.Add(data);
    }

    /// <summary>Records what made the report, and writes it.</summary>
    public void Save(string folder, IEnumerable<string[]> settings, IEnumerable<string> inputFiles)
    {
        AddTable(
            new(
                "Settings",
                ["Setting", "Value"],
                [
                    ["Version", $"BuildingControl {Version}"],
                    .. settings,
                ],
                HoldsNumbers: false
            )
        );
        var inputs = inputFiles
            .Distinct()
            .Where(File.Exists)
            .Select(path => new[] { Path.GetFileName(path), $"{new FileInfo(path).Length:N0}", Fingerprint(path) })
            .ToList();
        if (inputs.Count > 0)
            AddTable(new("Inputs", ["File", "Bytes", "SHA-256"], inputs, HoldsNumbers: false));

        var (stride, data) = (1, Pack(1));
        while (data.Length > MaxDataCharacters && stride < 1 << 20)
            data = Pack(stride *= (int)Math.Ceiling(1.1 * data.Length / MaxDataCharacters));
        var script = string.Join(
            ";\n",
            EmbeddedFiles.OfCharts.Text("uPlot.iife.min.js"),
            EmbeddedFiles.OfCharts.Text("charts.js"),
            EmbeddedFiles.OfCharts.Text("zone-charts.js"),
            OwnFiles.Text("report.js")
        );
        File.WriteAllText(
            Path.Combine(folder, FileName),
            $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta name="buildingcontrol-report" content="{FormatVersion}">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{Convert.ToBase64String(
                SHA256.HashData(Encoding.UTF8.GetBytes(script))
            )}'">
            <title>{HtmlEncode(title)}</title>
            <link rel="icon" href="data:,">
            <style>{EmbeddedFiles.OfCharts.Text("uPlot.min.css")}{EmbeddedFiles.OfCharts.Text("style.css")}</style>
            </head>
            <body>
            <header><h1>{HtmlEncode(title)}</h1></header>
            <main>
            <noscript><p>The charts need JavaScript.</p></noscript>
            {(
                stride > 1
                    ? $"<p class=\"hint\">To keep this file small, the charts show one step in {stride}.</p>"
                    : ""
            )}
            {_body}</main>
            <script type="text/plain" id="data">{data}</script>
            <script>{script}</script>
            </body>
            </html>

            """
        );
    }

    private static string Fingerprint(string path)
    {
        // A pipe has been read to its end already.
        if (new FileInfo(path).Length == 0)
            return "";
        using var file = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    private void AddSection(string heading, string html) =>
        _body.Append("<section><h2>").Append(HtmlEncode(heading)).Append("</h2>").Append(html).Append("</section>\n");

    private string Pack(int stride)
    {
        using var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionLevel.Optimal))
            JsonSerializer.Serialize(gzip, new JsonArray([.. _charts.Select(chart => chart(stride))]));
        return Convert.ToBase64String(bytes.ToArray());
    }
}
