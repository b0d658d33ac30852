namespace BuildingControl.Core.Forecasting;

/// <summary>The least and the most of some values. NaN is passed over.</summary>
internal readonly record struct ValueRange(double Least, double Most)
{
    public static ValueRange Empty => new(double.PositiveInfinity, double.NegativeInfinity);

    public bool IsEmpty => Least > Most;

    public ValueRange With(double value) => new(value < Least ? value : Least, value > Most ? value : Most);
}
