using BuildingControl.Core.Decisions;
using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Planning;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;
using Google.Protobuf.WellKnownTypes;

namespace BuildingControl.Api.Messages;

/// <summary>Steps and their answers, between the core's types and the API's. The enums share their numbers.</summary>
internal static class StepMessages
{
    private const int PlanZoneTemperatureDecimals = 3;
    private const int PlanHeatDecimals = 1;
    private const int PlanFlowDecimals = 6;
    private const int PlanInletTemperatureDecimals = 2;

    /// <summary>Neighbours past the limit are left out; check their number first.</summary>
    public static Measurement ToCore(this V1.Measurement message)
    {
        var hasZoneTemperature = message.HasZoneTemperatureC && !message.ZoneSensorLost;
        var measurement = new Measurement
        {
            ZoneTemperatureC = hasZoneTemperature ? message.ZoneTemperatureC : null,
            ZoneSensorLost = message.ZoneSensorLost,
            OutdoorTemperatureC = message.HasOutdoorTemperatureC ? message.OutdoorTemperatureC : null,
            WaterFlowKgPerS = message.HasWaterFlowKgPerS ? message.WaterFlowKgPerS : null,
            InletTemperatureC = message.HasInletTemperatureC ? message.InletTemperatureC : null,
            OutletTemperatureC = message.HasOutletTemperatureC ? message.OutletTemperatureC : null,
            AirFlowM3PerS = message.HasAirFlowM3PerS ? message.AirFlowM3PerS : null,
            AirInletTemperatureC = message.HasAirInletTemperatureC ? message.AirInletTemperatureC : null,
            SolarGainW = message.HasSolarGainW ? message.SolarGainW : null,
            InternalGainW = message.HasInternalGainW ? message.InternalGainW : null,
            HeatW = message.HasHeatW ? message.HeatW : null,
            Occupancy = message.HasOccupancy ? message.Occupancy : null,
            ElectricityW = message.HasElectricityW ? message.ElectricityW : null,
        };

        var neighbourCount = Math.Min(message.NeighbourTemperatureC.Count, Measurement.MaxNeighbours);
        for (var j = 0; j < neighbourCount; j++)
            measurement.AddNeighbourTemperatureC(message.NeighbourTemperatureC[j]);
        return measurement;
    }

    public static V1.Measurement ToMessage(this in Measurement measurement)
    {
        var message = new V1.Measurement { ZoneSensorLost = measurement.ZoneSensorLost };
        for (Signal signal = 0; (int)signal < Measurement.SignalCount; signal++)
        {
            if (measurement[signal] is { } value)
                Set(message, signal, value);
        }

        return message;
    }

    public static Forecast ToCore(this V1.Forecast message) =>
        new()
        {
            IntervalSeconds = message.IntervalSeconds,
            StartTime = message.StartTime is { } start ? TimeOf(start) : null,
            OutdoorTemperatureC = message.OutdoorTemperatureC,
            SolarGainW = message.SolarGainW,
            InternalGainW = message.InternalGainW,
            AirFlowM3PerS = message.AirFlowM3PerS,
            Occupancy = message.Occupancy,
            PricePerKwh = message.PricePerKwh,
            SurplusPowerW = message.SurplusPowerW,
            FeedInPricePerKwh = message.HasFeedInPricePerKwh ? message.FeedInPricePerKwh : null,
        };

    /// <summary>Without the explanation, which follows from the rest.</summary>
    public static V1.StepResponse ToMessage(this in Decision decision)
    {
        var answer = new V1.StepResponse
        {
            Setpoints = new V1.Setpoints
            {
                WaterFlowKgPerS = decision.WaterFlowKgPerS,
                InletTemperatureC = decision.InletTemperatureC,
            },
            Mode = (V1.Mode)decision.Mode,
            Reason = (V1.Reason)decision.Reason,
            Fallback = (V1.Fallback)decision.Fallback,
            Shadow = decision.Shadow,
        };
        if (decision.CurveOffsetK is { } offsetK)
            answer.Setpoints.CurveOffsetK = offsetK;
        if (decision.SgReady != SgReadyState.None)
            answer.Setpoints.SgReady = (V1.SgReady)decision.SgReady;
        if (decision.TargetTemperatureC is { } targetC)
            answer.Setpoints.TargetTemperatureC = targetC;

        var flags = (int)decision.Warnings;
        for (var bit = 0; flags >> bit != 0; bit++)
        {
            var isSet = (flags & (1 << bit)) != 0;
            if (isSet)
                answer.Warnings.Add((V1.Warning)(bit + 1));
        }

        if (decision.Warnings.HasFlag(MeasurementWarnings.MissingSignal))
            answer.MissingSignals.AddRange(decision.Faults.Missing.Names);
        if (decision.Warnings.HasFlag(MeasurementWarnings.ValueLeftOut))
            answer.AddLeftOut(decision.Faults.DescribeSetAside(), V1.LeftOutCause.SetAside);
        if (decision.Warnings.HasFlag(MeasurementWarnings.ForecastUnused))
            answer.AddLeftOut(decision.UnusedForecasts.Describe(), V1.LeftOutCause.Unused);

        return answer;
    }

    /// <summary>Stored answers leave the explanation out, since it follows from the rest.</summary>
    public static string Explain(this V1.StepResponse answer)
    {
        var reason = (DecisionReason)answer.Reason;
        var text = Explanations.Of(reason, (FallbackCause)answer.Fallback, answer.WarningFlags(), answer.Shadow);
        if (answer is { LeftOut.Count: 0, MissingSignals.Count: 0 })
            return text;

        // A value outside its range is missing too, and is better explained as left out.
        var missing = answer.MissingSignals.Where(name => !answer.HasLeftOut(name));
        return text
            + Explanations.OfGaps(
                missing,
                answer.LeftOut.Select(value => new Violation(value.Field, value.Description))
            );
    }

    public static bool HasLeftOut(this V1.StepResponse answer, string signalName) =>
        answer.LeftOut.Any(value => value.Field.StartsWith($"measurement.{signalName}", StringComparison.Ordinal));

    public static string Describe(this IEnumerable<V1.LeftOut> leftOut) =>
        string.Join("; ", leftOut.Select(value => $"{value.Field} {value.Description}"));

    public static void NoteLeftOut(this V1.StepResponse answer, IEnumerable<Violation> leftOut)
    {
        if (!answer.Warnings.Contains(V1.Warning.ValueLeftOut))
            answer.Warnings.Add(V1.Warning.ValueLeftOut);
        answer.AddLeftOut(leftOut, V1.LeftOutCause.Unspecified);
    }

    public static MeasurementWarnings WarningFlags(this V1.StepResponse answer)
    {
        var flags = MeasurementWarnings.None;
        for (var i = 0; i < answer.Warnings.Count; i++)
            flags |= (MeasurementWarnings)(1 << ((int)answer.Warnings[i] - 1));
        return flags;
    }

    /// <summary>The measurement of a past step, without the signals that the zone rejected.</summary>
    public static Measurement Believed(this V1.StepRecord record)
    {
        var measurement = record.Measurement.ToCore();
        measurement.Remove(SignalSet.Named(record.RejectedSignals));
        return measurement;
    }

    public static Decision ToCore(this V1.StepResponse answer) =>
        new()
        {
            WaterFlowKgPerS = answer.Setpoints.WaterFlowKgPerS,
            InletTemperatureC = answer.Setpoints.InletTemperatureC,
            CurveOffsetK = answer.Setpoints.HasCurveOffsetK ? answer.Setpoints.CurveOffsetK : null,
            SgReady = (SgReadyState)answer.Setpoints.SgReady,
            TargetTemperatureC = answer.Setpoints.HasTargetTemperatureC ? answer.Setpoints.TargetTemperatureC : null,
            Shadow = answer.Shadow,
            Mode = (ControlMode)answer.Mode,
            Reason = (DecisionReason)answer.Reason,
            Fallback = (FallbackCause)answer.Fallback,
            Warnings = answer.WarningFlags(),
        };

    /// <summary>The API numbers a single warning by its flag's bit, from one.</summary>
    public static V1.Warning ToMessage(this MeasurementWarnings warning) => (V1.Warning)(int.Log2((int)warning) + 1);

    public static V1.Plan ToMessage(this Plan plan)
    {
        var message = new V1.Plan();
        foreach (var point in plan.Points)
            message.Points.Add(ToPointMessage(point, plan.StartUnixSeconds));
        return message;
    }

    public static Timestamp ToTimestamp(long unixSeconds) => new() { Seconds = unixSeconds };

    /// <summary>One beyond the calendar becomes its first or last second, which no check allows.</summary>
    private static DateTimeOffset TimeOf(Timestamp time)
    {
        var seconds = Math.Clamp(
            time.Seconds,
            DateTimeOffset.MinValue.ToUnixTimeSeconds(),
            DateTimeOffset.MaxValue.ToUnixTimeSeconds()
        );
        return DateTimeOffset.FromUnixTimeSeconds(seconds);
    }

    private static void AddLeftOut(this V1.StepResponse answer, IEnumerable<Violation> values, V1.LeftOutCause cause)
    {
        foreach (var (field, description) in values)
        {
            answer.LeftOut.Add(
                new V1.LeftOut
                {
                    Field = field,
                    Description = description,
                    Cause = cause,
                }
            );
        }
    }

    private static V1.PlanPoint ToPointMessage(PlanPoint point, long planStartUnixSeconds) =>
        new()
        {
            Time = ToTimestamp(planStartUnixSeconds + point.EndSeconds),
            ZoneTemperatureC = Math.Round(point.ZoneTemperatureC, PlanZoneTemperatureDecimals),
            LowerLimitC = Math.Round(point.LowerC, PlanZoneTemperatureDecimals),
            HeatW = Math.Round(point.HeatW, PlanHeatDecimals),
            Setpoints = new V1.Setpoints
            {
                WaterFlowKgPerS = Math.Round(point.WaterFlowKgPerS, PlanFlowDecimals),
                InletTemperatureC = Math.Round(point.InletTemperatureC, PlanInletTemperatureDecimals),
            },
        };

    private static void Set(V1.Measurement message, Signal signal, double value)
    {
        switch (signal)
        {
            case Signal.ZoneTemperature:
                message.ZoneTemperatureC = value;
                break;
            case Signal.OutdoorTemperature:
                message.OutdoorTemperatureC = value;
                break;
            case Signal.WaterFlow:
                message.WaterFlowKgPerS = value;
                break;
            case Signal.InletTemperature:
                message.InletTemperatureC = value;
                break;
            case Signal.OutletTemperature:
                message.OutletTemperatureC = value;
                break;
            case Signal.AirFlow:
                message.AirFlowM3PerS = value;
                break;
            case Signal.AirInletTemperature:
                message.AirInletTemperatureC = value;
                break;
            case Signal.SolarGain:
                message.SolarGainW = value;
                break;
            case Signal.InternalGain:
                message.InternalGainW = value;
                break;
            case Signal.Heat:
                message.HeatW = value;
                break;
            case Signal.Occupancy:
                message.Occupancy = value;
                break;
            case Signal.Electricity:
                message.ElectricityW = value;
                break;
            case >= Signal.Neighbour:
                message.NeighbourTemperatureC.Add(value);
                break;
        }
    }
}
