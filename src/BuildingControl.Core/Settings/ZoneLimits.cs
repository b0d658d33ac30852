namespace BuildingControl.Core.Settings;

/// <summary>The limits that a zone's settings, a model file and a scenario must agree on.</summary>
internal static class ZoneLimits
{
    public const int MinStepSeconds = 60;
    public const int MaxStepSeconds = 3600;

    public const double MinFullFlowKgPerS = 1e-4;
    public const double MaxFullFlowKgPerS = 100;

    public const double MinInletC = 5;
    public const double MaxInletC = 100;
    public const double ScreedInletC = 45;
    public const double MaxSetpointC = 40;

    /// <summary>A heat pump writes each new setting to a flash memory. This many a day last it for 15 years.</summary>
    public const int HeatPumpChangesPerDay = FlashWrites / FlashLifeDays;

    private const int FlashWrites = 100_000;
    private const int FlashLifeDays = 5479;

    /// <summary>A frost limit or a setpoint that never asks for heat, since no zone reads less.</summary>
    public const double NoFrostLimitC = -50;
}
