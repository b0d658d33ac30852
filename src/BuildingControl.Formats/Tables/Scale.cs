namespace BuildingControl.Formats.Tables;

/// <summary>A unit, as what turns a value in it into one in the unit that the program uses.</summary>
internal record Scale(string Name, double Factor, double Offset = 0)
{
    public double Convert(double value) => (value * Factor) + Offset;

    /// <summary>A value of another unit, in this one.</summary>
    public double From(Scale other, double value) => (other.Convert(value) - Offset) / Factor;
}
