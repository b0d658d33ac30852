using System.Buffers;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Storage;

namespace BuildingControl.Core.Zones;

// Saving and restoring. A change to any Transfer method needs a new StateVersion, and a reader for the old one.
public sealed partial class ZoneController
{
    private const int StateVersion = 2;

    /// <summary>Brings back a zone, which then decides exactly as the saved one would have.</summary>
    /// <param name="settings">The settings that it had. They are not part of the state.</param>
    /// <param name="state">What <see cref="Save()"/> returned, in this or any earlier release.</param>
    /// <exception cref="InvalidDataException">The state is damaged, from a newer release, or for other settings.</exception>
    public static ZoneController Restore(ZoneSettings settings, ReadOnlyMemory<byte> state)
    {
        var (zone, archive) = (new ZoneController(settings), new StateArchive(state));
        zone.Transfer(archive);
        return archive.AtEnd ? zone : throw new InvalidDataException("The saved state is longer than a zone's.");
    }

    /// <summary>Everything that the zone has learned and remembers, with a format version.</summary>
    public byte[] Save()
    {
        var output = new ArrayBufferWriter<byte>();
        Transfer(new(output));
        return output.WrittenSpan.ToArray();
    }

    internal void Transfer(StateArchive archive)
    {
        var version = StateVersion;
        archive.Value(ref version);
        if (version is < 1 or > StateVersion)
        {
            throw new InvalidDataException(
                $"The saved state has format {version}, but this release reads up to {StateVersion}. "
                    + "Use a newer release."
            );
        }

        archive.Version = version;
        TransferLearner(archive);
        _chain.Guard.Transfer(archive);
        _cold.Transfer(archive);
        Plan.Transfer(archive);
        archive.Value(ref _override);
        archive.Value(ref _unixSeconds);
        archive.Value(ref _decision);
        if (version > 1)
            _chain.TransferSafeguards(archive);
    }

    private void TransferLearner(StateArchive archive)
    {
        var shape = _learner?.Model.Shape ?? ShapeFor(Settings, -1);
        var (kind, stepSeconds, neighbours, flow) = (
            ModelNames.All.TakeWhile(name => name != shape.Name).Count(),
            shape.StepSeconds,
            shape.NeighbourCount,
            shape.FullFlowKgPerS
        );
        archive.Value(ref kind);
        archive.Value(ref stepSeconds);
        archive.Value(ref neighbours);
        archive.Value(ref flow);
        if (
            ModelNames.All.ElementAtOrDefault(kind) != Settings.ModelName
            || stepSeconds != Settings.StepSeconds
            || neighbours > Signals.Measurement.MaxNeighbours
            || !(flow > 0)
        )
        {
            throw new InvalidDataException("The saved state belongs to a zone with another model or step.");
        }

        if (neighbours < 0)
            return;
        _learner ??= new(new(Settings.ModelName, stepSeconds, neighbours, flow), Settings.Emitter);
        _learner.Transfer(archive, _chain.Screen);
    }
}
