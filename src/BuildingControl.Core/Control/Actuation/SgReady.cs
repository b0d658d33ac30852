namespace BuildingControl.Core.Control.Actuation;

/// <summary><c>sg-ready</c>: a heat pump whose two contacts leave it on its own curve, boost it, or block it.</summary>
internal sealed class SgReady : ISourceInput
{
    public bool HasOwnCurve => true;

    public bool StopsByBlocks => true;

    public SettingScale Scale(ZoneSettings zone) => new(zone.MaxCurveOffsetK, Step: zone.MaxCurveOffsetK, Count: 2);

    /// <summary>A boost counts as the highest setting, whatever its size.</summary>
    public double SettingOf(in Decision answer) => answer.SgReady == SgReadyState.Boost ? double.MaxValue : 0;

    public SourceCommand Express(double setting, SourceCommand command) =>
        command with
        {
            SgReady = setting > 0 ? SgReadyState.Boost : SgReadyState.Normal,
        };
}
