namespace BuildingControl.Server.Zones;

/// <summary>What a zone's settings do that whoever made them may not have meant.</summary>
internal static class ZoneNotes
{
    private const double HoursPerWeek = 7 * TimeSpan.HoursPerDay;

    /// <summary>The hottest inlet that the next step may ask for.</summary>
    public static double InletLimitC(this ZoneState state)
    {
        var zone = state.Controller;
        var isLimited = state.Circuit?.ProtectsScreed ?? zone.ProtectsScreed;
        return (isLimited ? zone.Settings.ForScreed() : zone.Settings).MaxInletTemperatureC;
    }

    public static double EmptyHoursPerWeek(this ZoneState state) =>
        state.Controller.Schedule.EmptyHoursPerWeek(state.Controller.KnowsPeople);

    public static IEnumerable<string> Notes(this ZoneState state)
    {
        var zone = state.OwnSettings;
        var invariant = CultureInfo.InvariantCulture;
        var emptyHours = state.EmptyHoursPerWeek();
        var unnamedHours = emptyHours - state.Controller.Schedule.EmptyHoursPerWeek(hasOccupancySignal: true);
        var heatsEmptyZone = zone.Controller is ControllerNames.Thermostat or ControllerNames.Steady;
        if (zone.OccupiedOutsideSchedule is null && unnamedHours > 0 && !heatsEmptyZone)
        {
            yield return "A period of the schedule is marked occupied, so the zone is empty in the "
                + string.Create(invariant, $"{unnamedHours:0.#} hours of the week that no period names, ")
                + string.Create(invariant, $"and may then cool to {zone.FrostLimitC} °C. ")
                + "Set occupied_outside_schedule to say what is meant.";
        }

        if (state.InletLimitC() < state.Controller.Settings.MaxInletTemperatureC)
        {
            var whose = state.Controller.ProtectsScreed ? "this zone" : "another zone of its circuit";
            yield return $"The inlet stays at {ZoneLimits.ScreedInletC} °C, under an override too, "
                + $"since {whose} may have a screed. Name the emitter, or set protect_screed to false.";
        }

        if (state.Circuit is { Settings.Shadow: true })
            yield return "Its circuit is in shadow mode, so its answers are only advice, whatever its own shadow says.";
        if (state.Controller is { Settings.Shadow: true, Override: not null })
            yield return "In shadow mode the override only changes the advice, and moves nothing.";

        var hottestPointC = zone.HeatingCurve.Max(point => (double?)point.InletTemperatureC);
        if (hottestPointC > zone.MaxInletTemperatureC)
            yield return "heating_curve is cut off at max_inlet_temperature_c. Raise that for its hotter points.";
        if (hottestPointC < zone.MinInletTemperatureC)
            yield return "heating_curve lies below min_inlet_temperature_c, so the inlet does not follow it.";
        if (zone.OccupiedOutsideSchedule == false && emptyHours == HoursPerWeek && !heatsEmptyZone)
            yield return "The zone is never occupied, and may cool to its frost limit. See occupied_outside_schedule.";
    }
}
