using BuildingControl.Api.Messages;
using BuildingControl.Core.Decisions;
using BuildingControl.V1;

namespace BuildingControl.Server.Zones;

/// <summary>A zone's state as the API shows it. Every result is a copy.</summary>
internal static class ZoneViews
{
    public static Zone ToMessage(this ZoneState state, bool withPlan)
    {
        var zone = state.Settings.Clone();
        zone.Status = new ZoneStatus
        {
            LastStep = state.Last?.Explained(),
            StepCount = state.Kpis.Steps,
            Accuracy = state.Accuracy(),
            Plan = withPlan ? state.Controller.Plan.ToMessage() : null,
            ManualOverride = OverrideOf(state),
            CircuitId = state.CircuitId ?? "",
        };
        if (state.Controller.Learner?.Cop.CopRatio is { } copRatio && state.OwnSettings.HeatPump is not null)
            zone.Status.CopRatio = copRatio;

        zone.Status.Alarms.AddRange(state.Alarms());
        return zone;
    }

    public static StepResponse Answer(this ZoneState state, StepRecord record, bool withPlan)
    {
        var answer = record.Answer.Clone();
        answer.Explanation = answer.Explain();
        answer.Plan = withPlan ? state.Controller.Plan.ToMessage() : null;
        return answer;
    }

    public static List<Alarm> Alarms(this ZoneState state)
    {
        List<Alarm> raised = [];
        foreach (var alarm in Explanations.Alarms)
        {
            if (state.Controller.Alarms.SinceUnixSeconds(alarm) is not { } since)
                continue;
            raised.Add(
                new Alarm
                {
                    Warning = alarm.ToMessage(),
                    StartTime = StepMessages.ToTimestamp(since),
                    Explanation = Explanations.OfAlarm(alarm),
                }
            );
        }

        return raised;
    }

    public static StepRecord Explained(this StepRecord record)
    {
        var copy = record.Clone();
        copy.Answer.Explanation = copy.Answer.Explain();
        return copy;
    }

    public static Accuracy Accuracy(this ZoneState state)
    {
        var learner = state.Controller.Learner;
        var accuracy = new Accuracy { Trusted = state.Controller.MayPlan };
        if (learner?.Trust.Rmse1hK is { } oneHourK)
            accuracy.Rmse1HK = oneHourK;
        if (learner?.Trust is { Rmse5hK: { } fiveHoursK, NoChangeRmse5hK: { } noChangeK })
        {
            accuracy.Rmse5HK = fiveHoursK;
            accuracy.NoChangeRmse5HK = noChangeK;
        }

        return accuracy;
    }

    public static Model Model(this ZoneState state, bool whole)
    {
        var model = state.Controller.ExportModel().ToMessage();
        model.Accuracy = state.Accuracy();
        if (!whole)
        {
            model.DailyResidualK.Clear();
            foreach (var estimate in model.Estimates)
                estimate.Information.Clear();
        }

        return model;
    }

    private static ManualOverride? OverrideOf(ZoneState state)
    {
        if (state.Controller.Override is not { } manual)
            return null;

        return new ManualOverride
        {
            WaterFlowKgPerS = manual.WaterFlowKgPerS,
            InletTemperatureC = manual.InletTemperatureC,
            ExpireTime = StepMessages.ToTimestamp(manual.ExpiresUnixSeconds),
        };
    }
}
