using BuildingControl.Core.Savings;

namespace BuildingControl.Testing.ProvingGround;

/// <summary>What the service would say that a trial has saved, from the steps that its controller saw.</summary>
internal static class EstimatedSaving
{
    /// <summary>Null if the estimate is withheld. The trial must have kept its steps.</summary>
    public static Counterfactual? Replay(Trial trial)
    {
        var estimator = new SavingEstimator(trial.Zone);
        return estimator.FindObstacle() is null ? estimator.ReplayThermostats(PastOf(Record(trial))) : null;
    }

    public static List<RecordedStep[]> PastOf(IEnumerable<RecordedStep> steps) =>
        [.. steps.Select(step => new[] { step })];

    public static IEnumerable<RecordedStep> Record(Trial trial)
    {
        var stepSeconds = trial.Design.StepSeconds;
        foreach (var (i, step) in trial.Steps!.Index())
        {
            var time = trial.Design.Start.AddSeconds((double)i * stepSeconds);
            var comfort = trial.Zone.Schedule.Before(time.ToUnixTimeSeconds(), step.Sent.Occupancy);
            yield return new RecordedStep(time.ToUnixTimeSeconds(), step.Sent, comfort, step.Decision)
            {
                PricePerKwh = trial.PricePerKwh?.Invoke(time.AddSeconds(stepSeconds / 2.0)),
            };
        }
    }

    public static double? OfHeat(Counterfactual? replay) =>
        replay is null ? null : Share(replay.Recorded.HeatKwh, replay.Replayed.HeatKwh);

    public static double? OfCost(Counterfactual? replay) =>
        replay is null ? null : Share(replay.Recorded.EnergyCost, replay.Replayed.EnergyCost);

    public static double Share(double spent, double underThermostat) =>
        underThermostat > 0 ? 1 - (spent / underThermostat) : 0;
}
