namespace BuildingControl.Core.Control.Actuation;

/// <summary><c>curve-offset</c>: a source that follows its own heating curve, shifted by an offset.</summary>
internal sealed class CurveOffset : ISourceInput
{
    private const double UsualResolutionK = 1;

    public bool HasOwnCurve => true;

    public SettingScale Scale(ZoneSettings zone) =>
        SettingScale.Multiples(
            zone.MaxCurveOffsetK,
            -zone.MaxCurveOffsetK,
            zone.InletResolutionK > 0 ? zone.InletResolutionK : UsualResolutionK
        );

    public double SettingOf(in Decision answer) => answer.CurveOffsetK ?? 0;

    public SourceCommand Express(double setting, SourceCommand command) => command with { CurveOffsetK = setting };
}
