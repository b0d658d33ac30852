using System.Runtime.InteropServices;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Storage;

namespace BuildingControl.Core.Zones;

/// <summary>What the screen made of a measurement.</summary>
/// <param name="Warnings">What looked wrong.</param>
/// <param name="Learn">Whether it is fit to learn from.</param>
/// <param name="Shifted">Whether the zone temperature jumped and stayed there, as when a sensor is moved.</param>
/// <param name="ZoneSensorStuck">Whether the zone temperature has stood still for too long to be believed.</param>
internal readonly record struct Screening(MeasurementWarnings Warnings, bool Learn, bool Shifted, bool ZoneSensorStuck);

/// <summary>Keeps spikes, stuck sensors and missing signals away from the model.</summary>
internal sealed class MeasurementScreen
{
    private const double DoubtfulStillHours = 2;
    private const double StuckHours = 8;
    private const double HeldHours = 1;
    private const double GoneHours = 24;

    private readonly Track[] _tracks = new Track[Measurement.SignalCount];

    /// <summary>Replaces spikes and missing signals by their last good values.</summary>
    public Screening Apply(ref Measurement m, double hours, bool restart, double fullFlowKgPerS)
    {
        var (warnings, learn, shifted) = (MeasurementWarnings.None, true, false);
        for (var i = 0; i < _tracks.Length; i++)
        {
            ref var track = ref _tracks[i];
            var signal = (Signal)i;
            if (m[signal] is not { } value)
            {
                if (track.Standing == Standing.Unseen || IsCommanded(signal))
                    continue;
                track.MissingHours += hours;
                warnings |= track.MissingHours < GoneHours ? MeasurementWarnings.MissingSignal : 0;
                learn &= track.MissingHours is <= HeldHours or >= GoneHours;
                // A temperature is held for good, since zero would be a shock. The rest are let go, or estimated.
                if (IsAirTemperature(signal) || (track.MissingHours <= HeldHours && signal is not (Signal.Heat or Signal.OutletTemperature)))
                    m[signal] = track.Last;
                continue;
            }

            var follows = track.Standing != Standing.Unseen && !restart;
            if (follows && IsJump(signal, value, track, hours + track.MissingHours, fullFlowKgPerS))
            {
                // A jump is believed once the next reading bears it out, or at once if only a first reading speaks against it.
                if (track.Standing == Standing.Borne || (track.Standing == Standing.Challenged && Math.Abs(value - track.Suspect) > Math.Abs(value - track.Last)))
                {
                    (track.Standing, track.Suspect, m[signal]) = (Standing.Challenged, value, track.Last);
                    (warnings, learn) = (warnings | MeasurementWarnings.Spike, false);
                    continue;
                }

                shifted |= signal == Signal.ZoneTemperature;
            }

            track.StillHours = follows && value == track.Last ? track.StillHours + Math.Min(hours, 1) : 0;
            track.HasMoved |= follows && value != track.Last ? 1 : 0;
            (track.Standing, track.MissingHours, track.Last, track.Peak) = (follows ? Standing.Borne : Standing.First, 0, value, Math.Max(track.Peak, Math.Abs(value)));
        }

        ref readonly var zone = ref _tracks[(int)Signal.ZoneTemperature];
        ref readonly var outdoor = ref _tracks[(int)Signal.OutdoorTemperature];
        var (zoneStuck, outdoorStuck) = (zone.StillHours > StuckHours, outdoor.HasMoved != 0 && outdoor.StillHours > StuckHours);
        warnings |= zoneStuck || outdoorStuck ? MeasurementWarnings.StuckSensor : 0;
        return new(warnings, learn && zone.StillHours <= DoubtfulStillHours && !outdoorStuck, shifted, zoneStuck);
    }

    public void Transfer(StateArchive archive) => archive.Values<Track>(_tracks);

    private static bool IsCommanded(Signal signal) => signal is Signal.WaterFlow or Signal.InletTemperature;

    private static bool IsAirTemperature(Signal signal) => signal is Signal.OutdoorTemperature or Signal.AirInletTemperature or >= Signal.Neighbour;

    private static bool IsJump(Signal signal, double value, in Track track, double hours, double fullFlowKgPerS) => signal switch
    {
        Signal.ZoneTemperature or >= Signal.Neighbour => Math.Abs(value - track.Last) > 2 + (3 * hours),
        Signal.OutdoorTemperature => Math.Abs(value - track.Last) > 8 + (5 * hours),
        Signal.WaterFlow => value > 4 * Math.Max(track.Peak, fullFlowKgPerS),
        Signal.AirFlow => value > 4 * Math.Max(track.Peak, fullFlowKgPerS),
        Signal.SolarGain or Signal.InternalGain => value > 4 * Math.Max(track.Peak, 3 * fullFlowKgPerS * Physics.WaterJPerKgK),
        Signal.Heat => Math.Abs(value) > 4 * Math.Max(track.Peak, 20 * fullFlowKgPerS * Physics.WaterJPerKgK),
        _ => false,
    };

    /// <summary>One signal's recent past. Flags are integers, so that the saved bytes have no padding.</summary>
    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private struct Track
    {
        public double Last;
        public double Peak;
        public double Suspect;
        public double StillHours;
        public double MissingHours;
        public Standing Standing;
        public int HasMoved;
    }

    /// <summary>How far a signal's last value can be relied on.</summary>
    private enum Standing
    {
        Unseen,
        First,
        Borne,
        Challenged,
    }
}
