using BuildingControl.Core.Fitting;

namespace BuildingControl.Reports.Identify;

/// <summary>The result of <c>identify</c> as tables and as JSON.</summary>
internal static class IdentifyOutput
{
    /// <summary>From this error on, the table says that the model diverges.</summary>
    private const double DivergedErrorK = 1000;

    public static Grid ErrorTable(IdentificationResult result)
    {
        var plan = result.Plan;
        var title = $"RMS error in K on {plan.TestDays:0.#} unseen days, after {plan.TrainDays:0.#} of training";
        var stepMinutes = plan.Log.Series.StepSeconds / TimeSpan.SecondsPerMinute;
        string[] headers = ["Model", "Parameters", $"1 step ({stepMinutes} min)", "1 hour ahead", "5 hours ahead"];

        List<string[]> rows = [];
        foreach (var scored in result.Models)
            rows.Add(ErrorRow(scored.Model.Shape.Name, $"{scored.ParameterCount}", scored.Score, result.NoChange));
        rows.Add(ErrorRow("no change", parameters: "", result.NoChange, result.NoChange));
        return new Grid(title, headers, rows);
    }

    public static Grid ExcitationTable(IdentificationResult result)
    {
        List<string[]> rows = [];
        foreach (var input in result.Excitations)
        {
            var order = input.Order < Excitation.MaxOrder ? $"{input.Order}" : $"≥ {input.Order}";
            rows.Add([input.Name, order, $"{input.NeededOrder}", input.IsEnough ? "yes" : "NO"]);
        }

        return new Grid("Excitation of the inputs", ["Signal", "Order", "Needed", "Enough"], rows);
    }

    public static JsonObject ToJson(IdentificationResult result)
    {
        var plan = result.Plan;
        return new JsonObject
        {
            ["models"] = new JsonArray([.. result.Models.Select(ModelToJson)]),
            ["persistence"] = WithErrors([], result.NoChange),
            ["potential"] = result.Potential is { } potential ? PotentialOutput.ToJson(potential) : null,
            ["step_seconds"] = plan.Log.Series.StepSeconds,
            ["train_steps"] = plan.TrainRows,
            ["test_steps"] = plan.Log.Series.Length - plan.TrainRows,
            ["excitation"] = new JsonArray([.. result.Excitations.Select(ExcitationToJson)]),
            ["reading"] = TextsToJson(plan.Log.Reading),
            ["warnings"] = TextsToJson(plan.Log.Warnings.Concat(result.Warnings)),
            ["notes"] = TextsToJson(plan.Log.Notes.Concat(plan.Skipped)),
            ["format_version"] = Summary.FormatVersion,
        };
    }

    private static string[] ErrorRow(string name, string parameters, Score score, Score noChange) =>
        [
            name,
            parameters,
            ErrorCell(score.Rmse1StepK, noChange.Rmse1StepK),
            ErrorCell(score.Rmse1hK, noChange.Rmse1hK),
            ErrorCell(score.Rmse5hK, noChange.Rmse5hK),
        ];

    private static string ErrorCell(double errorK, double noChangeErrorK)
    {
        if (double.IsNaN(noChangeErrorK))
            return "no data";
        return errorK < DivergedErrorK ? $"{errorK:0.000}" : "diverges";
    }

    private static JsonObject ModelToJson(ScoredModel scored)
    {
        var json = new JsonObject { ["name"] = scored.Model.Shape.Name, ["parameters"] = scored.ParameterCount };
        return WithErrors(json, scored.Score);
    }

    private static JsonObject WithErrors(JsonObject json, Score score)
    {
        json["rmse_1step_k"] = Summary.Number(score.Rmse1StepK);
        json["rmse_1h_k"] = Summary.Number(score.Rmse1hK);
        json["rmse_5h_k"] = Summary.Number(score.Rmse5hK);
        return json;
    }

    private static JsonObject ExcitationToJson(Excitation input) =>
        new()
        {
            ["signal"] = input.Name,
            ["order"] = input.Order,
            ["needed_order"] = input.NeededOrder,
        };

    private static JsonArray TextsToJson(IEnumerable<string> texts) =>
        new([.. texts.Select(text => JsonValue.Create(text))]);
}
