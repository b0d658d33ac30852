using BuildingControl.Core.Catalogue;
using BuildingControl.Core.Zones;

namespace BuildingControl.Api.Messages;

/// <summary>A heat pump and a circuit's source, from the API's messages, which scenarios fill too.</summary>
internal static class SourceMessages
{
    /// <summary>Adds every mistake to <paramref name="violations"/>, but for those in the zones.</summary>
    public static CircuitSettings ToSettings(this V1.Circuit circuit, List<Violation> violations)
    {
        ZoneMessages.CheckName(circuit.DisplayName, violations);
        var settings = new CircuitSettings(
            circuit.HeatPump?.ToSettings(violations),
            circuit.HasMaxHeatW ? circuit.MaxHeatW : null
        )
        {
            Actuator = circuit.Actuator.Length > 0 ? circuit.Actuator : ZoneSettings.DefaultActuator,
            SourceCurve = ZoneMessages.ToCurve("source_curve", circuit.SourceCurve, violations),
            MaxCurveOffsetK = circuit.HasMaxCurveOffsetK
                ? circuit.MaxCurveOffsetK
                : ZoneSettings.DefaultMaxCurveOffsetK,
            InletChangesPerDay = circuit.HasInletChangesPerDay ? circuit.InletChangesPerDay : null,
            InletResolutionK = circuit.InletResolutionK,
            Shadow = circuit.Shadow,
        };
        violations.AddRange(Registry.FindViolations(settings));
        return settings;
    }

    /// <summary>Adds what cannot be read to <paramref name="violations"/>. The ranges are not checked.</summary>
    public static HeatPump ToSettings(this V1.HeatPump pump, List<Violation> violations)
    {
        List<HeatPumpPoint> points = [];
        foreach (var (i, point) in pump.Points.Take(SourceCheck.MaxPoints + 1).Index())
        {
            if (!point.HasOutdoorTemperatureC)
                violations.Add(new Violation($"heat_pump.points[{i}]", "needs its outdoor_temperature_c"));

            points.Add(
                new HeatPumpPoint
                {
                    OutdoorTemperatureC = point.OutdoorTemperatureC,
                    InletTemperatureC = point.InletTemperatureC,
                    Cop = point.HasCop ? point.Cop : null,
                    CapacityW = point.HasCapacityW ? point.CapacityW : null,
                }
            );
        }

        return new HeatPump
        {
            CarnotShare = pump.WithDefaults().CarnotShare,
            Points = points,
            MinModulation = pump.MinModulation,
            BackupW = pump.BackupW,
            Blocked = ScheduleMessages.ToBlocked(pump.Blocked, violations),
        };
    }

    /// <summary>A copy with the Carnot share stated.</summary>
    public static V1.HeatPump WithDefaults(this V1.HeatPump pump) =>
        new(pump) { CarnotShare = pump.HasCarnotShare ? pump.CarnotShare : new HeatPump().CarnotShare };
}
