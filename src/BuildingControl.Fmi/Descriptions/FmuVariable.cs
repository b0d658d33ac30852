namespace BuildingControl.Fmi.Descriptions;

/// <summary>FMI 3.0's names. FMI 2.0's Real is Float64, and its Integer and Enumeration are Int32.</summary>
internal enum FmuType
{
    Float64,
    Float32,
    Int8,
    UInt8,
    Int16,
    UInt16,
    Int32,
    UInt32,
    Int64,
    UInt64,
    Boolean,
    String,
}

internal enum Causality
{
    Input,
    Output,
    Parameter,

    /// <summary>It can be read, and nothing else.</summary>
    Local,
}

/// <summary>All that the FMU's functions need to reach one value.</summary>
/// <param name="Name">An array's element has its indices from 1, as in <c>y[2]</c>.</param>
/// <param name="Type">How it is stored.</param>
/// <param name="Reference">Its value reference.</param>
/// <param name="Element">Its place in its array, from 0.</param>
/// <param name="Length">That of its array, or 1.</param>
internal sealed record FmuSlot(string Name, FmuType Type, uint Reference, int Element = 0, int Length = 1)
{
    /// <summary>What a variable and its aliases share.</summary>
    public (FmuType, uint, int) Storage() => (Type, Reference, Element);
}

/// <summary>A scalar variable, or one element of an array.</summary>
internal sealed record FmuVariable(FmuSlot Slot, Causality Causality)
{
    public string Name => Slot.Name;

    public bool IsNumeric => Slot.Type != FmuType.String;

    public string Description { get; init; } = "";

    public FmuUnit? Unit { get; init; }

    /// <summary>Whether it takes a value before the start, as parameters and the first values of states do.</summary>
    public bool IsSettable { get; init; }

    public double? Start { get; init; }

    public double? Min { get; init; }

    public double? Max { get; init; }
}
