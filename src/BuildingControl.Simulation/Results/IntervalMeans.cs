namespace BuildingControl.Simulation.Results;

/// <summary>Joins the simulator's steps into one of the controller's.</summary>
internal sealed class IntervalMeans
{
    private Measurement _sums;
    private double _inletByFlow;
    private double _outletByFlow;
    private int _steps;

    public void Add(in Measurement step)
    {
        for (Signal signal = 0; (int)signal < Measurement.SignalCount; signal++)
            _sums[signal] = _sums.Or(signal, absent: 0) + step[signal];

        _inletByFlow += (step.WaterFlowKgPerS * step.InletTemperatureC) ?? 0;
        _outletByFlow += (step.WaterFlowKgPerS * step.OutletTemperatureC) ?? 0;
        _steps++;
    }

    /// <summary>
    /// The rooms' temperatures of the last step, and the means of all else since the last call. The water's
    /// temperatures go by the flow, so that they give the same heat.
    /// </summary>
    public Measurement Take(in Measurement last)
    {
        var means = last;
        for (var signal = Signal.OutdoorTemperature; signal < Signal.Neighbour && _steps > 1; signal++)
            means[signal] = _sums[signal] / _steps;

        if (_steps > 1 && _sums.WaterFlowKgPerS is > 0 and var flow)
        {
            means.InletTemperatureC = last.InletTemperatureC is null ? null : _inletByFlow / flow;
            means.OutletTemperatureC = last.OutletTemperatureC is null ? null : _outletByFlow / flow;
        }

        _sums = default;
        _inletByFlow = 0;
        _outletByFlow = 0;
        _steps = 0;
        return means;
    }
}
