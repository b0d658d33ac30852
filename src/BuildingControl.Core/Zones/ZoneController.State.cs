using System.Buffers;
using BuildingControl.Core.Control.Learning;
using BuildingControl.Core.Identification.Estimation;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Storage;

namespace BuildingControl.Core.Zones;

// Saving and restoring. A change to any Transfer method needs a new StateVersion, and a reader for the old one.
public sealed partial class ZoneController
{
    private const int StateVersion = 3;

    /// <summary>Saved as the neighbour count of a zone that has no learner yet.</summary>
    private const int NoLearner = -1;

    /// <summary>Brings back a zone, which then decides exactly as the saved one would have.</summary>
    /// <param name="settings">The settings that it had. They are not part of the state.</param>
    /// <param name="state">What <see cref="Save()"/> returned, in this or any earlier release.</param>
    /// <exception cref="InvalidDataException">
    /// The state is damaged, from a newer release, or for other settings.
    /// </exception>
    public static ZoneController Restore(ZoneSettings settings, ReadOnlyMemory<byte> state)
    {
        var zone = new ZoneController(settings);
        var archive = new StateArchive(state);
        zone.Transfer(archive);
        if (!archive.AtEnd)
            throw new InvalidDataException("The saved state is longer than a zone's.");

        return zone;
    }

    /// <summary>Everything that the zone has learned and remembers, with a format version.</summary>
    public byte[] Save()
    {
        var output = new ArrayBufferWriter<byte>();
        Transfer(new StateArchive(output));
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

        if (version < 3)
            return;

        _setbacks.Transfer(archive);
        _start.Transfer(archive);
        _trim.Transfer(archive);
    }

    private void TransferLearner(StateArchive archive)
    {
        var shape = _learner?.Model.Shape ?? ShapeFor(Settings, neighbourCount: NoLearner);
        var modelIndex = IndexOfModel(shape.Name);
        var stepSeconds = shape.StepSeconds;
        var neighbourCount = shape.NeighbourCount;
        var fullFlowKgPerS = shape.FullFlowKgPerS;
        archive.Value(ref modelIndex);
        archive.Value(ref stepSeconds);
        archive.Value(ref neighbourCount);
        archive.Value(ref fullFlowKgPerS);

        var modelName = ModelNames.All.ElementAtOrDefault(modelIndex);
        var fitsSettings = modelName == Settings.ModelName && stepSeconds == Settings.StepSeconds;
        var isPossible = neighbourCount <= Measurement.MaxNeighbours && fullFlowKgPerS > 0;
        if (!fitsSettings || !isPossible)
            throw new InvalidDataException("The saved state belongs to a zone with another model or step.");

        if (neighbourCount <= NoLearner)
            return;

        var savedShape = new ModelShape(Settings.ModelName, stepSeconds, neighbourCount, fullFlowKgPerS);
        _learner ??= new ZoneLearner(savedShape, Settings.Emitter);
        _learner.Transfer(archive, _chain.Screen);
    }

    private static int IndexOfModel(string modelName) => ModelNames.All.TakeWhile(name => name != modelName).Count();
}
