using BuildingControl.Core.Decisions;
using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Kpis;
using BuildingControl.Core.Planning;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;
using Google.Protobuf.WellKnownTypes;

namespace BuildingControl.Api.Messages;

/// <summary>Steps and their answers, between the core's types and the API's. The enums share their numbers.</summary>
internal static class StepMessages
{
    /// <summary>Neighbours past the limit are left out; check their number first.</summary>
    public static Measurement ToCore(this V1.Measurement m)
    {
        var core = new Measurement
        {
            ZoneTemperatureC = m.HasZoneTemperatureC && !m.ZoneSensorLost ? m.ZoneTemperatureC : null,
            ZoneSensorLost = m.ZoneSensorLost,
            OutdoorTemperatureC = m.HasOutdoorTemperatureC ? m.OutdoorTemperatureC : null,
            WaterFlowKgPerS = m.HasWaterFlowKgPerS ? m.WaterFlowKgPerS : null,
            InletTemperatureC = m.HasInletTemperatureC ? m.InletTemperatureC : null,
            OutletTemperatureC = m.HasOutletTemperatureC ? m.OutletTemperatureC : null,
            AirFlowM3PerS = m.HasAirFlowM3PerS ? m.AirFlowM3PerS : null,
            AirInletTemperatureC = m.HasAirInletTemperatureC ? m.AirInletTemperatureC : null,
            SolarGainW = m.HasSolarGainW ? m.SolarGainW : null,
            InternalGainW = m.HasInternalGainW ? m.InternalGainW : null,
            HeatW = m.HasHeatW ? m.HeatW : null,
            Occupancy = m.HasOccupancy ? m.Occupancy : null,
        };
        for (var j = 0; j < Math.Min(m.NeighbourTemperatureC.Count, Measurement.MaxNeighbours); j++)
            core.AddNeighbourTemperatureC(m.NeighbourTemperatureC[j]);
        return core;
    }

    public static V1.Measurement ToMessage(this in Measurement m)
    {
        var message = new V1.Measurement { ZoneSensorLost = m.ZoneSensorLost };
        for (Signal signal = 0; (int)signal < Measurement.SignalCount; signal++)
        {
            if (m[signal] is { } value)
                Set(message, signal, value);
        }

        return message;
    }

    public static Forecast ToCore(this V1.Forecast f) =>
        new()
        {
            IntervalSeconds = f.IntervalSeconds,
            OutdoorTemperatureC = f.OutdoorTemperatureC,
            SolarGainW = f.SolarGainW,
            InternalGainW = f.InternalGainW,
            AirFlowM3PerS = f.AirFlowM3PerS,
            Occupancy = f.Occupancy,
            PricePerKwh = f.PricePerKwh,
        };

    public static V1.StepResponse ToMessage(this in Decision decision)
    {
        var answer = new V1.StepResponse
        {
            Setpoints = new()
            {
                WaterFlowKgPerS = decision.WaterFlowKgPerS,
                InletTemperatureC = decision.InletTemperatureC,
            },
            Mode = (V1.Mode)decision.Mode,
            Reason = (V1.Reason)decision.Reason,
            Fallback = (V1.Fallback)decision.Fallback,
            Explanation = decision.Explanation,
        };
        for (var bit = 0; (int)decision.Warnings >> bit != 0; bit++)
        {
            if ((((int)decision.Warnings >> bit) & 1) != 0)
                answer.Warnings.Add((V1.Warning)(bit + 1));
        }

        return answer;
    }

    /// <summary>Stored answers leave the explanation out, since it follows from the reason.</summary>
    public static string Explain(this V1.StepResponse answer) =>
        Explanations.Of((DecisionReason)answer.Reason, (FallbackCause)answer.Fallback, answer.WarningFlags());

    public static MeasurementWarnings WarningFlags(this V1.StepResponse answer)
    {
        var flags = MeasurementWarnings.None;
        for (var i = 0; i < answer.Warnings.Count; i++)
            flags |= (MeasurementWarnings)(1 << ((int)answer.Warnings[i] - 1));
        return flags;
    }

    /// <summary>The API numbers a single warning by its flag's bit, from one.</summary>
    public static V1.Warning ToMessage(this MeasurementWarnings warning) => (V1.Warning)(int.Log2((int)warning) + 1);

    public static V1.Plan ToMessage(this Plan plan)
    {
        var message = new V1.Plan();
        foreach (var point in plan.Points)
        {
            message.Points.Add(
                new V1.PlanPoint
                {
                    Time = new() { Seconds = plan.StartUnixSeconds + point.EndSeconds },
                    ZoneTemperatureC = Math.Round(point.ZoneTemperatureC, 3),
                    LowerLimitC = Math.Round(point.LowerC, 3),
                    HeatW = Math.Round(point.HeatW, 1),
                    Setpoints = new()
                    {
                        WaterFlowKgPerS = Math.Round(point.WaterFlowKgPerS, 6),
                        InletTemperatureC = Math.Round(point.InletTemperatureC, 2),
                    },
                }
            );
        }

        return message;
    }

    public static V1.Kpis ToMessage(this in KpiTotals k)
    {
        var message = new V1.Kpis
        {
            Steps = k.Steps,
            ComfortMseK2 = k.ComfortMseK2,
            ColdKelvinHours = k.ColdKelvinHours,
            WarmKelvinHours = k.WarmKelvinHours,
            HeatKwh = k.HeatKwh,
            PumpKwh = k.PumpKwh,
            PumpStarts = k.PumpStarts,
            FallbackSteps = k.FallbackSteps,
            BoughtKwh = k.BoughtKwh,
        };
        if (k.PricedSteps > 0)
            message.EnergyCost = k.EnergyCost;
        return message;
    }

    public static Timestamp ToTimestamp(long unixSeconds) => new() { Seconds = unixSeconds };

    private static void Set(V1.Measurement m, Signal signal, double value)
    {
        if (signal >= Signal.Neighbour)
        {
            m.NeighbourTemperatureC.Add(value);
            return;
        }

        _ = signal switch
        {
            Signal.ZoneTemperature => m.ZoneTemperatureC = value,
            Signal.OutdoorTemperature => m.OutdoorTemperatureC = value,
            Signal.WaterFlow => m.WaterFlowKgPerS = value,
            Signal.InletTemperature => m.InletTemperatureC = value,
            Signal.OutletTemperature => m.OutletTemperatureC = value,
            Signal.AirFlow => m.AirFlowM3PerS = value,
            Signal.AirInletTemperature => m.AirInletTemperatureC = value,
            Signal.SolarGain => m.SolarGainW = value,
            Signal.InternalGain => m.InternalGainW = value,
            Signal.Heat => m.HeatW = value,
            _ => m.Occupancy = value,
        };
    }
}
