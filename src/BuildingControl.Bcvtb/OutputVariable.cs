namespace BuildingControl.Bcvtb;

/// <summary>A value that EnergyPlus sends.</summary>
/// <param name="Key">The object that it belongs to, such as a zone: the attribute <c>name</c>.</param>
/// <param name="Variable">The output variable: the attribute <c>type</c>.</param>
/// <param name="Line">Its line in the file, or 0.</param>
public sealed record OutputVariable(string Key, string Variable, int Line = 0)
{
    /// <summary>As scenarios write it: <c>Key:Variable</c>.</summary>
    internal string FullName => $"{Key}:{Variable}";
}
