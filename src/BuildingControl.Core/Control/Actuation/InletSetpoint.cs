namespace BuildingControl.Core.Control.Actuation;

/// <summary>A source that takes the inlet temperature itself.</summary>
internal sealed class InletSetpoint : ISourceInput
{
    /// <summary>A finer change is never worth a write.</summary>
    private const double FinestK = 0.5;

    public static InletSetpoint Instance { get; } = new();

    public bool HasOwnCurve => false;

    public SettingScale Scale(ZoneSettings zone)
    {
        if (zone.InletResolutionK == 0)
            return SettingScale.Down(zone.MaxInletTemperatureC, zone.MinInletTemperatureC, FinestK);

        var stepK = zone.InletResolutionK * Math.Ceiling(FinestK / zone.InletResolutionK);
        return SettingScale.Multiples(zone.MaxInletTemperatureC, zone.MinInletTemperatureC, stepK);
    }

    public double SettingOf(in Decision answer) => answer.InletTemperatureC;

    public SourceCommand Express(double setting, SourceCommand command) => command;
}
