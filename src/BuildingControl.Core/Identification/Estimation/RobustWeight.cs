namespace BuildingControl.Core.Identification.Estimation;

internal static class RobustWeight
{
    private const double HalvingDeviations = 4;

    /// <summary>
    /// Cauchy's weight for an error, which halves at four standard deviations, and bounds the pull of a wild input as
    /// well as of a wild output. The running variance follows a lasting change, but no single error moves it far.
    /// </summary>
    public static double Next(double error, ref double variance, double rate, double floorVariance)
    {
        var halvingSquare = (HalvingDeviations * HalvingDeviations * (variance + floorVariance)) + double.Epsilon;
        var square = double.IsNaN(error) ? double.PositiveInfinity : error * error;
        variance += rate * (Math.Min(square, halvingSquare) - variance);
        return 1 / (1 + (square / halvingSquare));
    }
}
