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

// One client makes all the load, which on a quick machine is past a server's default limit.
Environment.SetEnvironmentVariable("BUILDINGCONTROL_MAX_REQUESTS_PER_SECOND", "1000000");

var energyPlus = new Option<string?>("--energyplus") { Description = "The EnergyPlus for the parts that run it." };
var examples = new Option<string?>("--examples") { Description = "EnergyPlus's ExampleFiles folder." };
var weather = new Option<string?>("--weather") { Description = "The weather in which those examples run." };
var logs = new Option<string?>("--logs") { Description = "A folder of more real logs, in the tool's own columns." };
var fmu = new Option<string?>("--fmu") { Description = "Energym's HP_u_Rad_1RC_Sun.fmu." };
var houses = new Option<int?>("--houses") { Description = "The proving ground's houses. Default: the part's own." };
var firstSeed = new Option<int?>("--first-seed") { Description = "The proving ground's first seed. Default: 1." };
var replay = new Option<int?>("--replay") { Description = "Print the steps of this house of the proving ground." };
Dictionary<string, Func<ParseResult, Task>> parts = new()
{
    ["plan"] = _ => Task.Run(ComputeBenchmarks.PaperPlan),
    ["step"] = _ => Task.Run(ComputeBenchmarks.WholeStep),
    ["circuit"] = _ => Task.Run(CircuitBenchmark.Run),
    ["seasons"] = parsed => SeasonBenchmarks.RunAsync(parsed.GetValue(energyPlus)),
    ["study"] = _ => StudyBenchmark.RunAsync(),
    ["energym"] = parsed => EnergymBenchmark.RunAsync(parsed.GetValue(fmu)!),
    ["serve"] = _ => ServeBenchmark.RunAsync(),
    ["cluster"] = _ => ClusterBenchmark.RunAsync(),
    ["scaling"] = _ => ScalingBenchmarks.RunAsync(),
    ["long-log"] = _ => ScalingBenchmarks.LongLogAsync(),
    ["savings"] = parsed => Task.Run(() => SavingsBenchmark.Run(parsed.GetValue(energyPlus))),
    ["proving-ground"] = ProvingGround,
    ["pin"] = _ => Task.Run(ProvingGroundBenchmark.Pin),
    ["faults"] = parsed => OnSeeds(FaultBenchmark.Run, FaultBenchmark.UsualHouses, parsed),
    ["baselines"] = parsed => OnSeeds(FairnessBenchmark.AgainstBaselines, FairnessBenchmark.UsualHouses, parsed),
    ["rules"] = parsed => OnSeeds(RuleBenchmark.Run, RuleBenchmark.UsualHouses, parsed),
    ["limit"] = parsed => OnSeeds(FairnessBenchmark.AgainstLimit, FairnessBenchmark.UsualHousesForLimit, parsed),
    ["cost-limit"] = parsed =>
        OnSeeds(FairnessBenchmark.AgainstCostLimit, FairnessBenchmark.UsualHousesForLimit, parsed),
    ["heat-estimate"] = parsed => OnSeeds(SavingEstimateBenchmark.OfHeat, SavingEstimateBenchmark.UsualHouses, parsed),
    ["cost-estimate"] = parsed => OnSeeds(SavingEstimateBenchmark.OfCost, SavingEstimateBenchmark.UsualHouses, parsed),
    ["potential"] = parsed => OnSeeds(PotentialBenchmark.Run, PotentialBenchmark.UsualHouses, parsed),
    ["plants"] = parsed => OnSeeds(PlantBenchmark.Run, PlantBenchmark.UsualPlants, parsed),
    ["real-logs"] = parsed => Task.Run(() => RealLogBenchmark.Run(parsed.GetValue(logs))),
    ["examples"] = parsed => OnExamples(ExampleBenchmark.RunAsync, parsed),
    ["coupled-months"] = parsed => OnExamples(CoupledMonthBenchmark.RunAsync, parsed),
};
string[] exampleParts = ["examples", "coupled-months"];
string[] seededParts =
[
    "proving-ground",
    "faults",
    "baselines",
    "rules",
    "limit",
    "cost-limit",
    "heat-estimate",
    "cost-estimate",
    "potential",
    "plants",
];
string[] longParts =
[
    "study",
    "cluster",
    "energym",
    "long-log",
    "real-logs",
    "savings",
    "pin",
    .. seededParts,
    .. exampleParts,
];
var chosen = new Argument<string[]>("PART") { Description = "Default: all but the long studies." };
chosen.AcceptOnlyFromAmong([.. parts.Keys]);

var command = new RootCommand("Measures speed, memory, savings and safety.")
{
    chosen,
    energyPlus,
    examples,
    weather,
    logs,
    fmu,
    houses,
    firstSeed,
    replay,
};
command.Validators.Add(CheckProvingGroundOptions);
command.Validators.Add(CheckExampleOptions);
command.Validators.Add(CheckLogsOption);
command.Validators.Add(CheckFmuOption);
houses.Validators.Add(CheckHouseCount);
command.SetAction((parsed, _) => RunPartsAsync(parsed));
return await command.Parse(args).InvokeAsync();

void CheckProvingGroundOptions(CommandResult result)
{
    var shapesTheDraw = result.GetResult(houses) is not null || result.GetResult(firstSeed) is not null;
    var replays = result.GetResult(replay) is not null;
    if (shapesTheDraw && !Names(result, seededParts))
        result.AddError($"--houses and --first-seed belong to the parts {string.Join(", ", seededParts)}. Name one.");
    else if (replays && !Names(result, "proving-ground"))
        result.AddError("--replay belongs to the part proving-ground. Name it.");
    else if (shapesTheDraw && replays)
        result.AddError("--replay runs one house. Leave out --houses and --first-seed.");
}

void CheckExampleOptions(CommandResult result)
{
    var needsThem = Names(result, exampleParts);
    Option[] options = [examples, weather];
    if (options.Any(option => result.GetResult(option) is not null != needsThem))
        result.AddError("--examples and --weather go together with the parts examples and coupled-months.");
}

void CheckLogsOption(CommandResult result)
{
    if (result.GetResult(logs) is not null && !Names(result, "real-logs"))
        result.AddError("--logs belongs to the part real-logs. Name it.");
}

void CheckFmuOption(CommandResult result)
{
    if (result.GetResult(fmu) is not null != Names(result, "energym"))
        result.AddError("--fmu goes together with the part energym.");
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
    var toRun = named is { Length: > 0 } ? named : parts.Keys.Except(longParts);
    foreach (var part in toRun)
        await parts[part](parsed);
}

Task OnSeeds(Action<Seeds> study, int usualHouses, ParseResult parsed) =>
    Task.Run(() => study(new Seeds(parsed.GetValue(firstSeed) ?? 1, parsed.GetValue(houses) ?? usualHouses)));

Task ProvingGround(ParseResult parsed) =>
    parsed.GetValue(replay) is { } seed
        ? Task.Run(() => ProvingGroundBenchmark.Replay(seed))
        : OnSeeds(ProvingGroundBenchmark.Run, ProvingGroundBenchmark.UsualHouses, parsed);
