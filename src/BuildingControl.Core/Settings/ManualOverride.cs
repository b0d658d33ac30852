namespace BuildingControl.Core.Settings;

/// <summary>Setpoints that replace the controller's in every step before a time.</summary>
internal readonly record struct ManualOverride(
    double WaterFlowKgPerS,
    double InletTemperatureC,
    long ExpiresUnixSeconds
);
