namespace BuildingControl.Core.Decisions;

/// <summary>Decisions and alarms in words.</summary>
internal static class Explanations
{
    /// <summary>The warnings that stay raised until their cause ends, the most urgent first.</summary>
    public static ReadOnlySpan<MeasurementWarnings> Alarms =>
        [
            MeasurementWarnings.Frost,
            MeasurementWarnings.NoHeat,
            MeasurementWarnings.StuckSensor,
            MeasurementWarnings.ValveStuckOpen,
            MeasurementWarnings.Overheated,
            MeasurementWarnings.Underheated,
            MeasurementWarnings.InletIgnored,
        ];

    public static MeasurementWarnings AnyAlarm { get; } = Alarms.ToArray().Aggregate((all, alarm) => all | alarm);

    public static string Of(DecisionReason reason, FallbackCause fallback, MeasurementWarnings warnings, bool isAdvice)
    {
        var text = (isAdvice ? "In shadow mode, this is only advice. " : "") + OfReason(reason);
        if (fallback != FallbackCause.None)
            text += " " + OfFallback(fallback, reason);

        foreach (var alarm in Alarms)
        {
            if (warnings.HasFlag(alarm))
                text += " " + OfAlarm(alarm);
        }

        return text;
    }

    /// <summary>The sentences on what a step was decided without, each after a space.</summary>
    public static string OfGaps(IEnumerable<string> missingSignals, IEnumerable<Violation> leftOut)
    {
        var missing = string.Join(", ", missingSignals);
        var unused = string.Join("; ", leftOut);
        var advice =
            missing == SignalInfo.Of(Signal.ZoneTemperature).Name
                ? "Check its sensor."
                : "Check each sensor, or name one that has been removed in ignored_signals.";
        var onMissing = missing.Length == 0 ? "" : $" Missing: {missing}. {advice}";
        return unused.Length == 0 ? onMissing : $"{onMissing} Left out: {unused}.";
    }

    /// <summary>What is wrong, and what to check.</summary>
    public static string OfAlarm(MeasurementWarnings alarm) =>
        alarm switch
        {
            MeasurementWarnings.Frost =>
                "The zone is below its frost limit: check for an open window or door, a failed source, pump or valve, "
                    + "an override that ignores the limits, and that the sensor is in the room.",
            MeasurementWarnings.Overheated =>
                "The zone is well above its upper limit: check for a valve that does not shut, an override that "
                    + "ignores the limits, strong sun or another heater, and that the sensor is in the room and "
                    + "reports in °C.",
            MeasurementWarnings.ValveStuckOpen =>
                "Water keeps heating the zone although its valve is told to shut: check the valve, its actuator and "
                    + "any bypass, and that the flow or heat meter is this zone's alone.",
            MeasurementWarnings.NoHeat =>
                "Heat is asked for and does not arrive: check the boiler or heat pump, the pump, the valve and the "
                    + "water pressure.",
            MeasurementWarnings.StuckSensor =>
                "The zone or outdoor temperature is stuck, lost or not a room's: check that sensor, its battery, its "
                    + "connection, and that it reports in °C.",
            MeasurementWarnings.Underheated =>
                "The zone stays cold at full output: check for an open window, air in the emitter or a throttled flow, "
                    + "and whether the emitter, the source, heating_curve and max_inlet_temperature_c suffice for this "
                    + "weather. An outdoor sensor that reads too warm does the same.",
            _ => "The water does not have the inlet temperature asked for: check the mixing valve and the source's own "
                + "setting, or set min_inlet_temperature_c and max_inlet_temperature_c to what the source gives.",
        };

    private static string OfFallback(FallbackCause fallback, DecisionReason reason) =>
        fallback switch
        {
            FallbackCause.ModelUntrained => "The thermostat decides while the model is learning.",
            FallbackCause.ModelInaccurate => "The thermostat decides because the model's recent predictions were poor.",
            FallbackCause.ModelUnstable => "The thermostat decides because the model is unstable.",
            FallbackCause.PlanFailed => "The thermostat decides because the solver found no plan.",
            FallbackCause.ComfortMissed => "The thermostat decides because the zone missed its comfort under the MPC.",
            _ when reason == DecisionReason.FollowingWeather =>
                "The zone's temperature sensor seems stuck, or is lost.",
            _ => "The thermostat decides because the temperature sensor seems stuck.",
        };

    private static string OfReason(DecisionReason reason) =>
        reason switch
        {
            DecisionReason.BelowSetpoint => "Heating is on because the zone is below its setpoint.",
            DecisionReason.WarmEnough => "Heating is off because the zone is warm enough.",
            DecisionReason.ZoneEmpty => "Heating is off because nobody is in.",
            DecisionReason.FrostProtection => "Heating is on to keep the zone above its frost limit.",
            DecisionReason.Preheating => "Heating is on so that the zone is warm enough when it is needed.",
            DecisionReason.HoldingComfort =>
                "Heating is on because the zone would otherwise fall below its comfort band.",
            DecisionReason.StoringHeat => "Heating is on to store heat for a colder or dearer time.",
            DecisionReason.Coasting => "Heating is off because the zone is empty and heat can wait.",
            DecisionReason.TooWarm => "Heating is off because the zone has reached its upper limit.",
            DecisionReason.MinimumTime => "The water stays on, or off, until its minimum time has passed.",
            DecisionReason.FollowingWeather => "The zone gets the heat that such weather has needed before.",
            DecisionReason.SourceBlocked => "Heating is off because the utility blocks the heat pump.",
            DecisionReason.TestingEmitter =>
                "The valve is turned for a while, to see whether the emitter is no screed and may get hotter water. "
                    + "Name the emitter to spare the room this test.",
            DecisionReason.SharingWater => "The zone has no valve, and gets the water that runs for others.",
            DecisionReason.SparingValve => "The valve stays as it is, to keep within valve_moves_per_day.",
            _ => "A manual override sets the heating.",
        };
}
