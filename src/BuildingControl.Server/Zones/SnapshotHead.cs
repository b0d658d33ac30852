using BuildingControl.Core.Storage;

namespace BuildingControl.Server.Zones;

/// <summary>
/// How the snapshot of a zone or a circuit begins: its format, and its settings as the API's message.
/// </summary>
internal static class SnapshotHead
{
    public static void Write(StateArchive archive, int version, byte[] settings)
    {
        var length = settings.Length;
        archive.Value(ref version);
        archive.Value(ref length);
        archive.Values<byte>(settings);
    }

    /// <exception cref="InvalidDataException">It has another format, or is cut short.</exception>
    public static byte[] Read(StateArchive archive, int expectedVersion)
    {
        var version = 0;
        archive.Value(ref version);
        if (version != expectedVersion)
        {
            throw new InvalidDataException(
                $"It has format {version}, and this release reads {expectedVersion}. Use a newer release."
            );
        }

        var length = 0;
        archive.Value(ref length);
        var settings = new byte[Math.Clamp(length, 0, archive.UnreadBytes)];
        archive.Values<byte>(settings);
        return settings;
    }
}
