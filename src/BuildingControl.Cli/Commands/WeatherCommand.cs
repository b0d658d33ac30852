using System.CommandLine;
using BuildingControl.Formats.Weather;
using BuildingControl.Reports.Folders;

namespace BuildingControl.Cli.Commands;

internal sealed class WeatherCommand : Command
{
    public WeatherCommand()
        : base("weather", "Write the generated Linz-like year as an EPW file.")
    {
        var target = Flags.Text("--out", "FILE.epw", "The file to write.", required: true);
        var seed = Flags.Number(
            "--seed",
            $"Another seed gives another year. Default: {GeneratedWeather.DefaultSeed}, the one that runs use.",
            0,
            int.MaxValue,
            whole: true
        );
        var force = Flags.Switch("--force", "Replace a file of that name.");
        Add(target);
        Add(seed);
        Add(force);
        SetAction(parsed =>
        {
            var path = parsed.GetValue(target)!;
            var text = GeneratedWeather.ToEpw((int?)parsed.GetValue(seed) ?? GeneratedWeather.DefaultSeed);
            ResultFolder.WriteNew(
                Path.GetDirectoryName(path) is { Length: > 0 } folder ? folder : ".",
                new() { [Path.GetFileName(path)] = text },
                parsed.GetValue(force)
            );
            parsed.InvocationConfiguration.Output.WriteLine($"Wrote {path}.");
        });
    }
}
