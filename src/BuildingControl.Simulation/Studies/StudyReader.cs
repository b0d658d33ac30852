namespace BuildingControl.Simulation.Studies;

/// <summary>Reads a study's file. What it lays over the scenarios is checked later, with each of them.</summary>
internal sealed class StudyReader(string path, TomlSection top)
{
    private const string GeneratedName = "generated";
    private const int MaxMegabytes = 1;
    private const int UsualSlurmTasks = 100;

    /// <summary>Slurm's arrays end at this index unless a site allows more.</summary>
    private const int MaxSlurmTasks = 1000;

    private static readonly string[] ScenarioTables =
    [
        "run",
        "building",
        "house",
        "noise",
        "forecasts",
        "episode",
        "circuit",
        "zone",
    ];
    private static readonly string[] StrategyKeys = ["zone", "circuit", "run.forecast", "forecasts"];
    private static readonly string[] FileKeys =
    [
        "run.prices",
        "building.model",
        "building.variables",
        "zone.start_model",
    ];

    /// <summary>Their own value is a list of texts, so such a list is no sweep.</summary>
    private static readonly string[] ListKeys =
    [
        "run.price_column",
        "circuit.zones",
        "zone.sensors.neighbour_temperature_c",
    ];

    /// <summary>Keys of a scenario that a study has a list of its own for.</summary>
    private static readonly Dictionary<string, string> OwnLists = new()
    {
        ["run.weather"] = "weathers",
        ["zone.controller"] = "controllers",
    };

    /// <exception cref="BadInputException">With every mistake found.</exception>
    public static Study Read(string path)
    {
        var problems = new Problems();
        var root = new TomlParser(path, problems).Parse(TextFile.Read(path, MaxMegabytes));
        var top = root is null ? null : new TomlSection(path, name: "", root, problems) { Kind = "study" };
        var study = top is null ? null : new StudyReader(path, top).Read();
        problems.ThrowIfAny();
        return study!;
    }

    private static string NameOf(string[] keys)
    {
        // An FMU's own names keep their case.
        var name = string.Join('.', keys);
        return keys.Length > 2 && Spelling.Same(keys[0], "building") ? name : name.ToLowerInvariant();
    }

    private static TomlNode WithText(TomlNode node, string text) => node with { Value = text };

    private Study? Read()
    {
        if (top.Get("version") is not { Number: Study.FormatVersion })
        {
            var isNewer = top.Get("version")?.Number > Study.FormatVersion;
            var advice = isNewer ? "Use a newer release." : $"Put version = {Study.FormatVersion} on its first line.";
            top.Report(top.LineOf("version"), $"this release reads studies of version {Study.FormatVersion}. {advice}");
            if (isNewer)
                return null;
        }

        if (top.Get("zone") is { Items: [{ Table: not null }, ..] } zones)
        {
            top.Report(
                zones.Line,
                "[[zone]] belongs to a scenario. A study is a file of its own, which names its scenarios as in "
                    + "scenarios = [\"house.toml\"], and changes all their zones under [zone]."
            );
            return null;
        }

        var scenarios = ReadList("scenarios", "scenario", AxisRole.Case, ToScenario);
        Axis?[] axes =
        [
            scenarios
                ?? new Axis("scenario", AxisRole.Case, [ToScenario(new TomlNode(top.Line, Scenario.BuiltInName))!]),
            ReadList("weathers", "weather", AxisRole.Case, ToWeather),
            ReadList("controllers", "controller", AxisRole.Strategy, ToController),
            .. ScenarioTables.SelectMany(ReadChanges),
            ReadSeeds(),
        ];
        var study = new Study(path, [.. axes.OfType<Axis>()], top.Boolean("keep_steps") ?? false, ReadSlurm());
        top.RefuseUnknownKeys();

        var runs = study.Axes.Aggregate(1.0, (product, axis) => product * axis.Choices.Count);
        if (runs > Study.MaxRuns)
            top.Report(line: 0, $"it has {runs:N0} runs, and the limit is {Study.MaxRuns:N0}. Split it into several.");
        return study;
    }

    private Axis? ReadList(string key, string name, AxisRole role, Func<TomlNode, Choice?> read) =>
        top.Get(key) is { } given ? AxisOf(name, role, given.AsList(), given.Line, read) : null;

    private Axis AxisOf(string name, AxisRole role, List<TomlNode> values, int line, Func<TomlNode, Choice?> read)
    {
        if (values.Count == 0)
            top.Report(line, "this list is empty, so the study would have no runs. Give it a value, or remove it.");

        var choices = values.Select(read).OfType<Choice>().ToList();
        foreach (var repeated in choices.GroupBy(choice => choice.Text).Where(alike => alike.Count() > 1))
            top.Report(line, $"{Spelling.Shorten(repeated.Key)} is in this list twice. Remove one.");
        return new Axis(name, role, choices);
    }

    private string? TextOf(TomlNode node)
    {
        if (node.Value is not string)
            top.Report(node.Line, $"{Spelling.Shorten(node.ToToml())} must be text in quotes.");
        return node.Value as string;
    }

    private Choice? ToFileOr(string word, TomlNode node, Func<RunOptions, string?, RunOptions> apply)
    {
        if (TextOf(node) is not { } text)
            return null;
        if (Spelling.Same(text, word))
            return new Choice(WithText(node, word), options => apply(options, null));

        return top.FilePath(text, node.Line) is { } file ? new Choice(node, options => apply(options, file)) : null;
    }

    private Choice? ToScenario(TomlNode node) =>
        ToFileOr(Scenario.BuiltInName, node, (options, file) => options with { ScenarioPath = file });

    private Choice? ToWeather(TomlNode node) =>
        ToFileOr(GeneratedName, node, (options, file) =>
            options with
            {
                WeatherPath = file,
                GeneratesWeather = file is null,
            }
        );

    private Choice? ToController(TomlNode node)
    {
        if (TextOf(node) is not { } text)
            return null;

        // A scenario may add names, so they are checked with each.
        var name = text.Trim().ToLowerInvariant();
        return new Choice(WithText(node, name), options => options with { Controller = name });
    }

    /// <summary>A list, or a range. One number could be either a count or a seed, so it is refused.</summary>
    private Axis? ReadSeeds()
    {
        const string Key = "seeds";
        if (top.Get(Key) is not { } given)
            return null;

        var seeds = given.Items ?? RangeOf(top.Nested(Key, given));
        if (seeds is null || !seeds.TrueForAll(seed => seed.Value is long and >= 0 and <= int.MaxValue))
        {
            top.Refuse(Key, "whole numbers from 0, as in [1, 2, 3] or a rising range such as { from = 1, to = 200 }");
            return null;
        }

        if (top.Section("run").Get("weather_seed") is not null || top.Section("noise").Get("seed") is not null)
            top.Report(given.Line, "seeds sets both weather_seed and the noise's seed. Remove those, or this line.");
        return AxisOf("seed", AxisRole.Seed, seeds, given.Line, seed => new Choice(seed, options =>
            options with
            {
                Seed = (int)(long)seed.Value,
            }
        ));
    }

    private static List<TomlNode>? RangeOf(TomlSection range)
    {
        var (from, to) = (range.Whole("from", min: 0), range.Whole("to", min: 0));
        range.RefuseUnknownKeys();
        if (from is not { } first || to is not { } last || last < first)
            return null;

        // One more than the limit is enough to be refused.
        var count = (int)Math.Min(1L + last - first, Study.MaxRuns + 1);
        return [.. Enumerable.Range(first, count).Select(seed => new TomlNode(range.Line, (long)seed))];
    }

    private IEnumerable<Axis> ReadChanges(string table)
    {
        var given = top.Get(table);
        if (given is { Table: null })
            top.Refuse(table, $"one table, written [{table}]");

        foreach (var (innerKeys, node) in given?.Leaves() ?? [])
        {
            string[] keys = [table, .. innerKeys];
            var name = NameOf(keys);
            if (OwnLists.TryGetValue(name, out var list))
                top.Report(node.Line, $"a study names these at its top. Write {list} = [...] there.");

            // A list of tables, such as a schedule, is one value too.
            var isOneList =
                node.Items is [{ Table: not null }, ..]
                || (ListKeys.Contains(name) && node.Items is [{ Items: null }, ..]);
            var isStrategy = StrategyKeys.Contains(table) || StrategyKeys.Contains(name);
            var role = isStrategy ? AxisRole.Strategy : AxisRole.Case;
            yield return AxisOf(name, role, isOneList ? [node] : node.AsList(), node.Line, value =>
                ToChange(keys, value)
            );
        }
    }

    private Choice? ToChange(string[] keys, TomlNode value)
    {
        // A scenario would look for the file beside itself.
        var applied = value;
        if (FileKeys.Contains(NameOf(keys)) && value.Value is string text)
        {
            if (top.FilePath(text, value.Line) is not { } file)
                return null;
            applied = WithText(value, Path.GetFullPath(file));
        }

        var change = new ScenarioChange(keys, applied);
        return new Choice(value, options =>
            options with
            {
                Changes = new ScenarioChanges(path, [.. options.Changes?.Changes ?? [], change]),
            }
        );
    }

    private SlurmOptions ReadSlurm()
    {
        var slurm = top.Section("slurm");
        var options = new SlurmOptions(
            slurm.Whole("tasks", min: 1, MaxSlurmTasks) ?? UsualSlurmTasks,
            slurm.Texts("options")
        );
        foreach (var option in options.Options.Where(option => !SlurmArray.MayTake(option)))
        {
            var rule =
                $"Write each as \"--time=2:00:00\", and leave {string.Join(", ", SlurmArray.OwnFlags)} to the study.";
            top.Report(slurm.LineOf("options"), $"\"{Spelling.Shorten(option)}\" cannot go to sbatch. {rule}");
        }

        slurm.RefuseUnknownKeys();
        return options;
    }
}
