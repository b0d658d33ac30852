namespace BuildingControl.Core.Settings;

/// <summary>Setpoints that replace the controller's in every step before a time.</summary>
/// <param name="WaterFlowKgPerS">The flow.</param>
/// <param name="InletTemperatureC">The inlet.</param>
/// <param name="ExpiresUnixSeconds">That time.</param>
/// <param name="IgnoresLimits">Whether they hold past the frost limit and the upper limit too.</param>
internal readonly record struct ManualOverride(
    double WaterFlowKgPerS,
    double InletTemperatureC,
    long ExpiresUnixSeconds,
    bool IgnoresLimits = false
);
