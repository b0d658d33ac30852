namespace BuildingControl.Formats.TimeSeries;

/// <summary>
/// Each stage of a long log leaves hundreds of megabytes of dead arrays. On a machine with memory to spare the runtime
/// lets them pile up, so the process would hold all stages at once.
/// </summary>
internal static class LargeArrays
{
    private const int LongLogRows = 250_000;

    public static void ReleaseAfter(int rows)
    {
        if (rows > LongLogRows)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }
}
