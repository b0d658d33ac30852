using System.Diagnostics;

namespace BuildingControl.Benchmarks;

/// <summary>The least that any durable answer must wait on this disk: one page, written and flushed.</summary>
internal static class BareDisk
{
    private const int PageBytes = 4096;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(5);

    /// <summary>Each wait counts from when its write was due, as a step's does. In milliseconds, sorted.</summary>
    public static double[] Waits(string path, TimeSpan duration)
    {
        using var file = File.OpenHandle(path, FileMode.Create, FileAccess.Write);
        var page = new byte[PageBytes];
        var watch = Stopwatch.StartNew();
        List<double> waitsMs = [];
        for (var due = TimeSpan.Zero; due < duration; due += Pause)
        {
            while (watch.Elapsed < due)
                Thread.Sleep(millisecondsTimeout: 1);

            RandomAccess.Write(file, page, fileOffset: 0);
            RandomAccess.FlushToDisk(file);
            waitsMs.Add((watch.Elapsed - due).TotalMilliseconds);
        }

        return [.. waitsMs.Order()];
    }
}
