namespace BuildingControl.Core.Identification.Estimation;

internal static class RobustWeight
{
    /// <summary>
    /// Cauchy's weight for an error, which halves at four standard deviations, and bounds the pull of a wild input as
    /// well as of a wild output. The running variance follows a lasting change, but no single error moves it far.
    /// </summary>
    public static double Next(double error, ref double variance, double rate, double floorVariance)
    {
        var limit = (16 * (variance + floorVariance)) + double.Epsilon;
        error = double.IsNaN(error) ? double.PositiveInfinity : error;
        variance += rate * (Math.Min(error * error, limit) - variance);
        return 1 / (1 + (error * error / limit));
    }
}
