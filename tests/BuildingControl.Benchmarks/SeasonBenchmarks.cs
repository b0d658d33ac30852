using System.Diagnostics;
using System.Net;
using BuildingControl.Bcvtb;
using BuildingControl.Core.Planning;
using BuildingControl.EnergyPlus.Running;
using BuildingControl.Input;
using BuildingControl.Simulation.Loading;
using BuildingControl.Simulation.Plants;
using BuildingControl.Simulation.Setups;
using BuildingControl.Testing;

namespace BuildingControl.Benchmarks;

/// <summary>Whole commands, from start to exit, beside a season of EnergyPlus that a bare loop answers. Each is the median of three.</summary>
internal static class SeasonBenchmarks
{
    public static async Task RunAsync(string? energyPlus)
    {
        var (weather, log) = (
            Path.Combine(Repository.Shared, "data/weather/salzburg.epw"),
            Path.Combine(Repository.Shared, "energyplus/house/season.csv")
        );
        RunSetup setup;
        try
        {
            setup = SetupLoader.Load(
                new()
                {
                    ScenarioPath = Repository.HouseScenario,
                    WeatherPath = weather,
                    EnergyPlusPath = energyPlus,
                }
            );
        }
        catch (BadInputException e)
        {
            Console.WriteLine($"Seasons are skipped. {e.Message}");
            return;
        }

        using var folder = new TempFolder();
        (string Work, double Most, string[] Arguments)[] commands =
        [
            (
                "A season on EnergyPlus under mpc",
                2.5,
                [
                    "simulate",
                    Repository.HouseScenario,
                    "--weather",
                    weather,
                    "--energyplus",
                    ((EnergyPlusPlant)setup.Plant).Model.Executable!,
                    "--out",
                    folder["energyplus"],
                ]
            ),
            ("The first run: a season on the built-in house", 1.5, ["simulate", "--out", folder["house"]]),
            ("identify on season.csv, all models", 1, ["identify", log, "--train-days", "120"]),
        ];
        var (bare, seconds) = (new List<double>(), commands.Select(_ => new List<double>()).ToList());
        for (var round = 0; round < 3; round++)
        {
            bare.Add(await BareSeasonAsync(setup, folder[$"bare-{round}"]));
            foreach (var (command, times) in commands.Zip(seconds))
                times.Add((await Measure.ToolAsync(command.Arguments)).Seconds);
        }

        foreach (var ((work, most, _), time) in commands.Zip(seconds.Select(Measure.Median)))
        {
            Measure.Print(
                work,
                $"{time:0.0} s, {time / Measure.Median(bare):0.00} times",
                $"{Measure.Median(bare):0.0} s for the bare season",
                $"{most} times",
                time <= most * Measure.Median(bare)
            );
        }
    }

    private static async Task<double> BareSeasonAsync(RunSetup setup, string folder)
    {
        using var listener = new BcvtbListener(IPAddress.Loopback);
        RunFolders.PrepareForSimulator(folder, setup, new("127.0.0.1", listener.Port));
        var watch = Stopwatch.StartNew();
        using var process = new EnergyPlusProcess(((EnergyPlusPlant)setup.Plant).Model, folder);
        using (var connection = listener.Accept())
        {
            var reply = new double[2];
            while (connection.Receive() is { Flag: 0 } message)
            {
                (reply[0], reply[1], _) = Thermostat.Decide(
                    setup.Zones[0].Settings,
                    21,
                    message.Values.Span[0],
                    message.Values.Span[1],
                    reply[0] > 0
                );
                connection.Send(message with { Values = reply });
            }
        }

        return await process.Exited
            ? watch.Elapsed.TotalSeconds
            : throw new InvalidOperationException(process.Diagnose());
    }
}
