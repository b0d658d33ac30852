using System.Security.Cryptography;
using BuildingControl.V1;
using Google.Protobuf;

namespace BuildingControl.Server.Zones;

/// <summary>A zone's state as the API shows it. Every result is a copy.</summary>
internal static class ZoneViews
{
    private const int EtagBytes = 8;

    /// <summary>An answer outlasts two lost steps, so that a retry or a restart hands nothing back.</summary>
    private const int ValidSteps = 3;

    public static Zone ToMessage(this ZoneState state, Silence silence, bool withPlan)
    {
        var summary = state.ZoneSummary;
        var silentSince = silence.SinceUnixSeconds(summary, silence.NowUnixSeconds);
        var zone = state.Settings.Clone();
        zone.Status = new ZoneStatus
        {
            LastStep = state.Latest.Record?.Explained(state.Controller.Settings),
            StepCount = state.Kpis.Steps,
            Accuracy = state.Accuracy(),
            Plan = withPlan ? PlanOf(state.Controller) : null,
            ManualOverride = OverrideOf(state),
            CircuitId = state.CircuitId ?? "",
            Condition = summary.ConditionIf(isSilent: silentSince is not null),
            Etag = state.Etag(),
            InletLimitC = state.InletLimitC(),
            EmptyHoursPerWeek = state.EmptyHoursPerWeek(),
            Notes = { state.Notes() },
        };
        if (summary.Last?.ReceivedUnixSeconds is { } received)
            zone.Status.LastReceiveTime = StepMessages.ToTimestamp(received);
        if (state.Controller.Learner?.Cop.CopRatio is { } copRatio && state.OwnSettings.HeatPump is not null)
            zone.Status.CopRatio = copRatio;

        // Silence comes first, since it makes all the rest old news.
        if (silentSince is { } since)
            zone.Status.Alarms.Add(Silence.ToAlarm(since));

        zone.Status.Alarms.AddRange(state.Alarms());
        return zone;
    }

    /// <summary>A hash of all that a person can set, so it needs no place in the store.</summary>
    public static string Etag(this ZoneState state)
    {
        var settable = new Zone(state.Settings) { Status = new ZoneStatus { ManualOverride = OverrideOf(state) } };
        return Convert.ToHexStringLower(SHA256.HashData(settable.ToByteArray()).AsSpan(0, EtagBytes));
    }

    public static Alarm ToAlarm(this Core.Zones.MeasurementWarnings alarm, long sinceUnixSeconds) =>
        new()
        {
            Warning = alarm.ToMessage(),
            StartTime = StepMessages.ToTimestamp(sinceUnixSeconds),
            Explanation = Explanations.OfAlarm(alarm),
        };

    public static StepResponse Answer(this ZoneState state, StepRecord record, bool withPlan)
    {
        var answer = record.Answer.Clone();
        answer.Explanation = answer.Explain();
        answer.ValidUntil = ValidUntil(record, state.Controller.Settings);
        answer.Plan = withPlan ? PlanOf(state.Controller) : null;
        return answer;
    }

    public static List<Alarm> Alarms(this ZoneState state)
    {
        List<Alarm> raised = [];
        foreach (var alarm in Explanations.Alarms)
        {
            if (state.Controller.Alarms.SinceUnixSeconds(alarm) is { } since)
                raised.Add(alarm.ToAlarm(since));
        }

        return raised;
    }

    public static StepRecord Explained(this StepRecord record, ZoneSettings zone)
    {
        var copy = record.Clone();
        copy.Answer.Explanation = copy.Answer.Explain();
        copy.Answer.ValidUntil = ValidUntil(record, zone);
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

    private static V1.Plan PlanOf(ZoneController zone)
    {
        var plan = zone.Plan.ToMessage();
        foreach (var point in plan.Points)
            point.Occupied = MayBeOccupied(zone, point);
        return plan;
    }

    /// <summary>
    /// The schedule and the dates tell, unless they leave it to an occupancy signal. Then the plan's own limit does,
    /// which lies near the frost limit where nobody is expected.
    /// </summary>
    private static bool MayBeOccupied(ZoneController zone, V1.PlanPoint point)
    {
        double? people = zone.KnowsPeople ? 1 : null;
        var comfort = zone.Schedule.Before(point.Time.Seconds, people);
        var halfwayToBandC = (zone.Settings.FrostLimitC + comfort.LowerC) / 2;
        return comfort.Occupied && point.LowerLimitC >= halfwayToBandC;
    }

    private static Google.Protobuf.WellKnownTypes.Timestamp ValidUntil(StepRecord record, ZoneSettings zone) =>
        StepMessages.ToTimestamp(record.Time.Seconds + ((long)ValidSteps * zone.StepSeconds));

    private static V1.ManualOverride? OverrideOf(ZoneState state)
    {
        if (state.Controller.Override is not { } manual)
            return null;

        return new V1.ManualOverride
        {
            WaterFlowKgPerS = manual.WaterFlowKgPerS,
            InletTemperatureC = manual.InletTemperatureC,
            ExpireTime = StepMessages.ToTimestamp(manual.ExpiresUnixSeconds),
            IgnoreLimits = manual.IgnoresLimits,
        };
    }
}
