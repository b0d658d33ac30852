using BuildingControl.Api.Messages;
using BuildingControl.Core.Decisions;
using BuildingControl.Core.Zones;
using BuildingControl.Server.Conditions;
using BuildingControl.Server.Logging;
using BuildingControl.V1;
using Microsoft.Extensions.Logging;

namespace BuildingControl.Server.Zones;

/// <summary>Logs what a step has changed. A trouble that lasts is logged once.</summary>
internal static class StepLog
{
    public static void WriteChanges(ILogger log, string zoneId, LastStep? before, StepResponse answer)
    {
        if (before is { } last && last.Mode != answer.Mode)
            log.ModeChanged(zoneId, answer.Mode, answer.Explanation);
        if (answer.LeftOut.Count > 0 && before is not { LeftValuesOut: true })
            log.ValuesLeftOut(zoneId, answer.DescribeLeftOut());

        WriteAlarms(log, zoneId, before?.Warnings ?? MeasurementWarnings.None, answer.WarningFlags());
    }

    private static void WriteAlarms(ILogger log, string zoneId, MeasurementWarnings before, MeasurementWarnings after)
    {
        var raised = after & ~before;
        var cleared = before & ~after;
        foreach (var alarm in Explanations.Alarms)
        {
            var warning = alarm.ToMessage();
            if ((raised & alarm) != 0)
                log.AlarmRaised(zoneId, warning, Explanations.OfAlarm(alarm));
            else if ((cleared & alarm) != 0)
                log.AlarmCleared(zoneId, warning);
        }
    }
}
