using BuildingControl.Core.Decisions;
using BuildingControl.Core.Zones;

namespace BuildingControl.Simulation.Results;

/// <summary>An alarm in a run: its first and last step in local time, and the number of steps that had it.</summary>
internal sealed record RaisedAlarm(MeasurementWarnings Alarm, DateTime First, DateTime Last, int Steps);

/// <summary>The alarms that one zone has raised in a run.</summary>
internal sealed class AlarmTally
{
    private readonly Dictionary<MeasurementWarnings, RaisedAlarm> _raised = [];

    public IEnumerable<RaisedAlarm> Raised => _raised.Values.OrderBy(alarm => alarm.First);

    public void Add(MeasurementWarnings warnings, DateTime localTime)
    {
        foreach (var alarm in Explanations.Alarms)
        {
            if ((warnings & alarm) == 0)
                continue;

            if (_raised.TryGetValue(alarm, out var earlier))
                _raised[alarm] = earlier with { Last = localTime, Steps = earlier.Steps + 1 };
            else
                _raised[alarm] = new RaisedAlarm(alarm, First: localTime, Last: localTime, Steps: 1);
        }
    }
}
