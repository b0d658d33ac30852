using System.Globalization;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Settings;

/// <summary>The one statement of which settings are allowed, for the API, scenarios and the library alike.</summary>
internal static class SettingsCheck
{
    public const int MaxSchedulePeriods = 100;

    public static List<Violation> FindViolations(ZoneSettings s)
    {
        List<Violation> found = [];
        bool Range(string field, double? value, double min, double max)
        {
            var allowed = value is null || (value >= min && value <= max);
            if (!allowed)
            {
                found.Add(
                    new(
                        field,
                        string.Create(CultureInfo.InvariantCulture, $"is {value:G6}, but must be from {min} to {max}")
                    )
                );
            }

            return allowed;
        }

        void Order(string field, double value, string other, double limit, bool atMost)
        {
            if (atMost ? value > limit : value < limit)
            {
                found.Add(
                    new(
                        field,
                        string.Create(
                            CultureInfo.InvariantCulture,
                            $"is {value:G6}, but must be at {(atMost ? "most" : "least")} {other}, which is {limit:G6}"
                        )
                    )
                );
            }
        }

        if (!ControllerNames.All.Contains(s.Controller))
        {
            found.Add(new("controller", $"must be one of {string.Join(", ", ControllerNames.All)}"));
        }
        else if (s.Model is not null && !ControllerNames.AllowedModels(s.Controller).Contains(s.Model))
        {
            found.Add(
                new(
                    "model",
                    $"must be {string.Join(" or ", ControllerNames.AllowedModels(s.Controller))} under {s.Controller}, or left out"
                )
            );
        }

        if (!Enum.IsDefined(s.Valve))
            found.Add(new("valve", "must be on-off or modulating"));
        if (!Enum.IsDefined(s.Emitter))
            found.Add(new("emitter", "must be one of the kinds of emitter, or left out"));

        Range("step_seconds", s.StepSeconds, 60, 3600);
        Range("comfort_band_k", s.ComfortBandK, 0, 10);
        Range("cold_allowance_kelvin_hours_per_day", s.ColdAllowanceKelvinHoursPerDay, 0, 24);
        Range("max_water_flow_kg_per_s", s.MaxWaterFlowKgPerS, 1e-4, 100);
        Range("min_on_minutes", s.MinOnMinutes, 0, 720);
        Range("min_off_minutes", s.MinOffMinutes, 0, 720);
        if (
            Range("min_inlet_temperature_c", s.MinInletTemperatureC, 5, 100)
            & Range("max_inlet_temperature_c", s.MaxInletTemperatureC, 5, 100)
        )
        {
            Order(
                "min_inlet_temperature_c",
                s.MinInletTemperatureC,
                "max_inlet_temperature_c",
                s.MaxInletTemperatureC,
                atMost: true
            );
        }

        var limitsHold =
            Range("max_zone_temperature_c", s.MaxZoneTemperatureC, 0, 50)
            & Range("frost_limit_c", s.FrostLimitC, -10, 40);
        void Setpoint(string field, double? setpointC)
        {
            if (!Range(field, setpointC, 0, 40) || !limitsHold || setpointC is null)
                return;
            Order(field, setpointC.Value, "max_zone_temperature_c", s.MaxZoneTemperatureC, atMost: true);
            Order(field, setpointC.Value, "frost_limit_c", s.FrostLimitC, atMost: false);
        }

        Setpoint("setpoint_c", s.SetpointC);
        if (s.Schedule.Count > MaxSchedulePeriods)
            found.Add(new("schedule", $"has {s.Schedule.Count} periods, but at most {MaxSchedulePeriods} are allowed"));
        foreach (var (i, period) in s.Schedule.Take(MaxSchedulePeriods).Index())
        {
            Setpoint($"schedule[{i}].setpoint_c", period.SetpointC);
            Range($"schedule[{i}].comfort_band_k", period.ComfortBandK, 0, 10);
            if (!period.Days.All(Enum.IsDefined))
                found.Add(new($"schedule[{i}].days", "must be days of the week"));
        }

        Range("heat_pump.carnot_share", s.HeatPump?.CarnotShare, 0.1, 1);
        Range("paper.comfort_weight", s.Paper.ComfortWeight, 0, 1e12);
        Range("paper.heat_kw_per_k", s.Paper.HeatKwPerK, 0, 1e6);
        Range("paper.pump_kw_per_m3_per_s", s.Paper.PumpKwPerM3PerS, 0, 1e9);
        Range("paper.replan_minutes", s.Paper.ReplanMinutes, 0, 60);
        Range("paper.forgetting", s.Paper.Forgetting, 0.99, 1);
        return found;
    }
}
