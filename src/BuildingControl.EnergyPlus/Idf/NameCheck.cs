using BuildingControl.Bcvtb;
using BuildingControl.Input;

namespace BuildingControl.EnergyPlus.Idf;

/// <summary>Checks <c>variables.cfg</c> against a model, as far as the model's text can tell, so that EnergyPlus need not fail first.</summary>
internal static class NameCheck
{
    private static readonly string[] GlobalKeys = ["Environment", "EMS", "Whole Building", "PythonPlugin", "SimHVAC"];

    public static void Run(IdfFile model, VariablesConfig variables, string variablesPath, Problems problems)
    {
        if (model.Find("ExternalInterface", "PtolemyServer") is null)
        {
            problems.Add(
                model.Path,
                0,
                "the model has no external interface. Add \"ExternalInterface, PtolemyServer;\", or let `buildingcontrol couple` prepare it."
            );
        }

        if (model["SimulationControl"].FirstOrDefault() is { } control && Spelling.Same(control[4], "No"))
        {
            problems.Add(
                model.Path,
                control.Line,
                "the model does not run its weather periods, and nothing is exchanged outside them. Set the fifth field of SimulationControl to Yes."
            );
        }

        foreach (var input in variables.Inputs)
        {
            if (CheckInput(model, input) is { } fault)
                problems.Add(variablesPath, input.Line, fault);
        }

        var words = model
            .Objects.Where(o => !Spelling.Same(o.Type, "Output:Variable"))
            .SelectMany(o => o.Values)
            .Where(v => v.Length > 0)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var output in variables.Outputs)
        {
            if (CheckOutput(model, words, output) is { } fault)
                problems.Add(variablesPath, output.Line, fault);
        }
    }

    private static string? CheckInput(IdfFile model, InputVariable input)
    {
        if (model.Find($"ExternalInterface:{input.Kind}", input.Name) is not null)
            return null;
        var actual = Enum.GetValues<InputKind>()
            .Where(kind => model.Find($"ExternalInterface:{kind}", input.Name) is not null)
            .ToList();
        return actual.Count > 0
            ? $"\"{input.Name}\" is an ExternalInterface:{actual[0]} in the model. Write {actual[0].ToString().ToLowerInvariant()}=\"{input.Name}\"."
            : $"the model has no ExternalInterface:{input.Kind} named \"{input.Name}\". {Spelling.Suggest(input.Name, model.StartingWith("ExternalInterface:").Select(o => o.Name))}";
    }

    private static string? CheckOutput(IdfFile model, HashSet<string> words, OutputVariable output)
    {
        var requests = model["Output:Variable"].Where(o => Spelling.Same(o[1], output.Variable)).ToList();
        var requested = model["Output:Variable"].Select(o => o[1]).ToList();
        var addIt = $"Add \"Output:Variable, {output.Key}, {output.Variable}, Timestep;\" to the model.";
        if (requests.Count == 0 && requested.Exists(name => Spelling.Same(name, output.Key)))
            return $"name and type are swapped. Did you mean name=\"{output.Variable}\" type=\"{output.Key}\"?";

        // Sensors and tables request variables too, and the monthly summaries do so without naming them.
        var requestedElsewhere =
            words.Contains(output.Variable)
            || model["Output:Table:SummaryReports"]
                .SelectMany(o => o.Values)
                .Any(v => v.Contains("Monthly", StringComparison.OrdinalIgnoreCase));
        if (requests.Count == 0 && !requestedElsewhere)
            return $"the model has no Output:Variable \"{output.Variable}\". {(Spelling.Nearest(output.Variable, requested) is { } near ? $"Did you mean \"{near}\"? If not: " : "")}{addIt}";

        // EnergyPlus makes some keys by joining names, so a key that begins with a known name passes.
        var known =
            words.Contains(output.Key)
            || GlobalKeys.Contains(output.Key, StringComparer.OrdinalIgnoreCase)
            || requests.Exists(o => Spelling.Same(o.Name, output.Key))
            || words.Any(w => output.Key.StartsWith(w + " ", StringComparison.OrdinalIgnoreCase));
        if (!known)
        {
            var likely = Spelling.Nearest(output.Key, requests.Select(o => o.Name).Concat(GlobalKeys))
                ?? Spelling.Nearest(output.Key, words);
            return $"the model has nothing named \"{output.Key}\". {(likely is null ? "Use the name of the zone, node or object." : $"Did you mean \"{likely}\"?")}";
        }

        var covered =
            requestedElsewhere
            || requests.Exists(o =>
                o.Name.Length == 0 || o.Name.AsSpan().ContainsAny("*|[(?") || Spelling.Same(o.Name, output.Key)
            );
        return covered
            ? null
            : $"the model requests \"{output.Variable}\", but not for \"{output.Key}\". {Spelling.Suggest(output.Key, requests.Select(o => o.Name))} If not: {addIt}";
    }
}
