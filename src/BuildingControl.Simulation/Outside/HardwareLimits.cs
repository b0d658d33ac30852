using BuildingControl.Core.Control.Actuation;

namespace BuildingControl.Simulation.Outside;

/// <summary>
/// Holds a user's controller to what a zone's valve and source can do, as the built-in ones are held.
/// </summary>
internal sealed class HardwareLimits(ZoneSetup zone)
{
    /// <summary>A limit may come back rounded to single precision.</summary>
    private const double RoundingShare = 1e-6;

    /// <summary>As for the built-in controllers, no budget holds against a room this far from what is wanted.</summary>
    private const double TooColdK = 0.5;
    private const double TooWarmK = 2.5;

    private readonly ZoneSettings _limits = zone.Settings;
    private readonly ChangeBudget _valveMoves = new();
    private readonly ChangeBudget _inletChanges = new();
    private V1.Setpoints? _last;
    private double _unswitchedMinutes = double.PositiveInfinity;

    /// <summary>The steps in which a command had to wait for a least time or a budget.</summary>
    public int HeldSteps { get; private set; }

    /// <exception cref="InvalidDataException">The hardware can never do that.</exception>
    public V1.Setpoints Apply(V1.ZoneCommand command, double zoneC, V1.ComfortBounds comfort)
    {
        var asked = new V1.Setpoints { WaterFlowKgPerS = FlowKgPerS(command), InletTemperatureC = InletC(command) };
        var given = _last is null ? asked : Hold(asked, _last, zoneC, comfort);
        HeldSteps += given.Equals(asked) ? 0 : 1;
        if (_last is not null)
            Book(given, _last);

        _last = given;
        return given;
    }

    private V1.Setpoints Hold(V1.Setpoints asked, V1.Setpoints last, double zoneC, V1.ComfortBounds comfort)
    {
        var stepHours = (double)_limits.StepSeconds / TimeSpan.SecondsPerHour;
        _valveMoves.Advance(stepHours);
        _inletChanges.Advance(stepHours);
        _unswitchedMinutes += stepHours * TimeSpan.MinutesPerHour;

        var isCold = zoneC < comfort.LowerC - TooColdK;
        var strays = asked.WaterFlowKgPerS > last.WaterFlowKgPerS ? isCold : zoneC > comfort.SetpointC + TooWarmK;
        var hasMove = _limits.ValveMoveLimit is not { } moves || _valveMoves.Left(moves) > 0 || strays;
        var hasChange = _limits.InletChangeLimit is not { } changes || _inletChanges.Left(changes) > 0 || isCold;

        var isUnsafe = zoneC < _limits.FrostLimitC || zoneC >= comfort.UpperC;
        var leastMinutes = last.WaterFlowKgPerS > 0 ? _limits.MinOnMinutes : _limits.MinOffMinutes;
        var isTooSoon = Switches(asked, last) && _unswitchedMinutes + RoundingShare < leastMinutes && !isUnsafe;
        return new V1.Setpoints
        {
            WaterFlowKgPerS = (hasMove && !isTooSoon ? asked : last).WaterFlowKgPerS,
            InletTemperatureC = (hasChange ? asked : last).InletTemperatureC,
        };
    }

    private static bool Switches(V1.Setpoints next, V1.Setpoints last) =>
        next.WaterFlowKgPerS > 0 != last.WaterFlowKgPerS > 0;

    private void Book(V1.Setpoints given, V1.Setpoints last)
    {
        if (Switches(given, last))
            _unswitchedMinutes = 0;
        if (given.WaterFlowKgPerS != last.WaterFlowKgPerS)
            _valveMoves.Spend();
        if (given.InletTemperatureC != last.InletTemperatureC)
            _inletChanges.Spend();
    }

    private double FlowKgPerS(V1.ZoneCommand command)
    {
        if (command is { HasWaterFlowKgPerS: true, WaterFlowKgPerS: 0 })
            return 0;

        var fullKgPerS = _limits.MaxWaterFlowKgPerS;
        var modulates = _limits.Valve == ValveKind.Modulating;
        var leastKgPerS = modulates ? _limits.MinValveOpening * fullKgPerS : fullKgPerS;
        var allowed = modulates
            ? FormattableString.Invariant($"0, or from {leastKgPerS:G6} to {fullKgPerS}")
            : FormattableString.Invariant($"0 or {fullKgPerS}, unless the zone has valve = \"modulating\"");
        double? given = command.HasWaterFlowKgPerS ? command.WaterFlowKgPerS : null;
        return Within(given, leastKgPerS, fullKgPerS) ?? throw Refused("water_flow_kg_per_s", given, allowed);
    }

    /// <summary>A source rounds it to its resolution.</summary>
    private double InletC(V1.ZoneCommand command)
    {
        var (leastC, mostC) = (_limits.MinInletTemperatureC, _limits.MaxInletTemperatureC);
        double? fixedC = zone.Wires.Inlet is null ? mostC : null;
        var given = command.HasInletTemperatureC ? command.InletTemperatureC : fixedC;
        var inletC = Within(given, leastC, mostC)
            ?? throw Refused("inlet_temperature_c", given, FormattableString.Invariant($"from {leastC} to {mostC}"));
        if (_limits.InletResolutionK == 0)
            return inletC;

        var scale = SettingScale.Multiples(mostC, leastC, _limits.InletResolutionK);
        return scale[scale.NearestIndex(inletC)];
    }

    private static double? Within(double? given, double min, double max) =>
        given >= min - (RoundingShare * max) && given <= max + (RoundingShare * max)
            ? Math.Clamp(given.Value, min, max)
            : null;

    private InvalidDataException Refused(string field, double? given, string allowed)
    {
        var what = given is null ? "missing" : FormattableString.Invariant($"{given:G6}");
        return new InvalidDataException($"{field} of zone \"{zone.Name}\" is {what}, but must be {allowed}");
    }
}
