using System.Runtime.CompilerServices;

namespace BuildingControl.Core.Signals;

/// <summary>
/// What a zone reports at one time: its temperature now, and the flows, water temperatures and gains of the
/// interval that has just ended. A signal without a sensor stays null.
/// </summary>
public struct Measurement
{
    internal const int MaxNeighbours = 8;
    internal const int SignalCount = (int)Signal.Neighbour + MaxNeighbours;

    private const int MaskBits = 32;

    private Values _values;
    private uint _present; // A mask with one bit for each signal that has a value.

    /// <summary>Air temperature of the zone, °C. The only signal that a zone's first step needs.</summary>
    public double? ZoneTemperatureC
    {
        readonly get => this[Signal.ZoneTemperature];
        set => this[Signal.ZoneTemperature] = value;
    }

    /// <summary>
    /// Says that the zone's sensor is lost. The step then needs no zone temperature and ignores one, and the zone
    /// gets the heat that such weather has needed before.
    /// </summary>
    public bool ZoneSensorLost { readonly get; set; }

    /// <summary>Outdoor air temperature, °C.</summary>
    public double? OutdoorTemperatureC
    {
        readonly get => this[Signal.OutdoorTemperature];
        set => this[Signal.OutdoorTemperature] = value;
    }

    /// <summary>Measured flow of heating water, kg/s.</summary>
    public double? WaterFlowKgPerS
    {
        readonly get => this[Signal.WaterFlow];
        set => this[Signal.WaterFlow] = value;
    }

    /// <summary>Temperature of the water entering the emitter, °C.</summary>
    public double? InletTemperatureC
    {
        readonly get => this[Signal.InletTemperature];
        set => this[Signal.InletTemperature] = value;
    }

    /// <summary>Temperature of the water leaving the emitter, °C.</summary>
    public double? OutletTemperatureC
    {
        readonly get => this[Signal.OutletTemperature];
        set => this[Signal.OutletTemperature] = value;
    }

    /// <summary>Ventilation air flow, m³/s.</summary>
    public double? AirFlowM3PerS
    {
        readonly get => this[Signal.AirFlow];
        set => this[Signal.AirFlow] = value;
    }

    /// <summary>Temperature of the ventilation air, °C. The outdoor temperature stands in for it.</summary>
    public double? AirInletTemperatureC
    {
        readonly get => this[Signal.AirInletTemperature];
        set => this[Signal.AirInletTemperature] = value;
    }

    /// <summary>Solar gain, W, or anything proportional to it.</summary>
    public double? SolarGainW
    {
        readonly get => this[Signal.SolarGain];
        set => this[Signal.SolarGain] = value;
    }

    /// <summary>Heat from people and appliances, W.</summary>
    public double? InternalGainW
    {
        readonly get => this[Signal.InternalGain];
        set => this[Signal.InternalGain] = value;
    }

    /// <summary>Heat delivered, from a heat meter, W.</summary>
    public double? HeatW
    {
        readonly get => this[Signal.Heat];
        set => this[Signal.Heat] = value;
    }

    /// <summary>People present; anything above zero means occupied.</summary>
    public double? Occupancy
    {
        readonly get => this[Signal.Occupancy];
        set => this[Signal.Occupancy] = value;
    }

    /// <summary>What the heat pump and its backup drew, from their meter, W.</summary>
    public double? ElectricityW
    {
        readonly get => this[Signal.Electricity];
        set => this[Signal.Electricity] = value;
    }

    /// <summary>The number of neighbouring zones' temperatures held, 0 to 8.</summary>
    public readonly int NeighbourCount => MaskBits - (int)uint.LeadingZeroCount(_present >> (int)Signal.Neighbour);

    internal readonly SignalSet Signals => new(_present);

    /// <summary>The flow was left out for reading just below zero, as a meter in still water does.</summary>
    internal bool FlowWasBelowZero { readonly get; set; }

    /// <summary>The heat meter's reading, or else what the water signals give, or else null.</summary>
    internal readonly double? DeliveredHeatW =>
        HeatW ?? (WaterFlowKgPerS * Physics.WaterJPerKgK * (InletTemperatureC - OutletTemperatureC));

    internal readonly double AirInletOrOutdoorC =>
        Or(Signal.AirInletTemperature, Or(Signal.OutdoorTemperature, absent: 0));

    internal double? this[Signal signal]
    {
        readonly get => Has(signal) ? _values[(int)signal] : null;
        set
        {
            _values[(int)signal] = value.GetValueOrDefault();
            if (value.HasValue)
                _present |= BitOf(signal);
            else
                _present &= ~BitOf(signal);
        }
    }

    /// <summary>Appends a neighbouring zone's temperature, °C. Keep the order the same at every step.</summary>
    /// <exception cref="InvalidOperationException">There are 8 already.</exception>
    public void AddNeighbourTemperatureC(double temperatureC)
    {
        if (NeighbourCount == MaxNeighbours)
            throw new InvalidOperationException($"A zone has at most {MaxNeighbours} neighbours.");
        this[Signal.Neighbour + NeighbourCount] = temperatureC;
    }

    /// <summary>Takes these signals out, as if they had not been sent.</summary>
    internal void Remove(SignalSet signals)
    {
        _present &= ~signals.Bits;
        FlowWasBelowZero &= !signals.Contains(Signal.WaterFlow);
    }

    internal readonly bool Has(Signal signal) => (_present & BitOf(signal)) != 0;

    internal readonly double Or(Signal signal, double absent) => Has(signal) ? _values[(int)signal] : absent;

    private static uint BitOf(Signal signal) => 1u << (int)signal;

    [InlineArray(SignalCount)]
    private struct Values
    {
        private double _first;
    }
}
