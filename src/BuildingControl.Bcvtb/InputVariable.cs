namespace BuildingControl.Bcvtb;

/// <summary>Which kind of object in the model an input writes to.</summary>
public enum InputKind
{
    /// <summary>An <c>ExternalInterface:Schedule</c>.</summary>
    Schedule,

    /// <summary>An <c>ExternalInterface:Actuator</c>.</summary>
    Actuator,

    /// <summary>An <c>ExternalInterface:Variable</c>.</summary>
    Variable,
}

/// <summary>A value that EnergyPlus receives.</summary>
/// <param name="Kind">The kind of object that it writes to.</param>
/// <param name="Name">That object's name.</param>
/// <param name="Line">Its line in the file, or 0.</param>
public sealed record InputVariable(InputKind Kind, string Name, int Line = 0);
