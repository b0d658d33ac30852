namespace BuildingControl.Core.Control.Actuation;

/// <summary>The setting that the plan has chosen for a step, and the inlet that it gives.</summary>
internal readonly record struct HeldInlet(double Setting, double InletC);

/// <summary>
/// Drives a source that cannot take any inlet at any time: it has few settings, or may change only so often. The plan
/// chooses the setting, and a room's safety may overrule that.
/// </summary>
internal sealed class SourceDriver
{
    /// <summary>A setting that is this much hotter than safety asks for is still left as it is.</summary>
    private const double SpareK = 3;

    private readonly ChangeBudget _changes = new();
    private readonly SourceBlocks _blocks = new();

    /// <summary>Whether a zone's source needs this driver. Any other gets each step's inlet as it is wanted.</summary>
    public static bool IsNeeded(ZoneSettings zone, ISourceInput input) =>
        input.HasOwnCurve || zone.InletResolutionK > 0 || zone.InletChangeLimit is not null;

    /// <summary>What a source on its own curve gives in this weather. Any other is limited by its zone alone.</summary>
    public static InletRange Reach(in StepContext now, ISourceInput input)
    {
        if (!input.HasOwnCurve)
            return InletRange.Any;

        var scale = ScaleNow(now, input);
        return new InletRange(InletC(scale.Least, now, input), InletC(scale.Most, now, input));
    }

    public int ChangesLeft(int perDay) => Math.Max(0, _changes.Left(perDay));

    /// <summary>Takes the interval that has ended.</summary>
    public void Observe(in StepContext now, ISourceInput input)
    {
        _changes.Advance(now.Hours);
        if (input.StopsByBlocks)
            _blocks.Observe(now);
    }

    /// <summary>Chooses the setting for what the zones want.</summary>
    public HeldInlet Choose(in StepContext now, ISourceInput input, InletDemand demand, ZoneLearner learner)
    {
        Span<double> wanted = stackalloc double[InletDemand.Cells];
        demand.WantedC.CopyTo(wanted);
        if (input.HasOwnCurve)
            SubtractOwnCurve(wanted, now, learner);

        var scale = ScaleNow(now, input);
        foreach (ref var setting in wanted)
            setting = Math.Clamp(setting, scale.Least, scale.Most);

        var wear = now.Tuning.Wear;
        var scarcity = _changes.Scarcity(now.Zone.InletChangeLimit, lowers: false);
        var price = now.Restarts ? 0 : scarcity * scarcity * wear.InletChangeHours / InletDemand.CellHours;
        var present = PresentIndex(scale, now, input);
        var best = SettingPlanner.Choose(scale, wanted, present, price, wear);
        var mayLower = double.IsFinite(_changes.Scarcity(now.Zone.InletChangeLimit, lowers: true));
        var chosen = scale[mayLower ? best : Math.Max(best, present)];
        return new HeldInlet(chosen, InletC(chosen, now, input));
    }

    /// <summary>
    /// The command for the source. An inlet other than the chosen one is a demand of the supervisor or of a person, and
    /// is met whatever is left of the budget.
    /// </summary>
    public SourceCommand Drive(
        SourceCommand wanted,
        HeldInlet chosen,
        in StepContext now,
        ISourceInput input,
        InletDemand demand
    )
    {
        var setting = wanted.InletC == chosen.InletC ? chosen.Setting : SettingFor(wanted.InletC, chosen, now, input);
        var command = input.Express(setting, wanted with { InletC = InletC(setting, now, input) });
        if (!input.StopsByBlocks || !demand.HasOpenRooms)
            return command;

        // With nothing but the contacts to stop it, the water runs whenever the source is not blocked.
        return _blocks.Blocks(now, wanted.PumpOn, demand.WantsHeatSoon)
            ? command with
            {
                PumpOn = false,
                SgReady = SgReadyState.Blocked,
            }
            : command with
            {
                PumpOn = true,
            };
    }

    /// <summary>Takes note of the answer that is given. Advice wears nothing.</summary>
    public void Commit(in Decision answer, in StepContext now, ISourceInput input)
    {
        if (!answer.Shadow && input.SettingOf(answer) != input.SettingOf(now.Last))
            _changes.Spend();
    }

    public SavedSourceDriver Save() => new() { Changes = _changes.Save(), Blocks = _blocks.Save() };

    public void Load(SavedSourceDriver saved)
    {
        _changes.Load(saved.Changes ?? new());
        _blocks.Load(saved.Blocks ?? new());
    }

    private static double BaseC(in StepContext now, ISourceInput input) =>
        input.HasOwnCurve ? HeatingCurve.Stated(now.Zone.SourceCurve, now.OutdoorC ?? 0) : 0;

    private static double InletC(double setting, in StepContext now, ISourceInput input) =>
        Math.Clamp(BaseC(now, input) + setting, now.Zone.MinInletTemperatureC, now.Zone.MaxInletTemperatureC);

    /// <summary>The settings that do not take the water past the zone's hottest inlet.</summary>
    private static SettingScale ScaleNow(in StepContext now, ISourceInput input) =>
        input.Scale(now.Zone).UpTo(now.Zone.MaxInletTemperatureC - BaseC(now, input));

    private static int PresentIndex(SettingScale scale, in StepContext now, ISourceInput input) =>
        scale.NearestIndex(input.SettingOf(now.Last));

    private static void SubtractOwnCurve(Span<double> wanted, in StepContext now, ZoneLearner learner)
    {
        var stepSeconds = now.Zone.StepSeconds;
        var outlook = learner.LookAhead(now, steps: 1 + (InletDemand.Cells * InletDemand.CellSeconds / stepSeconds));
        ReadOnlySpan<double> outdoorC = outlook[Signal.OutdoorTemperature];
        for (var cell = 0; cell < wanted.Length; cell++)
        {
            var thenC = cell == 0 ? now.OutdoorC ?? 0 : outdoorC[cell * InletDemand.CellSeconds / stepSeconds];
            wanted[cell] -= HeatingCurve.Stated(now.Zone.SourceCurve, thenC);
        }
    }

    /// <summary>The setting for a demanded inlet. The present one stays if it is near enough.</summary>
    private static double SettingFor(double demandedC, HeldInlet chosen, in StepContext now, ISourceInput input)
    {
        var scale = ScaleNow(now, input);
        var demanded = demandedC - BaseC(now, input);
        if (demandedC < chosen.InletC)
            return scale[scale.NearestIndex(demanded)];

        var present = scale[PresentIndex(scale, now, input)];
        var isNearEnough = present > demanded - CommandLimiter.LeastInletMoveK && present <= demanded + SpareK;
        return isNearEnough ? present : scale.AtLeast(demanded);
    }
}
