using System.Text.RegularExpressions;
using BuildingControl.Core.Catalogue;
using BuildingControl.Core.Fitting;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace BuildingControl.Server.Zones;

/// <summary>Finds every field of a request that is wrong, before anything is changed.</summary>
internal static partial class RequestChecks
{
    private const int MaxPredictedHours = 48;
    private const long MaxPredictedSeconds = MaxPredictedHours * TimeSpan.SecondsPerHour;

    /// <summary>The last second of the year 9999, where protobuf's timestamps end.</summary>
    private const long MaxUnixSeconds = 253_402_300_799;

    private static readonly V1.Measurement NoMeasurement = new();

    private static readonly Violation MissingTime = new(
        "time",
        "is missing. Send when the measurement was taken, such as 2026-01-05T06:00:00Z"
    );

    /// <summary>
    /// Protobuf carries a caller's unknown fields along, and they must not pile up in the store. Those that a newer
    /// release has stored stay.
    /// </summary>
    public static T? KnownFieldsOf<T>(T? given, MessageParser<T> parser)
        where T : class, IMessage<T> =>
        given is null ? null : parser.WithDiscardUnknownFields(true).ParseFrom(given.ToByteArray());

    /// <summary>
    /// Refuses a step without a time, or a zone's first without a temperature in range, and mends the rest.
    /// </summary>
    public static UsableStep OfStep(ZoneController zone, V1.StepRequest request)
    {
        var sent = request.Measurement ?? NoMeasurement;
        var measurement = sent.ToCore();
        List<Violation>? found = null;
        CheckTime(request.Time, ref found);
        zone.CheckFirstZoneTemperature(measurement, ref found);
        if (!zone.HasStepped)
            ZoneController.CheckRange(measurement, Signal.ZoneTemperature, ref found);
        else if (request.Measurement is null)
            Violation.AddTo(ref found, "measurement", "is missing. If all sensors are lost, send it empty");
        Refusal.ThrowIfAny(found);
        return UsableStep.Of(
            zone,
            measurement,
            sent.NeighbourTemperatureC.Count,
            request.Forecast,
            getsNeighbour: false
        );
    }

    /// <summary>No heating waits for a training, so any impossible value refuses it.</summary>
    public static List<Violation>? OfSample(ZoneController zone, V1.Sample sample)
    {
        var measurement = sample.Measurement ?? NoMeasurement;
        var found = zone.FindViolations(sample.Time?.Seconds ?? 0, measurement.ToCore(), forecast: null);
        if (sample.Time is null)
        {
            found ??= [];
            found.Insert(0, MissingTime);
        }

        var neighbours = measurement.NeighbourTemperatureC.Count;
        if (neighbours > Measurement.MaxNeighbours)
        {
            var complaint = $"has {neighbours} values, but at most {Measurement.MaxNeighbours} are allowed";
            found ??= [];
            found.Add(new Violation($"measurement.{SignalInfo.NeighbourName}", complaint));
        }

        return found;
    }

    /// <summary>The zone with its defaults and without its status, and the same as checked settings.</summary>
    public static (V1.Zone Message, ZoneSettings Settings) OfZone(string id, V1.Zone? given)
    {
        var zone = (given ?? new V1.Zone()).WithDefaults();
        List<Violation> inSettings = [];
        var settings = zone.ToSettings(inSettings);

        List<Violation> found = [];
        CheckId("zone_id", id, found);
        found.AddRange(inSettings.Select(violation => violation with { Field = "zone." + violation.Field }));
        Refusal.ThrowIfAny(found);

        zone.ZoneId = id;
        zone.Status = null;
        return (zone, settings);
    }

    public static void CheckTime(Timestamp? time, ref List<Violation>? found)
    {
        if (time is null)
            Violation.AddTo(ref found, MissingTime.Field, MissingTime.Description);
        else
            ZoneController.CheckTime(time.Seconds, ref found);
    }

    public static bool IsId(string id) => Id().IsMatch(id);

    public static void CheckId(string field, string id, List<Violation> found)
    {
        const string Complaint =
            "must be 1 to 63 letters, digits, hyphens and underscores, starting with a letter or digit";
        if (!IsId(id))
            found.Add(new Violation(field, Complaint));
    }

    public static void OfEtag(ZoneState state, string etag)
    {
        if (etag.Length > 0 && etag != state.Etag())
        {
            throw Refusal.Field(
                "etag",
                "is not the zone's any more, so someone else has changed it. Read it again, and then decide",
                StatusCode.Aborted
            );
        }
    }

    public static void OfUpdateInCircuit(ZoneState state, ZoneSettings updated)
    {
        if (state is not { CircuitId: { } circuitId, Circuit.Settings: var source })
            return;

        var tooHot = Registry.FindTooHotCurve(source, [updated]) is null
            ? null
            : "allows less than the source_curve gives";
        if ((CircuitSettings.FindObstacle(updated, state.OwnSettings) ?? tooHot) is { } obstacle)
        {
            throw Refusal.Field(
                "zone",
                $"cannot change so while it is in the circuit \"{circuitId}\": it then {obstacle}",
                StatusCode.FailedPrecondition
            );
        }
    }

    public static FittedModel OfModel(ZoneController zone, V1.Model? message)
    {
        if (message is null)
            throw Refusal.Field("model", "is missing. Send what ExportModel returned, or one model of a model file");

        var (model, fault) = message.ToCore();
        var obstacle = fault ?? zone.FindObstacle(model!);
        if (obstacle is not null)
            throw Refusal.Field("model", $"cannot be used: {obstacle}");
        return model!;
    }

    public static ManualOverride OfOverride(ZoneController zone, V1.ManualOverride? given)
    {
        given ??= new V1.ManualOverride();
        var settings = zone.Settings;
        double? flowKgPerS = given.HasWaterFlowKgPerS ? given.WaterFlowKgPerS : null;
        double? inletC = given.HasInletTemperatureC ? given.InletTemperatureC : null;

        List<Violation> found = [];
        CheckWithin(found, "water_flow_kg_per_s", flowKgPerS, min: 0, max: settings.MaxWaterFlowKgPerS);
        CheckWithin(found, "inlet_temperature_c", inletC, settings.MinInletTemperatureC, settings.MaxInletTemperatureC);
        if (!IsAfterLastStep(given.ExpireTime, zone))
            found.Add(new Violation("expire_time", "must be a time after the zone's last step"));

        Refusal.ThrowIfAny(found, "manual_override.");
        return new ManualOverride(
            given.WaterFlowKgPerS,
            given.InletTemperatureC,
            given.ExpireTime!.Seconds,
            given.IgnoreLimits
        );
    }

    public static void OfPrediction(ZoneController zone, V1.PredictRequest request)
    {
        List<Violation>? found = [];
        var steps = request.WaterFlowKgPerS.Count;
        var maxSteps = MaxPredictedSeconds / zone.Settings.StepSeconds;
        if (steps < 1 || steps > maxSteps)
        {
            var complaint = $"has {steps} values, but must have 1 to {maxSteps}, which is {MaxPredictedHours} hours";
            found.Add(new Violation("water_flow_kg_per_s", complaint));
        }

        var inletSteps = request.InletTemperatureC.Count;
        if (inletSteps != steps)
        {
            var complaint = $"has {inletSteps} values, but water_flow_kg_per_s has {steps}: give them one length";
            found.Add(new Violation("inlet_temperature_c", complaint));
        }

        CheckValues(found, Signal.WaterFlow, request.WaterFlowKgPerS);
        CheckValues(found, Signal.InletTemperature, request.InletTemperatureC);
        request.Forecast?.ToCore().Check(ref found);
        Refusal.ThrowIfAny(found);
    }

    private static void CheckWithin(List<Violation> found, string field, double? value, double min, double max)
    {
        if (value >= min && value <= max)
            return;

        var finding = value is { } given ? $"is {given:G6}, but" : "is missing, and";
        var limits = string.Create(CultureInfo.InvariantCulture, $"{min} to {max}");
        found.Add(new Violation(field, $"{finding} must be within the zone's limits, {limits}"));
    }

    private static bool IsAfterLastStep(Timestamp? time, ZoneController zone)
    {
        if (time is null || time.Seconds <= zone.LastUnixSeconds)
            return false;
        return time.Seconds is >= 0 and <= MaxUnixSeconds;
    }

    /// <summary>Reports only the first value that the signal does not allow.</summary>
    private static void CheckValues(List<Violation> found, Signal signal, IEnumerable<double> values)
    {
        var info = SignalInfo.Of(signal);
        foreach (var (i, value) in values.Index())
        {
            if (!info.Allows(value))
            {
                found.Add(new Violation($"{info.Name}[{i}]", info.Complaint(value)));
                return;
            }
        }
    }

    [GeneratedRegex(@"^[A-Za-z0-9][A-Za-z0-9_-]{0,62}\z")]
    private static partial Regex Id();
}
