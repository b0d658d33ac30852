using BuildingControl.Core.Circuits;
using BuildingControl.Core.Kpis;

namespace BuildingControl.Core.Savings;

/// <summary>
/// Estimates what a zone or a circuit has saved, or could save. It works on copies, so the zones may go on stepping
/// meanwhile. A past is a list of steps, each with an entry for every zone.
/// </summary>
internal sealed class SavingEstimator
{
    /// <summary>A replay needs this long to find the warmth that its control would have left in the mass.</summary>
    public const long RunInSeconds = 7 * TimeSpan.SecondsPerDay;

    /// <summary>Over less than a week, working days or a weekend would be missing.</summary>
    public const int LeastPotentialDays = 7;

    /// <summary>A week's last step may be missing.</summary>
    private const long LeastPotentialSeconds = (LeastPotentialDays * TimeSpan.SecondsPerDay) - TimeSpan.SecondsPerHour;

    /// <summary>The rooms' mean temperature under <c>mpc</c> is known to within this.</summary>
    private const double UncertainK = 0.9;

    /// <summary>A range reaches at least this far beyond both replays.</summary>
    private const double LeastMarginShare = 0.02;

    /// <summary>A wider range says nothing.</summary>
    private const double MostUncertainty = 0.5;

    /// <summary>A replay that leaves each room this much colder has not found how to heat it.</summary>
    private const double MostColderKelvinHoursPerDay = 3;

    /// <summary>A replay of this many takes about two seconds.</summary>
    private const int MostReplayedZoneSteps = 50_000;

    private const int MostPotentialWeeks = 4;

    private readonly ZoneController[] _zones;
    private readonly CircuitController? _circuit;
    private readonly double? _copRatio;

    /// <summary>For a zone. In a circuit, the other zones stay as they were recorded.</summary>
    public SavingEstimator(ZoneController zone, CircuitController? itsCircuit = null)
    {
        _zones = [zone.Copy()];
        _copRatio = (itsCircuit?.Cop ?? zone.Learner?.Cop)?.CopRatio;
    }

    /// <summary>For a whole circuit.</summary>
    public SavingEstimator(CircuitController circuit)
    {
        _zones = [.. circuit.Zones.Select(zone => zone.Copy())];
        _circuit = new CircuitController(circuit.Settings, _zones);
        _circuit.Load(circuit.Save());
        _copRatio = circuit.Cop.CopRatio;
    }

    private delegate Fabric Assumption(LagModel model, EnergySignature signature);

    /// <summary>How many of the latest steps a potential is worth replaying: fewer weeks for more zones.</summary>
    public int MostPotentialSteps
    {
        get
        {
            var weekSteps = WeekClock.WeekSeconds / _zones[0].Settings.StepSeconds;
            return weekSteps * Math.Clamp(MostReplayedZoneSteps / (weekSteps * _zones.Length), 1, MostPotentialWeeks);
        }
    }

    /// <summary>The first zone that allows no estimate, and why not as a sentence, or null.</summary>
    public (int Zone, string Cause)? FindObstacle()
    {
        foreach (var (i, zone) in _zones.Index())
        {
            if (RoomTwin.FindObstacle(zone) is { } cause)
                return (i, cause);
        }

        return null;
    }

    /// <summary>Runs thermostats over the past. There must be no obstacle.</summary>
    /// <param name="past">It is read more than once.</param>
    /// <param name="fromUnixSeconds">Earlier steps, and those in shadow mode, only lead up to those that count.</param>
    public Counterfactual ReplayThermostats(IEnumerable<RecordedStep[]> past, long fromUnixSeconds = long.MinValue)
    {
        var input = Registry.CreateActuator(_zones[0].Settings.Actuator).Input;
        var replay = Begin(new ReplayedThermostats(input), Signatures(past), Fabric.Likely);
        foreach (var steps in past)
            replay.Add(steps, counts: steps[0].UnixSeconds >= fromUnixSeconds && !steps[0].Answer.Shadow);
        return replay;
    }

    /// <summary>
    /// Runs <c>mpc</c> over a past in shadow mode twice: on the likeliest building, and on the lightest that fits.
    /// There must be no obstacle.
    /// </summary>
    public Potential FindPotential(IReadOnlyList<RecordedStep[]> past)
    {
        if (FindGap(past) is { } gap)
            return new Potential { Withheld = gap };

        var signatures = Signatures(past);
        var lossWPerK = Enumerable.Range(0, _zones.Length).Sum(i => FabricOf(i, signatures, Fabric.Likely).LossWPerK);
        var sharePerK = lossWPerK / signatures.Sum(signature => signature.HeatW);
        if (UncertainK * sharePerK is not (> 0 and <= MostUncertainty))
            return new Potential { Withheld = "Too little heat was needed to tell. Wait for colder weather." };

        var likely = ReplayMpc(past, signatures, Fabric.Likely);
        if (FindFailure(likely) is { } failure)
            return new Potential { Withheld = failure };

        // A lighter building only matters where it saves more. Elsewhere it just magnifies the old control's swings.
        var light = ReplayMpc(past, signatures, Fabric.Light);
        var hopeful = light.Replayed.HeatKwh < likely.Replayed.HeatKwh ? light : likely;
        var recorded = likely.Recorded;
        var underMpc = Between(likely.Replayed, hopeful.Replayed);
        var halfSpread = (underMpc.HeatKwh - hopeful.Replayed.HeatKwh) / recorded.HeatKwh;
        return new Potential
        {
            HeatShare = 1 - (underMpc.HeatKwh / recorded.HeatKwh),
            Uncertainty = Math.Max(UncertainK * sharePerK, halfSpread + LeastMarginShare),
            BoughtShare = 1 - (underMpc.BoughtKwh / recorded.BoughtKwh),
            CostShare = recorded.EnergyCost > 0 ? 1 - (underMpc.EnergyCost / recorded.EnergyCost) : null,
            Recorded = recorded,
            UnderMpc = underMpc,
            HeatIsMeasured = likely.HeatIsMeasured,
        };
    }

    /// <summary>The first one's comfort, with the mean of both energies.</summary>
    private static KpiTotals Between(KpiTotals first, KpiTotals second) =>
        first with
        {
            HeatKwh = (first.HeatKwh + second.HeatKwh) / 2,
            BoughtKwh = (first.BoughtKwh + second.BoughtKwh) / 2,
            EnergyCost = (first.EnergyCost + second.EnergyCost) / 2,
        };

    /// <summary>A flow alone does not, since the other control may have changed the inlet in any way.</summary>
    private static bool ShowsHeat(in Measurement sent, ZoneSettings zone) =>
        sent.Has(Signal.Heat) || (sent.Has(Signal.InletTemperature) && OtherControl.Shows(sent, zone));

    /// <summary>What a past in shadow mode lacks for a potential, as a sentence, or null.</summary>
    public string? FindGap(IReadOnlyList<RecordedStep[]> past)
    {
        if ((long)past.Count * _zones[0].Settings.StepSeconds < LeastPotentialSeconds)
            return $"It takes at least {LeastPotentialDays} days of steps in shadow mode.";

        // Some plants report no inlet while their water stands still.
        var showsHeat = _zones
            .Index()
            .All(zone => past.Any(steps => ShowsHeat(steps[zone.Index].Sent, zone.Item.Settings)));
        return showsHeat
            ? null
            : "Nothing shows how much heat the present control gives. Send heat_w, or the flow and the inlet.";
    }

    private string? FindFailure(Counterfactual replay)
    {
        if (replay.CountedSeconds < LeastPotentialSeconds)
            return $"It takes at least {LeastPotentialDays} days of steps in shadow mode, without their gaps.";

        var roomDays = (double)_zones.Length * replay.CountedSeconds / TimeSpan.SecondsPerDay;
        var colderKelvinHours = replay.Replayed.ColdKelvinHours - replay.Recorded.ColdKelvinHours;
        return colderKelvinHours > MostColderKelvinHoursPerDay * roomDays
            ? "On the model, mpc cannot keep the rooms warm. Name the emitter, and check that "
                + "max_inlet_temperature_c and max_water_flow_kg_per_s allow what the present control uses."
            : null;
    }

    private EnergySignature[] Signatures(IEnumerable<RecordedStep[]> past)
    {
        var twins = Array.ConvertAll(_zones, zone => new RoomTwin(zone, fabric: default));
        var signatures = new EnergySignature[twins.Length];
        RecordedStep[]? before = null;
        foreach (var steps in past)
        {
            for (var i = 0; i < twins.Length; i++)
            {
                var heatW = twins[i].Follow(steps[i], (before ?? steps)[i].Answer);
                if (steps[i].Sent.OutdoorTemperatureC is { } outdoorC)
                    signatures[i] = signatures[i].With(heatW, liftK: twins[i].Recorded.ZoneC - outdoorC);
            }

            before = steps;
        }

        return [.. signatures.Zip(twins, (signature, twin) => signature with { Thermostat = twin.Thermostat })];
    }

    private Fabric FabricOf(int zone, EnergySignature[] signatures, Assumption assume) =>
        assume((LagModel)_zones[zone].Learner!.Model, signatures[zone]);

    private Counterfactual Begin(IReplayedControl control, EnergySignature[] signatures, Assumption assume) =>
        new(
            _zones.Select((zone, i) => new RoomTwin(zone, FabricOf(i, signatures, assume), signatures[i].Thermostat)),
            control,
            _copRatio,
            _circuit?.Settings.MaxHeatW
        );

    private Counterfactual ReplayMpc(
        IReadOnlyList<RecordedStep[]> past,
        EnergySignature[] signatures,
        Assumption assume
    )
    {
        var replay = Begin(new ReplayedMpc(_zones, _circuit, past.Select(steps => steps[0])), signatures, assume);
        foreach (var steps in past)
            replay.Add(steps);
        return replay;
    }
}
