using System.CommandLine;
using System.CommandLine.Parsing;
using System.Numerics;
using System.Runtime.InteropServices;
using BuildingControl.Benchmarks;
using BuildingControl.Benchmarks.Compute;

if (args is [IdleServer.Argument])
{
    await IdleServer.RunAsync();
    return 0;
}

var energyPlus = new Option<string?>("--energyplus") { Description = "The EnergyPlus for the parts that run it." };
var examples = new Option<string?>("--examples") { Description = "EnergyPlus's ExampleFiles folder." };
var weather = new Option<string?>("--weather") { Description = "The weather in which those examples run." };
var logs = new Option<string?>("--logs") { Description = "A folder of more real logs, in the tool's own columns." };
var houses = new Option<int?>("--houses") { Description = "The proving ground's houses. Default: 1000." };
var firstSeed = new Option<int?>("--first-seed") { Description = "The proving ground's first seed. Default: 1." };
var replay = new Option<int?>("--replay") { Description = "Print the steps of this house of the proving ground." };
Dictionary<string, Func<ParseResult, Task>> parts = new()
{
    ["plan"] = _ => Task.Run(ComputeBenchmarks.PaperPlan),
    ["step"] = _ => Task.Run(ComputeBenchmarks.WholeStep),
    ["seasons"] = parsed => SeasonBenchmarks.RunAsync(parsed.GetValue(energyPlus)),
    ["serve"] = _ => ServeBenchmark.RunAsync(),
    ["scaling"] = _ => ScalingBenchmarks.RunAsync(),
    ["long-log"] = _ => ScalingBenchmarks.LongLogAsync(),
    ["savings"] = parsed => SavingsStudy.RunAsync(parsed.GetValue(energyPlus)),
    ["proving-ground"] = parsed => Task.Run(() => ProvingGround(parsed)),
    ["real-logs"] = parsed => Task.Run(() => RealLogStudy.Run(parsed.GetValue(logs))),
    ["examples"] = parsed => OnExamples(ExampleStudy.RunAsync, parsed),
    ["coupled-months"] = parsed => OnExamples(CoupledMonthStudy.RunAsync, parsed),
};
string[] exampleStudies = ["examples", "coupled-months"];
string[] longStudies = ["long-log", "real-logs", "savings", "proving-ground", .. exampleStudies];
var chosen = new Argument<string[]>("PART") { Description = "Default: all but the long studies." };
chosen.AcceptOnlyFromAmong([.. parts.Keys]);

var command = new RootCommand("Measures speed, memory, savings and safety.")
{
    chosen,
    energyPlus,
    examples,
    weather,
    logs,
    houses,
    firstSeed,
    replay,
};
command.Validators.Add(CheckProvingGroundOptions);
command.Validators.Add(CheckExampleOptions);
command.Validators.Add(CheckLogsOption);
houses.Validators.Add(CheckHouseCount);
command.SetAction((parsed, _) => RunPartsAsync(parsed));
return await command.Parse(args).InvokeAsync();

void CheckProvingGroundOptions(CommandResult result)
{
    var isProving = Names(result, "proving-ground");
    var shapesTheDraw = result.GetResult(houses) is not null || result.GetResult(firstSeed) is not null;
    var replays = result.GetResult(replay) is not null;
    if (!isProving && (shapesTheDraw || replays))
        result.AddError("--houses, --first-seed and --replay belong to the part proving-ground. Name it.");
    else if (shapesTheDraw && replays)
        result.AddError("--replay runs one house. Leave out --houses and --first-seed.");
}

void CheckExampleOptions(CommandResult result)
{
    var needsThem = Names(result, exampleStudies);
    Option[] options = [examples, weather];
    if (options.Any(option => result.GetResult(option) is not null != needsThem))
        result.AddError("--examples and --weather go together with the parts examples and coupled-months.");
}

void CheckLogsOption(CommandResult result)
{
    if (result.GetResult(logs) is not null && !Names(result, "real-logs"))
        result.AddError("--logs belongs to the part real-logs. Name it.");
}

bool Names(CommandResult result, params string[] wanted) =>
    result.GetResult(chosen)?.Tokens.Any(token => wanted.Contains(token.Value)) == true;

Task OnExamples(Func<string?, string, string, Task> study, ParseResult parsed) =>
    study(
        parsed.GetValue(energyPlus),
        Path.GetFullPath(parsed.GetValue(examples)!),
        Path.GetFullPath(parsed.GetValue(weather)!)
    );

static void CheckHouseCount(OptionResult result)
{
    if (!int.TryParse(result.Tokens[0].Value, out var count) || count < 1)
        result.AddError("--houses must be a whole number from 1.");
}

async Task RunPartsAsync(ParseResult parsed)
{
    var machine = $"{Environment.ProcessorCount} cores, {Vector<double>.Count} doubles a vector";
    await Console.Error.WriteLineAsync($"{machine}, {RuntimeInformation.FrameworkDescription}\n");

    var named = parsed.GetValue(chosen);
    var toRun = named is { Length: > 0 } ? named : parts.Keys.Except(longStudies);
    foreach (var part in toRun)
        await parts[part](parsed);
}

void ProvingGround(ParseResult parsed)
{
    if (parsed.GetValue(replay) is { } seed)
    {
        ProvingGroundStudy.Replay(seed);
    }
    else
    {
        var houseCount = parsed.GetValue(houses) ?? ProvingGroundStudy.UsualHouses;
        ProvingGroundStudy.Run(parsed.GetValue(firstSeed) ?? 1, houseCount);
    }
}
