namespace BuildingControl.Server.Circuits;

/// <summary>One zone's part of a step, and what was wrong in it besides the values left out.</summary>
internal sealed record CheckedReport(UsableStep Step, List<string> Problems);

/// <summary>
/// Reads a circuit's step. Only its time and its zones' ids can refuse it. Even a zone temperature that cannot be right
/// is only left out, since the other zones must go on.
/// </summary>
internal static class CircuitReports
{
    /// <summary>The signals that are the circuit's as a whole, and so no zone's.</summary>
    private static readonly Signal[] Meters = [Signal.Heat, Signal.WaterFlow, Signal.OutletTemperature];

    /// <summary>The circuit's own part of the step, as far as the request tells it.</summary>
    public static V1.CircuitRecord ReadSource(CircuitState circuit, V1.StepCircuitRequest request)
    {
        var shared = SharedOf(request);
        foreach (var info in SignalInfo.Named)
        {
            if (shared[info.Signal] is { } value && !info.Allows(value))
                shared[info.Signal] = null;
        }

        var state = request.Shared?.SourceState ?? default;
        return new V1.CircuitRecord
        {
            CircuitId = circuit.Settings.CircuitId,
            Shared = shared.ToMessage(),
            SentSourceState = Enum.IsDefined(state) ? state : default,
        };
    }

    /// <summary>A report for each zone, in the circuit's order.</summary>
    public static List<CheckedReport> Read(CircuitState circuit, V1.StepCircuitRequest request)
    {
        var reports = CheckRequest(circuit, request);
        var shared = SharedOf(request);
        var ofCircuit = FindProblems(shared, request.Shared?.SourceState ?? default).ToList();
        List<CheckedReport> read = [];
        foreach (var zone in circuit.Zones)
        {
            var report = reports.GetValueOrDefault(zone.Settings.ZoneId);
            List<string> problems = [.. ofCircuit];
            var step = UsableStep.Of(
                zone.Controller,
                Joined(report?.Measurement, shared, problems),
                sentNeighbours: report?.Measurement?.NeighbourTemperatureC.Count ?? 0,
                report?.Forecast ?? request.Forecast,
                getsNeighbour: circuit.Zones.Count > 1
            );
            if (step.Measurement is { ZoneTemperatureC: null, ZoneSensorLost: false })
            {
                problems.Add("It has no zone_temperature_c, so its sensor counts as lost.");
                step = step with { Measurement = step.Measurement with { ZoneSensorLost = true } };
            }

            read.Add(new CheckedReport(step, problems));
        }

        return read;
    }

    private static Dictionary<string, V1.ZoneReport> CheckRequest(CircuitState circuit, V1.StepCircuitRequest request)
    {
        List<Violation>? found = null;
        RequestChecks.CheckTime(request.Time, ref found);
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
            HeatW = given.HasHeatW ? given.HeatW : null,
            WaterFlowKgPerS = given.HasWaterFlowKgPerS ? given.WaterFlowKgPerS : null,
            OutletTemperatureC = given.HasOutletTemperatureC ? given.OutletTemperatureC : null,
            SolarGainW = given.HasSolarGainW ? given.SolarGainW : null,
        };
    }

    private static IEnumerable<string> FindProblems(Measurement shared, V1.SourceState state)
    {
        foreach (var info in Meters.Select(SignalInfo.Of))
        {
            if (shared[info.Signal] is { } value && !info.Allows(value))
                yield return $"shared.{info.Name} {info.Complaint(value)}.";
        }

        if (shared.Has(Signal.OutletTemperature) && shared.DeliveredHeatW is null)
            yield return "shared.outlet_temperature_c gives no heat without the shared flow and inlet.";
        if (!Enum.IsDefined(state))
            yield return "shared.source_state is not one that this release knows. See SourceState.";
    }

    private static Measurement Joined(V1.Measurement? sent, in Measurement shared, List<string> problems)
    {
        var measurement = sent?.ToCore() ?? default;
        measurement.OutdoorTemperatureC ??= shared.OutdoorTemperatureC;
        measurement.InletTemperatureC ??= shared.InletTemperatureC;
        measurement.SolarGainW ??= shared.SolarGainW;
        if (measurement.ElectricityW is { } ownW && !ownW.Equals(shared.ElectricityW))
            problems.Add("electricity_w differs between reports. Send that of the whole source, once, in shared.");

        measurement.ElectricityW = shared.ElectricityW;
        return measurement;
    }
}
