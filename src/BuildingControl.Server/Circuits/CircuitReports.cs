using BuildingControl.Api.Calls;
using BuildingControl.Api.Messages;
using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;
using BuildingControl.Input;
using BuildingControl.Server.Zones;

namespace BuildingControl.Server.Circuits;

/// <summary>One zone's part of a step, with what was wrong in it and has been left out.</summary>
internal sealed record CheckedReport(
    Measurement Measurement,
    Forecast? Forecast,
    StoredForecast Stored,
    List<string> Problems
);

/// <summary>
/// Reads a circuit's step. A mistake of the caller's refuses it, as for a zone. A sensor's impossible value is only
/// left out, since the other zones must go on.
/// </summary>
internal static class CircuitReports
{
    /// <summary>A report for each zone, in the circuit's order.</summary>
    public static List<CheckedReport> Read(CircuitState circuit, V1.StepCircuitRequest request)
    {
        var reports = CheckRequest(circuit, request);
        var sharedForecast = StoredForecast.Of(request.Forecast);
        var shared = SharedOf(request);
        List<CheckedReport> read = [];
        foreach (var zone in circuit.Zones)
        {
            var report = reports.GetValueOrDefault(zone.Settings.ZoneId);
            RefuseWrongFirstNeighbours(zone, report?.Measurement);
            List<string> problems = [];
            var measurement = Mended(report?.Measurement, shared, zone.Controller, problems);
            var stored = report?.Forecast is { } own ? StoredForecast.Of(own) : sharedForecast;
            read.Add(
                new CheckedReport(measurement, (report?.Forecast ?? request.Forecast)?.ToCore(), stored, problems)
            );
        }

        return read;
    }

    private static Dictionary<string, V1.ZoneReport> CheckRequest(CircuitState circuit, V1.StepCircuitRequest request)
    {
        List<Violation>? found = null;
        RequestChecks.CheckTime(request.Time, ref found);
        request.Forecast?.ToCore().Check(ref found);
        Dictionary<string, V1.ZoneReport> reports = [];
        foreach (var (i, report) in request.Zones.Take(CircuitSettings.MaxZones + 1).Index())
        {
            var zoneId = Spelling.Shorten(report.ZoneId);
            if (!circuit.Settings.ZoneIds.Contains(report.ZoneId))
            {
                Violation.AddTo(
                    ref found,
                    $"zones[{i}].zone_id",
                    $"is \"{zoneId}\", which is not in the circuit. "
                        + Spelling.Suggest(report.ZoneId, circuit.Settings.ZoneIds)
                );
            }
            else if (!reports.TryAdd(report.ZoneId, report))
            {
                Violation.AddTo(ref found, $"zones[{i}].zone_id", $"is \"{zoneId}\" again. Send each zone once");
            }

            List<Violation>? inForecast = null;
            report.Forecast?.ToCore().Check(ref inForecast);
            foreach (var violation in inForecast ?? [])
                Violation.AddTo(ref found, $"zones[{i}].{violation.Field}", violation.Description);
        }

        if (request.Zones.Count == 0)
            Violation.AddTo(ref found, "zones", "is empty. Send each zone's zone_id and measurement");

        Refusal.ThrowIfAny(found);
        return reports;
    }

    /// <summary>The source has one meter, so whichever zone reports it does so for all.</summary>
    private static Measurement SharedOf(V1.StepCircuitRequest request)
    {
        var given = request.Shared ?? new V1.SharedSignals();
        var metered = request.Zones.FirstOrDefault(report => report.Measurement?.HasElectricityW == true);
        return new Measurement
        {
            OutdoorTemperatureC = given.HasOutdoorTemperatureC ? given.OutdoorTemperatureC : null,
            InletTemperatureC = given.HasInletTemperatureC ? given.InletTemperatureC : null,
            ElectricityW = given.HasElectricityW ? given.ElectricityW : metered?.Measurement.ElectricityW,
        };
    }

    private static Measurement Mended(
        V1.Measurement? sent,
        in Measurement shared,
        ZoneController zone,
        List<string> problems
    )
    {
        var measurement = sent?.ToCore() ?? default;
        measurement.OutdoorTemperatureC ??= shared.OutdoorTemperatureC;
        measurement.InletTemperatureC ??= shared.InletTemperatureC;
        if (measurement.ElectricityW is { } ownW && !ownW.Equals(shared.ElectricityW))
            problems.Add("electricity_w differs between reports. Send that of the whole source, once, in shared.");

        measurement.ElectricityW = shared.ElectricityW;
        if (!NeighboursAreUsable(sent, zone))
        {
            problems.Add($"{SignalInfo.NeighbourName} has an impossible value, or not as many as at the first step.");
            for (var j = 0; j < Measurement.MaxNeighbours; j++)
                measurement[Signal.Neighbour + j] = null;
        }

        foreach (var info in SignalInfo.Named)
        {
            if (measurement[info.Signal] is not { } value || info.Allows(value))
                continue;

            problems.Add($"{info.Name} {info.Complaint(value)}.");
            measurement[info.Signal] = null;
        }

        if (measurement is { ZoneTemperatureC: null, ZoneSensorLost: false })
        {
            problems.Add("It has no zone_temperature_c, so its sensor counts as lost.");
            measurement.ZoneSensorLost = true;
        }

        return measurement;
    }

    /// <summary>A zone's first step fixes its neighbours for good, so there a wrong list is not passed over.</summary>
    private static void RefuseWrongFirstNeighbours(ZoneState zone, V1.Measurement? sent)
    {
        var controller = zone.Controller;
        var lacksThoseOfModel =
            controller.Learner?.Model.Shape.NeighbourCount > 1 && sent is not { NeighbourTemperatureC.Count: > 0 };
        if (controller.HasStepped || (NeighboursAreUsable(sent, controller) && !lacksThoseOfModel))
            return;

        throw Refusal.Field(
            "zones",
            $"must give zone \"{zone.Settings.ZoneId}\" a possible {SignalInfo.NeighbourName} for each of its "
                + $"neighbours in its first step, at most {Measurement.MaxNeighbours}"
        );
    }

    private static bool NeighboursAreUsable(V1.Measurement? sent, ZoneController zone)
    {
        if (sent?.NeighbourTemperatureC is not { Count: > 0 } neighboursC)
            return true;

        var expected = zone.Learner?.Model.Shape.NeighbourCount
            ?? Math.Min(neighboursC.Count, Measurement.MaxNeighbours);
        return neighboursC.Count == expected && neighboursC.All(SignalInfo.Of(Signal.Neighbour).Allows);
    }
}
