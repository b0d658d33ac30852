using BuildingControl.Core.Identification.Sources;

namespace BuildingControl.Core.Planning.Economic;

/// <summary>Where a zone's heat comes from. The default is a boiler of its own, with no limit.</summary>
/// <param name="Pump">The heat pump, if there is one.</param>
/// <param name="Cop">What its meters have shown.</param>
/// <param name="Peers">The other zones of its circuit, if it has one.</param>
internal readonly record struct HeatSource(HeatPumpMap? Pump, CopCorrection? Cop = null, Peers? Peers = null)
{
    /// <summary>
    /// Whether no sensor shows the zone's heat or flow. Its watts are then on the scale of a guess, and cannot be held
    /// against those of a data sheet.
    /// </summary>
    public bool HeatIsGuessed { get; init; }

    /// <summary>The share of each time of day in which it has heated a tank or defrosted, if it ever has.</summary>
    public Profile? UsualPauses { get; init; }

    /// <summary>Whether it did so in the interval that has ended.</summary>
    public bool WasPaused { get; init; }

    /// <summary>Whether that interval began with a pause, and so had less water than was asked for.</summary>
    public bool HasResumed { get; init; }

    /// <summary>Whether a room that cannot shut its water out is too warm, so that no zone may store heat.</summary>
    public bool Overheats { get; init; }

    /// <summary>The share of these steps in which it is expected not to pause.</summary>
    public double RunningShare(ReadOnlySpan<int> secondsOfWeek)
    {
        const double LeastShare = 0.1;
        if (UsualPauses is null)
            return 1;

        var pausedSteps = 0.0;
        foreach (var secondOfWeek in secondsOfWeek)
            pausedSteps += UsualPauses.At(secondOfWeek, unseen: 0);
        return Math.Max(LeastShare, 1 - (pausedSteps / secondsOfWeek.Length));
    }

    public bool IsBlocked(int secondOfWeek) => Pump?.IsBlocked(secondOfWeek) == true;

    /// <summary>The energy bought for each unit of heat, without backup and circulation.</summary>
    public double EnergyPerHeat(double inletC, double outdoorC) =>
        Pump is null ? 1 : (Cop?.Factor(inletC - outdoorC) ?? 1) / Pump.Cop(inletC, outdoorC);

    /// <summary>The most heat for all its zones. It is infinite where no limit is known.</summary>
    public double CapacityW(double inletC, double outdoorC, bool withBackup)
    {
        var ofPumpW =
            Pump is null || HeatIsGuessed
                ? double.PositiveInfinity
                : Pump.CapacityW(inletC, outdoorC) + (withBackup ? Pump.BackupW : 0);
        return Math.Min(ofPumpW, Peers?.MaxHeatW ?? double.PositiveInfinity);
    }

    /// <summary>The heat that a zone gets even while all others want theirs.</summary>
    public double AssuredW(double inletC, double outdoorC) =>
        CapacityW(inletC, outdoorC, withBackup: false) * (Peers?.Entitlement ?? 1);
}
