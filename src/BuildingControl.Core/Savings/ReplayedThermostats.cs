namespace BuildingControl.Core.Savings;

/// <summary>A thermostat in each room. All get the hottest water that one asks for.</summary>
internal sealed class ReplayedThermostats(ISourceInput input) : IReplayedControl
{
    public void Decide(in ReplayedInterval interval, ReadOnlySpan<RoomTwin> rooms, Span<Command> commands)
    {
        var hottestC = double.NaN;
        for (var i = 0; i < rooms.Length; i++)
        {
            var course = rooms[i].Replayed;
            commands[i] = Thermostat.Decide(
                rooms[i].Zone,
                interval.After[i].Comfort.SetpointC,
                course.ZoneC,
                interval.Before[i].Sent.OutdoorTemperatureC,
                wasOn: course.Water.FlowKgPerS > 0
            );
            var mostC = rooms[i].Zone.MaxInletTemperatureC;
            var givenC = NearestInletC(
                rooms[i].Zone,
                interval.Before[i].Sent.OutdoorTemperatureC,
                commands[i].InletTemperatureC
            );
            commands[i] = commands[i] with { InletTemperatureC = Math.Min(givenC, mostC) };
            if (commands[i].WaterFlowKgPerS > 0)
                hottestC = double.MaxNumber(hottestC, commands[i].InletTemperatureC);
        }

        for (var i = 0; i < rooms.Length && !double.IsNaN(hottestC); i++)
        {
            var zone = rooms[i].Zone;
            var flowKgPerS = zone.Valve == ValveKind.None ? zone.MaxWaterFlowKgPerS : commands[i].WaterFlowKgPerS;
            commands[i] = commands[i] with { WaterFlowKgPerS = flowKgPerS, InletTemperatureC = hottestC };
        }
    }

    /// <summary>A source on its own curve gives only what its settings reach from there.</summary>
    private double NearestInletC(ZoneSettings zone, double? outdoorC, double wantedC)
    {
        if (!input.HasOwnCurve)
            return wantedC;

        var curveC = HeatingCurve.Stated(zone.SourceCurve, outdoorC ?? 0);
        var scale = input.Scale(zone).UpTo(zone.MaxInletTemperatureC - curveC);
        return curveC + scale[scale.NearestIndex(wantedC - curveC)];
    }
}
