using BuildingControl.Core.Storage;

namespace BuildingControl.Core.Signals;

internal static class SignalArchive
{
    /// <summary>Saves or restores one value for each signal. Formats 1 and 2 have none for the electricity.</summary>
    public static void BySignal<T>(this StateArchive archive, Span<T> values)
        where T : unmanaged
    {
        archive.Values(values[..(int)Signal.Electricity]);
        if (archive.Version > 2)
            archive.Value(ref values[(int)Signal.Electricity]);

        archive.Values(values[(int)Signal.Neighbour..]);
    }
}
