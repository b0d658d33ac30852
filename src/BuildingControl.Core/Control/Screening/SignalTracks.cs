using BuildingControl.Core.Control.Situations;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Storage;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Control.Screening;

/// <summary>What the tracks made of a measurement.</summary>
/// <param name="Warnings">What looked wrong.</param>
/// <param name="Learn">Whether it is fit to learn from.</param>
/// <param name="Shifted">Whether the zone temperature jumped and stayed there, as when a sensor is moved.</param>
internal record struct Mending(MeasurementWarnings Warnings, bool Learn, bool Shifted);

/// <summary>Follows every signal, and puts its last good value in the place of a spike or a missing one.</summary>
internal sealed class SignalTracks
{
    private const double HeldHours = 1;
    private const double GoneHours = 24;

    /// <summary>
    /// A flow or a gain is a spike at this many times its peak, or what is usual for the zone's size.
    /// </summary>
    private const double TimesPeak = 4;

    /// <summary>
    /// What is usual for the zone's size, as the heat of the full flow of water when it cools this much.
    /// </summary>
    private const double UsualGainK = 3;
    private const double UsualHeatK = 20;

    /// <summary>A temperature is a spike when it moves by more than a jump at once and a rate since.</summary>
    private const double RoomJumpK = 2;
    private const double RoomKPerHour = 3;
    private const double OutdoorJumpK = 8;
    private const double OutdoorKPerHour = 5;

    /// <summary>A fan coil or a large radiator moves the air this much faster, the way that its valve pushes.</summary>
    private const double EmitterKPerHour = 6;

    /// <summary>
    /// A strong heater in a light room moves it further still. Each rise that the next reading bears out counts for
    /// this share of the room's swing, so that one moved sensor changes little.
    /// </summary>
    private const double SwingLearningShare = 0.5;
    private const double TimesSwing = 1.5;
    private const double MostSwingK = 10;
    private const double SwingMemoryHours = 3 * TimeSpan.HoursPerDay;

    private readonly Track[] _tracks = new Track[Measurement.SignalCount];

    /// <summary>How far a signal's last value can be relied on.</summary>
    private enum Standing
    {
        Unseen,
        First,
        Borne,
        Challenged,
    }

    /// <summary>Mends the situation's measurement in place.</summary>
    /// <param name="now">The step.</param>
    /// <param name="hours">The time since the last step, however long.</param>
    public Mending Mend(ref Situation now, double hours)
    {
        ref var measurement = ref now.Measurement;
        var mending = new Mending(MeasurementWarnings.None, Learn: true, Shifted: false);
        for (Signal signal = 0; (int)signal < _tracks.Length; signal++)
        {
            ref var track = ref _tracks[(int)signal];
            if (measurement[signal] is not { } value)
            {
                Hold(ref measurement, signal, hours, ref mending);
                continue;
            }

            var follows = track.Standing != Standing.Unseen && !now.Restarts;
            var isJump = follows && IsJump(signal, value, track, hours + track.MissingHours, now);
            track.SwingK *= (float)Math.Max(0, 1 - (hours / SwingMemoryHours));
            if (isJump && Math.Abs(value - track.Last) <= TimesSwing * track.SwingK)
            {
                LearnSwing(signal, value, ref track, now);
            }
            else if (isJump)
            {
                if (!IsBelieved(value, track))
                {
                    track.Standing = Standing.Challenged;
                    track.Suspect = value;
                    measurement[signal] = track.Last;
                    mending.Warnings |= MeasurementWarnings.Spike;
                    mending.Learn = false;
                    continue;
                }

                if (track.Standing == Standing.Challenged)
                    LearnSwing(signal, track.Suspect, ref track, now);
                mending.Shifted |= signal == Signal.ZoneTemperature;
            }

            track.Standing = follows ? Standing.Borne : Standing.First;
            track.MissingHours = 0;
            track.Last = value;
            track.Peak = Math.Max(track.Peak, Math.Abs(value));
        }

        return mending;
    }

    /// <summary>Whether a signal has been missing for so long that the zone goes on without it.</summary>
    public bool IsGone(Signal signal) => _tracks[(int)signal].MissingHours >= GoneHours;

    public SavedSignalTracks Save()
    {
        var saved = new SavedSignalTracks();
        foreach (var (signal, field) in SignalFields.Of(saved))
        {
            if (_tracks[(int)signal] is { Standing: not Standing.Unseen } track)
                field.SetValue(saved, track.Save());
        }

        return saved;
    }

    public void Load(SavedSignalTracks saved)
    {
        foreach (var (signal, field) in SignalFields.Of(saved))
            _tracks[(int)signal] = Track.Of((SavedTrack?)field.GetValue(saved) ?? new());
    }

    /// <summary>
    /// A jump counts once the next reading bears it out, or if only a first reading speaks against it.
    /// </summary>
    private static bool IsBelieved(double value, in Track track) =>
        track.Standing switch
        {
            Standing.Borne => false,
            Standing.Challenged => Math.Abs(value - track.Suspect) <= Math.Abs(value - track.Last),
            _ => true,
        };

    /// <summary>Takes a real jump. Only a rise that a heater can explain tells how far a room swings.</summary>
    private static void LearnSwing(Signal signal, double value, ref Track track, in Situation now)
    {
        var isHeatedRoom = signal >= Signal.Neighbour || (signal == Signal.ZoneTemperature && now.WasOn);
        var riseK = Math.Min(value - track.Last, MostSwingK);
        if (isHeatedRoom && riseK > track.SwingK)
            track.SwingK += (float)(SwingLearningShare * (riseK - track.SwingK));
    }

    private static bool IsAirTemperature(Signal signal) =>
        signal is Signal.OutdoorTemperature or Signal.AirInletTemperature or >= Signal.Neighbour;

    private static bool IsJump(Signal signal, double value, in Track track, double hours, in Situation now)
    {
        var fullFlowKgPerS = now.Zone.MaxWaterFlowKgPerS;
        var waterWPerK = fullFlowKgPerS * Physics.WaterJPerKgK;
        var changeK = Math.Abs(value - track.Last);
        var roomReachK = RoomJumpK + (RoomKPerHour * hours);
        var rises = value > track.Last;
        var followsValve = rises == now.WasOn;
        var emitterReachK = followsValve ? EmitterKPerHour * now.Hours : 0;
        return signal switch
        {
            Signal.ZoneTemperature => changeK > roomReachK + emitterReachK,
            >= Signal.Neighbour => changeK > roomReachK,
            Signal.OutdoorTemperature => changeK > OutdoorJumpK + (OutdoorKPerHour * hours),
            Signal.WaterFlow or Signal.AirFlow => IsFarAbovePeak(value, track, fullFlowKgPerS),
            Signal.SolarGain or Signal.InternalGain => IsFarAbovePeak(value, track, UsualGainK * waterWPerK),
            Signal.Heat => IsFarAbovePeak(Math.Abs(value), track, UsualHeatK * waterWPerK),
            _ => false,
        };
    }

    private static bool IsFarAbovePeak(double value, in Track track, double usual) =>
        value > TimesPeak * Math.Max(track.Peak, usual);

    private void Hold(ref Measurement measurement, Signal signal, double hours, ref Mending mending)
    {
        ref var track = ref _tracks[(int)signal];
        if (track.Standing == Standing.Unseen || signal is Signal.WaterFlow or Signal.InletTemperature)
            return;

        track.MissingHours += hours;
        if (signal == Signal.ZoneTemperature)
            return;
        if (track.MissingHours < GoneHours)
            mending.Warnings |= MeasurementWarnings.MissingSignal;
        // The room's model does not read the electricity.
        if (signal == Signal.Electricity)
            return;

        mending.Learn &= track.MissingHours is <= HeldHours or >= GoneHours;

        // A temperature is held for good, since zero would be a shock. The rest are let go, or estimated.
        var isEstimated = signal is Signal.Heat or Signal.OutletTemperature;
        if (IsAirTemperature(signal) || (track.MissingHours <= HeldHours && !isEstimated))
            measurement[signal] = track.Last;
    }

    /// <summary>One signal's recent past.</summary>
    private struct Track
    {
        public double Last;
        public double Peak;
        public double Suspect;
        public double MissingHours;
        public Standing Standing;
        public float SwingK;

        public static Track Of(SavedTrack saved) =>
            new()
            {
                Last = saved.Last,
                Peak = saved.Peak,
                Suspect = saved.Suspect,
                MissingHours = saved.MissingHours,
                Standing = (Standing)saved.Standing,
                SwingK = saved.SwingK,
            };

        public readonly SavedTrack Save() =>
            new()
            {
                Last = Last,
                Peak = Peak,
                Suspect = Suspect,
                MissingHours = MissingHours,
                Standing = (int)Standing,
                SwingK = SwingK,
            };
    }
}
