namespace BuildingControl.Simulation.Results;

/// <summary>One zone at one exchange.</summary>
internal struct ZoneStep
{
    public DateTime LocalTime;

    /// <summary>Whether a run period starts here, so that the interval before it was not under control.</summary>
    public bool StartsPeriod;

    /// <summary>What the simulator reported.</summary>
    public Measurement Truth;

    /// <summary>The zone temperature that the controller was sent, or null if the reading was lost.</summary>
    public double? ReadingC;
    public Comfort Comfort;
    public double SetFlowKgPerS;
    public double SetInletC;

    /// <summary>Unspecified where the service did not answer and the bridge's own thermostat decided.</summary>
    public V1.Mode Mode;
    public V1.Reason Reason;
    public bool IsFallback;

    /// <summary>Whether the command is still that of the warm-up's thermostat.</summary>
    public bool IsWarmUp;
    public double? PricePerKwh;
    public double? PredictedInOneHourC;
}
