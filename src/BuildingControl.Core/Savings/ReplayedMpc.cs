using BuildingControl.Core.Circuits;

namespace BuildingControl.Core.Savings;

/// <summary>
/// Copies of the zones' own controllers, under <c>mpc</c> and out of shadow mode. They know what the zones have learned
/// and the coming day's prices and surplus, and forecast the rest themselves.
/// </summary>
internal sealed class ReplayedMpc : IReplayedControl
{
    private const int PriceSeconds = 900;
    private const int PricesSent = (int)(25 * TimeSpan.SecondsPerHour / PriceSeconds);

    private static readonly (double PricePerKwh, double SurplusW) Unknown = (double.NaN, 0);

    private readonly ZoneController[] _zones;
    private readonly CircuitController? _circuit;
    private readonly ZoneInput[] _inputs;
    private readonly Dictionary<long, (double PricePerKwh, double SurplusW)> _tariff = [];

    /// <param name="zones">They stay as they are.</param>
    /// <param name="circuit">Their circuit, if they have one.</param>
    /// <param name="past">Any one zone's steps, for their prices.</param>
    public ReplayedMpc(IReadOnlyList<ZoneController> zones, CircuitController? circuit, IEnumerable<RecordedStep> past)
    {
        _zones = [.. zones.Select(InControl)];
        _inputs = new ZoneInput[_zones.Length];
        TakePrices(past);
        if (circuit is null)
            return;

        _circuit = new CircuitController(circuit.Settings with { Shadow = false }, _zones);
        _circuit.Load(circuit.Save());
    }

    public void Decide(in ReplayedInterval interval, ReadOnlySpan<RoomTwin> rooms, Span<Command> commands)
    {
        var forecast = PricesFrom(interval);
        for (var i = 0; i < rooms.Length; i++)
            _inputs[i] = new ZoneInput(Report(rooms[i], interval.Before[i]), forecast, interval.FollowsGap);

        if (_circuit is null)
            _zones[0].StepChecked(interval.StartUnixSeconds, _inputs[0]);
        else
            _circuit.Step(interval.StartUnixSeconds, _inputs, new() { State = interval.Before[0].SourceState });

        for (var i = 0; i < rooms.Length; i++)
        {
            var decision = _zones[i].LastDecision;
            commands[i] = new Command(decision.WaterFlowKgPerS, decision.InletTemperatureC, decision.Reason);
        }
    }

    private static ZoneController InControl(ZoneController zone)
    {
        var copy = zone.Copy();
        copy.Override = null;
        copy.Reconfigure(zone.Settings with { Controller = ControllerNames.Mpc, Model = null, Shadow = false });
        return copy;
    }

    /// <summary>The recorded weather and people, with the twin's own temperature and water.</summary>
    private Measurement Report(RoomTwin room, in RecordedStep step)
    {
        var water = room.Replayed.Water;
        var report = step.Sent with
        {
            ZoneTemperatureC = room.Replayed.ZoneC,
            ZoneSensorLost = false,
            WaterFlowKgPerS = water.FlowKgPerS,
            InletTemperatureC = water.InletC,
            OutletTemperatureC = null,
            HeatW = water.HeatW,
            ElectricityW = null,
        };

        // A circuit gives each room the other twins as its neighbour.
        if (_circuit is not null && report.NeighbourCount == 1)
            report[Signal.Neighbour] = null;
        return report;
    }

    /// <summary>They are sent once an hour.</summary>
    private Forecast? PricesFrom(in ReplayedInterval interval)
    {
        var isDue = interval.StartUnixSeconds % TimeSpan.SecondsPerHour < _zones[0].Settings.StepSeconds;
        if (interval.Before[0].PricePerKwh is null || !(isDue || interval.FollowsGap))
            return null;

        var first = interval.StartUnixSeconds / PriceSeconds;
        var ahead = Enumerable.Range(0, PricesSent).Select(i => _tariff.GetValueOrDefault(first + i, Unknown)).ToList();
        return new Forecast
        {
            StartTime = DateTimeOffset.FromUnixTimeSeconds(first * PriceSeconds),
            IntervalSeconds = PriceSeconds,
            PricePerKwh = ahead.ConvertAll(slot => slot.PricePerKwh),
            SurplusPowerW = ahead.ConvertAll(slot => slot.SurplusW),
            FeedInPricePerKwh = interval.Before[0].Surplus is { PowerW: > 0 } surplus
                ? surplus.FeedInPricePerKwh
                : null,
        };
    }

    private void TakePrices(IEnumerable<RecordedStep> steps)
    {
        foreach (var step in steps)
        {
            for (var second = 0; second < _zones[0].Settings.StepSeconds; second += PriceSeconds)
            {
                _tariff[(step.UnixSeconds + second) / PriceSeconds] = (
                    step.PricePerKwh ?? double.NaN,
                    step.Surplus.PowerW
                );
            }
        }
    }
}
