namespace BuildingControl.Core.Control.Actuation;

/// <summary>
/// Chooses when a source's setting changes. By dynamic programming it finds the settings for the coming hours that
/// follow the wanted ones best, where each change has a price, and takes the first.
/// </summary>
internal static class SettingPlanner
{
    /// <summary>The index of the setting to have now.</summary>
    /// <param name="scale">The settings that the source takes.</param>
    /// <param name="wanted">The setting that each cell wants, or NaN where any will do.</param>
    /// <param name="present">The index of the setting that it has.</param>
    /// <param name="changePrice">In the unit of <see cref="Miss"/>. It may be infinite.</param>
    /// <param name="tuning">The weights.</param>
    public static int Choose(
        SettingScale scale,
        ReadOnlySpan<double> wanted,
        int present,
        double changePrice,
        WearTuning tuning
    )
    {
        // The least cost from a cell on, for each setting that the cell may have.
        Span<double> costs = stackalloc double[scale.Count];
        var least = scale.Least;
        var best = present;
        for (var cell = wanted.Length - 1; cell >= 0; cell--)
        {
            var afterChange = costs[best] + changePrice;
            for (var i = 0; i < costs.Length; i++)
            {
                var miss = Miss(least + (i * scale.Step), wanted[cell], tuning);
                costs[i] = miss + double.MinNative(costs[i], afterChange);
            }

            for (var i = 0; i < costs.Length; i++)
                best = costs[i] < costs[best] ? i : best;
        }

        return costs[best] + changePrice < costs[present] ? best : present;
    }

    /// <summary>What a cell costs: the weighted square of the kelvins by which its setting is off.</summary>
    public static double Miss(double setting, double wanted, WearTuning tuning)
    {
        if (double.IsNaN(wanted))
            return 0;

        var tooCoolK = wanted - setting;
        return tooCoolK * tooCoolK * (tooCoolK > 0 ? 1 : tuning.TooHotWeight);
    }
}
