using System.Security.Cryptography;
using System.Text;
using BuildingControl.Simulation.Loading;

namespace BuildingControl.Simulation.Studies;

/// <summary>A study's runs. All have been loaded once, so that every mistake shows before any starts.</summary>
internal sealed class StudyPlan
{
    private const int IdBytes = 8;

    /// <summary>Once this many combinations have failed to load, the others would say the same.</summary>
    private const int MaxRefusedLoads = 50;

    private readonly RunOptions _options;
    private readonly Dictionary<string, InputHash> _hashes = [];
    private readonly List<Problem> _problems = [];
    private readonly HashSet<string> _notes = [];
    private readonly HashSet<string> _warnings = [];
    private readonly List<StudyRun> _runs = [];
    private int _refusedLoads;
    private bool _usesEnergyPlus;

    private StudyPlan(Study study, string? energyPlusPath)
    {
        Study = study;
        _options = new RunOptions { DefaultEnergyPlusPath = energyPlusPath };
    }

    public Study Study { get; }

    public IReadOnlyList<StudyRun> Runs => _runs;

    public IEnumerable<string> Notes => _notes;

    /// <summary>What the study asks for, but has no effect.</summary>
    public IEnumerable<string> Warnings => _warnings;

    public IEnumerable<string> InputFiles => _hashes.Keys.Prepend(Study.Path);

    /// <exception cref="BadInputException">With the mistakes of the study and of its files.</exception>
    public static StudyPlan Load(string path, string? energyPlusPath, CancellationToken cancellation)
    {
        var plan = new StudyPlan(StudyReader.Read(path), energyPlusPath);

        // A seed cannot change a run's files, so only the first is loaded. The seeds come last.
        var seeds = plan.Study.Axes[^1] is { Role: AxisRole.Seed } axis ? axis.Choices.Count : 1;
        var bySeeds = plan.Study.Combinations().Chunk(seeds);
        foreach (var repetitions in bySeeds.TakeWhile(_ => plan._refusedLoads < MaxRefusedLoads))
        {
            cancellation.ThrowIfCancellationRequested();
            plan.Add(repetitions);
        }

        if (plan._problems.Count > 0)
            throw new BadInputException([.. plan._problems.Distinct()]);
        if (energyPlusPath is not null && !plan._usesEnergyPlus)
            throw new BadInputException("--energyplus", "no scenario of this study runs on it. Leave the flag out.");
        return plan;
    }

    /// <summary>Loads a run again, from the files as they were first read. Thread-safe.</summary>
    public RunSetup SetupOf(StudyRun run)
    {
        if (!_usesEnergyPlus)
            return SetupLoader.Load(run.Options);

        // The parts of a model are read when they are first needed, which is not thread-safe.
        lock (_runs)
            return SetupLoader.Load(run.Options);
    }

    private static string IdOf(Setting[] settings, List<InputHash> inputs)
    {
        var named = settings.Select(setting => $"{setting.Axis.Name} = {setting.Choice.Value.ToToml()}");
        var lines = named.Order(StringComparer.Ordinal).Concat(inputs.Select(input => input.Sha256));
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines)));
        return Convert.ToHexStringLower(hash.AsSpan(0, IdBytes));
    }

    private RunOptions OptionsOf(Setting[] settings) =>
        settings.Aggregate(_options, (options, setting) => setting.Choice.Apply(options));

    private void Add(Setting[][] repetitions)
    {
        if (TryLoad(OptionsOf(repetitions[0])) is not { } setup)
            return;

        var scenario = repetitions[0][0].Choice.Text;
        _usesEnergyPlus |= setup.Plant is EnergyPlusPlant;
        _notes.UnionWith(setup.Notes.Select(note => $"{scenario}: {note}"));
        _warnings.UnionWith(setup.Warnings.Select(warning => $"{scenario}: {warning}"));
        if (setup.Options.Controller is not (null or ControllerNames.MpcNrm) && Study.Sets("zone.model"))
            _warnings.Add($"zone.model has no effect on {setup.Options.Controller}. Only mpc-nrm takes another model.");

        var inputs = setup.InputFiles.Distinct().Select(HashOf).ToList();
        _runs.AddRange(repetitions.Select(RunOf));

        StudyRun RunOf(Setting[] settings) =>
            new(IdOf(settings, inputs), settings, OptionsOf(settings), inputs, setup.Plant.Simulator)
            {
                MeasuresHeat = setup.Zones.All(zone => zone.MeasuresHeat),
                MeasuresEnergy = setup.Billing.IsMetered || setup.Zones.All(zone => zone.MeasuresEnergyBought),
            };
    }

    private RunSetup? TryLoad(RunOptions options)
    {
        try
        {
            return SetupLoader.Load(options);
        }
        catch (BadInputException e)
        {
            _refusedLoads++;
            _problems.AddRange(e.Problems.Select(problem => options.Changes?.Trace(problem) ?? problem));
            return null;
        }
    }

    private InputHash HashOf(string path)
    {
        if (_hashes.TryGetValue(path, out var known))
            return known;

        using var file = File.OpenRead(path);
        var hash = new InputHash(Path.GetFileName(path), Convert.ToHexStringLower(SHA256.HashData(file)));
        _hashes[path] = hash;
        return hash;
    }
}
