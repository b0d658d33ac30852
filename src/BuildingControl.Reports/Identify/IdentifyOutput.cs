using System.Text.Json.Nodes;
using BuildingControl.Core.Identification.Study;
using BuildingControl.Reports.Summaries;
using BuildingControl.Reports.Tables;
using BuildingControl.Simulation.Studies;

namespace BuildingControl.Reports.Identify;

/// <summary>The result of <c>identify</c> as tables and as JSON.</summary>
internal static class IdentifyOutput
{
    public static Grid Errors(IdentificationResult result)
    {
        string[] Row(string name, string parameters, Score score) =>
            [
                name,
                parameters,
                Kelvin(score.Rmse1StepK, result.NoChange.Rmse1StepK),
                Kelvin(score.Rmse1hK, result.NoChange.Rmse1hK),
                Kelvin(score.Rmse5hK, result.NoChange.Rmse5hK),
            ];
        static string Kelvin(double value, double noChange) =>
            double.IsNaN(noChange) ? "no data"
            : value < 1000 ? $"{value:0.000}"
            : "diverges";
        var plan = result.Plan;
        return new(
            $"RMS error in K on {plan.TestDays:0.#} unseen days, after {plan.TrainDays:0.#} of training",
            [
                "Model",
                "Parameters",
                $"1 step ({plan.Log.Series.StepSeconds / 60} min)",
                "1 hour ahead",
                "5 hours ahead",
            ],
            [
                .. result.Models.Select(m => Row(m.Model.Shape.Name, $"{m.ParameterCount}", m.Score)),
                Row("no change", "", result.NoChange),
            ]
        );
    }

    public static Grid Excitation(IdentificationResult result) =>
        new(
            "Excitation of the inputs",
            ["Signal", "Order", "Needed", "Enough"],
            [
                .. result.Excitations.Select(e =>
                    new[]
                    {
                        e.Name,
                        e.Order < Core.Identification.Study.Excitation.MaxOrder ? $"{e.Order}" : $"≥ {e.Order}",
                        $"{e.NeededOrder}",
                        e.IsEnough ? "yes" : "NO",
                    }
                ),
            ]
        );

    public static JsonObject ToJson(IdentificationResult result)
    {
        static JsonObject Scored(JsonObject json, Score score)
        {
            (json["rmse_1step_k"], json["rmse_1h_k"], json["rmse_5h_k"]) = (
                Summary.Number(score.Rmse1StepK),
                Summary.Number(score.Rmse1hK),
                Summary.Number(score.Rmse5hK)
            );
            return json;
        }

        var plan = result.Plan;
        return new()
        {
            ["models"] = new JsonArray([
                .. result.Models.Select(m =>
                    Scored(new() { ["name"] = m.Model.Shape.Name, ["parameters"] = m.ParameterCount }, m.Score)
                ),
            ]),
            ["persistence"] = Scored([], result.NoChange),
            ["step_seconds"] = plan.Log.Series.StepSeconds,
            ["train_steps"] = plan.TrainRows,
            ["test_steps"] = plan.Log.Series.Length - plan.TrainRows,
            ["excitation"] = new JsonArray([
                .. result.Excitations.Select(e => new JsonObject
                {
                    ["signal"] = e.Name,
                    ["order"] = e.Order,
                    ["needed_order"] = e.NeededOrder,
                }),
            ]),
            ["warnings"] = new JsonArray([.. result.Warnings.Select(w => JsonValue.Create(w))]),
            ["notes"] = new JsonArray([.. plan.Log.Notes.Concat(plan.Skipped).Select(n => JsonValue.Create(n))]),
            ["format_version"] = Summary.FormatVersion,
        };
    }
}
