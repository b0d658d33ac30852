namespace BuildingControl.Simulation.Setups;

/// <summary>Everything that one run needs, read and checked. Immutable, so runs can share it.</summary>
internal sealed record RunSetup(
    RunOptions Options,
    Scenario Scenario,
    IPlant Plant,
    WeatherYear Weather,
    Billing Billing,
    RunCalendar Calendar,
    Wiring Wiring,
    IReadOnlyList<ZoneSetup> Zones,
    IReadOnlyList<string> InputFiles,
    IReadOnlyList<string> Notes
)
{
    public IReadOnlyList<CircuitSetup> Circuits { get; init; } = [];

    /// <summary>The user's own controller, if that is to decide.</summary>
    public OutsideController? Outside { get; init; }

    public Episode Episode { get; } = Episode.Of(Scenario.Episode, Calendar);

    public int ControlStepSeconds => Episode.StepsPerControl * Calendar.StepSeconds;

    /// <summary>The local time from which the KPIs count.</summary>
    public DateTime ScoredFrom => Calendar.LocalTime(period: 0, (double)Episode.FirstScored * Calendar.StepSeconds);

    /// <summary>That of its zones, if it is known.</summary>
    public double? FloorAreaM2 => Scenario.IsBuiltIn ? Zones.Count * BuiltInHouse.StoreyM2 : Scenario.FloorAreaM2;

    /// <summary>What the user asked for, but has no effect.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The prices from a file, or null.</summary>
    public Tariff? Tariff => Billing.Tariff;

    public string Controller => string.Join('+', Zones.Select(z => z.Settings.Controller).Distinct());

    public bool IsUnderOwnControl => Zones[0].Settings.Controller == OwnControl.Name;

    public bool NeedsTrainingRun => Zones.Any(zone => zone.TrainsFirst || NeedsPreview(zone));

    /// <summary>Whether anyone will read forecasts of the zone that only a <c>presence</c> run can give.</summary>
    public bool NeedsPreview(ZoneSetup zone)
    {
        var readsForecasts = Options.IsSteered || Outside is not null || Registry.IsMpc(zone.Settings.Controller);
        return readsForecasts && zone.Knowledge.NeedsPreview(Plant);
    }

    public bool IsInCircuit(int zone) => Circuits.Any(circuit => circuit.Zones.Contains(zone));

    /// <summary>The same building under <c>presence</c>.</summary>
    public RunSetup AsTrainingRun() =>
        this with
        {
            Zones = [.. Zones.Select(UnderPresence)],
            Outside = null,
            Options = Options with { IsSteered = false },
        };

    private static ZoneSetup UnderPresence(ZoneSetup zone)
    {
        var message = zone.Message.Clone();
        message.Controller = ControllerNames.Presence;
        message.Model = "";
        var settings = zone.Settings with { Controller = ControllerNames.Presence, Model = null };
        return zone with { Message = message, Settings = settings, StartModel = null, TrainsFirst = false };
    }
}
