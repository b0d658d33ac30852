using BuildingControl.Core.Import;

namespace BuildingControl.Core.Zones;

// Saving and restoring. A new field goes into state.proto, and needs no new StateVersion.
public sealed partial class ZoneController
{
    private const int StateVersion = 4;

    private UnknownFields _unknownFields;

    /// <summary>Brings back a zone, which then decides exactly as the saved one would have.</summary>
    /// <param name="settings">The settings that it had. They are not part of the state.</param>
    /// <param name="state">What <see cref="Save()"/> returned, in this or any earlier release.</param>
    /// <exception cref="InvalidDataException">
    /// The state is damaged, in a newer format, or for other settings.
    /// </exception>
    public static ZoneController Restore(ZoneSettings settings, ReadOnlyMemory<byte> state)
    {
        var zone = new ZoneController(settings);
        var saved = SavedFormat.Read(state, StateVersion, PositionalImporter.ReadZone);
        zone.Load(saved);
        zone._unknownFields = UnknownFields.TakeFrom(saved);
        return zone;
    }

    /// <summary>Everything that the zone has learned and remembers, with a format version.</summary>
    public byte[] Save() => SavedFormat.Write(StateVersion, _unknownFields.AddTo(ToSaved()));

    /// <summary>Another zone that decides exactly as this one would.</summary>
    internal ZoneController Copy()
    {
        var copy = new ZoneController(Settings);
        copy.Load(ToSaved());
        return copy;
    }

    internal SavedZoneController ToSaved() =>
        new()
        {
            UnixSeconds = _unixSeconds,
            Decision = _decision.Save(),
            ManualOverride = _override.Save(),
            Shape = SaveShape(),
            Learner = _learner?.Save(),
            Chain = _chain.Save(),
            Cold = _parts.Cold.Save(),
            Start = _parts.Start.Save(),
            Trim = _parts.Trim.Save(),
            Forecast = _forecast.Save(),

            IsLimitedForScreed = _isLimitedForScreed,
        };

    /// <exception cref="InvalidDataException">It is damaged, or for other settings.</exception>
    internal void Load(SavedZoneController saved)
    {
        var shape = ShapeOf(saved.Shape ?? new());
        if (saved.Learner is { } learned)
        {
            _learner = NewLearner(shape);
            _learner.Load(learned);
        }

        _unixSeconds = saved.UnixSeconds;
        _decision = Decision.Of(saved.Decision ?? new());
        if (saved.ManualOverride is { } manual)
            _override.Load(manual);

        // The override has taken what is unknown in it.
        saved.ManualOverride = null;
        _chain.Load(saved.Chain ?? new());
        _parts.Cold.Load(saved.Cold ?? new());
        _parts.Start.Load(saved.Start ?? new());
        _parts.Trim.Load(saved.Trim ?? new());
        _forecast.Load(saved.Forecast ?? new());

        _isLimitedForScreed = saved.IsLimitedForScreed;
        Adopt(Settings);
    }

    private SavedModelShape SaveShape()
    {
        var shape = _learner?.Model.Shape ?? ShapeFor(Settings, neighbourCount: 0);
        return new SavedModelShape
        {
            Name = shape.Name,
            StepSeconds = shape.StepSeconds,
            NeighbourCount = shape.NeighbourCount,
            FullFlowKgPerS = shape.FullFlowKgPerS,
        };
    }

    private ModelShape ShapeOf(SavedModelShape saved)
    {
        var fitsSettings = saved.Name == Settings.ModelName && saved.StepSeconds == Settings.StepSeconds;
        var isPossible = saved is { NeighbourCount: >= 0 and <= Measurement.MaxNeighbours, FullFlowKgPerS: > 0 };
        if (!fitsSettings || !isPossible)
            throw new InvalidDataException("The saved state belongs to a zone with another model or step.");

        return new ModelShape(Settings.ModelName, saved.StepSeconds, saved.NeighbourCount, saved.FullFlowKgPerS);
    }
}
