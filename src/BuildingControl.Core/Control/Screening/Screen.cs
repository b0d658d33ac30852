using BuildingControl.Core.Control.Situations;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Storage;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Control.Screening;

/// <summary>The chain's first link: keeps spikes, gaps, stuck sensors and open windows away from the rest.</summary>
internal sealed class Screen
{
    private const double LeastOutdoorDriftK = 0.5;

    /// <summary>A valve has disobeyed when its flow is off by more than this share of the full one.</summary>
    private const double DisobedientShare = 0.5;

    private readonly SignalTracks _tracks = new();
    private readonly RoomSensorWatch _room = new();
    private readonly WindowWatch _window = new();
    private Stillness _outdoor = new();

    public SensorHealth RoomSensor => _room.Health;

    private bool OutdoorIsStuck => _outdoor.HasMoved && _outdoor.ShareOfStuck(LeastOutdoorDriftK) > 1;

    /// <summary>Mends the situation's measurement in place.</summary>
    /// <param name="now">The step.</param>
    /// <param name="elapsedHours">The time since the last step, however long.</param>
    /// <param name="expected">What says that a still reading should have moved.</param>
    public Findings Apply(ref Situation now, double elapsedHours, Expectation expected)
    {
        ref var measurement = ref now.Measurement;
        var warnings = DisobeyedLastCommand(now) ? MeasurementWarnings.ValveDisobeyed : MeasurementWarnings.None;
        var wasDead = _room.Health == SensorHealth.Dead;
        if (measurement.ZoneSensorLost)
            measurement.ZoneTemperatureC = null;
        _room.Observe(measurement.ZoneTemperatureC, now, expected);
        if (measurement.OutdoorTemperatureC is { } outdoorC)
            _outdoor.Observe(outdoorC, now.Hours, now.Restarts, OutdoorIsStuck);
        else if (_tracks.IsGone(Signal.OutdoorTemperature))
            _outdoor = new Stillness();

        var mending = _tracks.Mend(ref now, elapsedHours);
        _window.Observe(now, _room);
        var isDead = _room.Health == SensorHealth.Dead;
        if (isDead || OutdoorIsStuck)
            warnings |= MeasurementWarnings.StuckSensor;

        return new Findings
        {
            Warnings = warnings | mending.Warnings,
            Learn = mending.Learn && _room.IsFresh && !OutdoorIsStuck && !_window.IsOpen,
            Breaks = (mending.Shifted && !_window.IsOpen) || (wasDead && !isDead),
            RoomSensor = _room.Health,
            ResolutionK = _room.ResolutionK,
            ReadingMoved = _room.HasJustMoved,
            ReadingIsFresh = _room.IsFresh,
            WindowOpen = _window.IsOpen,
        };
    }

    public SavedScreen Save() =>
        new()
        {
            Tracks = _tracks.Save(),
            Room = _room.Save(),
            Window = _window.Save(),
            Outdoor = _outdoor.Save(),
        };

    public void Load(SavedScreen saved)
    {
        _tracks.Load(saved.Tracks ?? new());
        _room.Load(saved.Room ?? new());
        _window.Load(saved.Window ?? new());
        _outdoor.Load(saved.Outdoor ?? new());
    }

    private static bool DisobeyedLastCommand(in Situation now)
    {
        if (now.Restarts || now.WasBlocked || now.Measurement.WaterFlowKgPerS is not { } measuredKgPerS)
            return false;

        var missKgPerS = Math.Abs(measuredKgPerS - now.Last.WaterFlowKgPerS);
        return missKgPerS > DisobedientShare * now.Zone.MaxWaterFlowKgPerS;
    }
}
