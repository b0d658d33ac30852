using System.Globalization;
using System.Text.RegularExpressions;
using BuildingControl.Api.Calls;
using BuildingControl.Api.Messages;
using BuildingControl.Core.Identification.Catalogue;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;
using BuildingControl.Input;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace BuildingControl.Server.Zones;

/// <summary>Finds every field of a request that is wrong, before anything is changed.</summary>
internal static partial class RequestChecks
{
    private const int MaxPredictedSeconds = 48 * 3600;

    private static readonly V1.Measurement NoMeasurement = new();

    /// <summary>Protobuf carries unknown fields along, and they must not pile up in the store.</summary>
    private static readonly MessageParser<V1.Zone> KnownFields = V1.Zone.Parser.WithDiscardUnknownFields(true);

    public static List<Violation>? OfStep(
        ZoneController zone,
        Timestamp? time,
        V1.Measurement? measurement,
        Core.Forecasting.Forecast? forecast
    )
    {
        var found = zone.FindViolations(time?.Seconds ?? 0, (measurement ?? NoMeasurement).ToCore(), forecast);
        if (time is null)
        {
            (found ??= []).Insert(
                0,
                new("time", "is missing. Send when the measurement was taken, such as 2026-01-05T06:00:00Z")
            );
        }

        if (measurement?.NeighbourTemperatureC.Count > Measurement.MaxNeighbours)
        {
            (found ??= []).Add(
                new(
                    $"measurement.{SignalInfo.NeighbourName}",
                    $"has {measurement.NeighbourTemperatureC.Count} values, but at most {Measurement.MaxNeighbours} are allowed"
                )
            );
        }

        return found;
    }

    /// <summary>The zone with its defaults and without its status, and the same as checked settings.</summary>
    public static (V1.Zone Message, ZoneSettings Settings) OfZone(string id, V1.Zone? given)
    {
        var zone = KnownFields.ParseFrom((given ?? new()).WithDefaults().ToByteArray());
        List<Violation> found = [];
        var settings = zone.ToSettings(found);
        found = [.. found.Select(v => v with { Field = "zone." + v.Field })];
        if (!ZoneId().IsMatch(id))
        {
            found.Insert(
                0,
                new(
                    "zone_id",
                    "must be 1 to 63 letters, digits, hyphens and underscores, starting with a letter or digit"
                )
            );
        }

        Refusal.ThrowIfAny(found);
        (zone.ZoneId, zone.Status) = (id, null);
        return (zone, settings);
    }

    /// <summary>The settings after an update, not yet checked.</summary>
    public static V1.Zone Updated(V1.Zone current, V1.UpdateZoneRequest request)
    {
        var (given, updated) = (
            request.Zone ?? throw Refusal.Field("zone", "is missing. Send the settings to change"),
            current.Clone()
        );
        var paths = request.UpdateMask?.Paths.Distinct().ToList() ?? [];
        var settable = V1
            .Zone.Descriptor.Fields.InFieldNumberOrder()
            .Select(f => f.Name)
            .Except(["zone_id", "status"])
            .ToList();
        if (paths.Count == 0)
        {
            updated.Schedule.Clear();
            updated.MergeFrom(given);
            updated.Schedule.AddRange(given.Schedule.Count == 0 ? current.Schedule : []);
        }

        foreach (
            var path in paths is ["*"] ? settable.Where(name => name != "step_seconds" || given.HasStepSeconds) : paths
        )
        {
            if (
                path.Split('.') is not [var first, .. var rest]
                || !settable.Contains(first)
                || !FieldMask.IsValid<V1.Zone>(path)
                || rest.Length > 1
            )
            {
                throw Refusal.Field(
                    "update_mask",
                    $"names \"{Spelling.Shorten(path)}\", which is not a setting. {Spelling.Suggest(path, settable)}"
                );
            }

            Copy(given, updated, [first, .. rest]);
        }

        if (updated.Emitter != current.Emitter)
            FollowEmitter(current, given, paths, updated);

        // A model chosen for the old controller does not bind the new one.
        if (updated.Controller != current.Controller && given.Model.Length == 0)
            updated.Model = "";
        return updated.WithDefaults().StepSeconds == current.StepSeconds
            ? updated
            : throw Refusal.Field(
                "zone.step_seconds",
                "is fixed at creation. Create a new zone, and import this one's model into it"
            );
    }

    public static FittedModel OfModel(ZoneController zone, V1.Model? message)
    {
        var (model, fault) = (
            message
            ?? throw Refusal.Field("model", "is missing. Send what ExportModel returned, or one model of a model file")
        ).ToCore();
        return (fault ?? zone.FindObstacle(model!)) is { } obstacle
            ? throw Refusal.Field("model", $"cannot be used: {obstacle}")
            : model!;
    }

    public static ManualOverride OfOverride(ZoneController zone, V1.ManualOverride? given)
    {
        given ??= new();
        var s = zone.Settings;
        List<Violation> found = [];
        void Within(string field, bool present, double value, double min, double max)
        {
            if (!present || !(value >= min && value <= max))
            {
                found.Add(
                    new(
                        field,
                        string.Create(
                            CultureInfo.InvariantCulture,
                            $"{(present ? $"is {value:G6}, but" : "is missing, and")} must be within the zone's limits, {min} to {max}"
                        )
                    )
                );
            }
        }

        Within("water_flow_kg_per_s", given.HasWaterFlowKgPerS, given.WaterFlowKgPerS, 0, s.MaxWaterFlowKgPerS);
        Within(
            "inlet_temperature_c",
            given.HasInletTemperatureC,
            given.InletTemperatureC,
            s.MinInletTemperatureC,
            s.MaxInletTemperatureC
        );
        if (
            given.ExpireTime is null
            || given.ExpireTime.Seconds <= zone.LastUnixSeconds
            || given.ExpireTime.Seconds is < 0 or > 253402300799
        )
        {
            found.Add(new("expire_time", "must be a time after the zone's last step"));
        }

        Refusal.ThrowIfAny(found, "manual_override.");
        return new(given.WaterFlowKgPerS, given.InletTemperatureC, given.ExpireTime!.Seconds);
    }

    public static void OfPrediction(ZoneController zone, V1.PredictRequest request)
    {
        List<Violation>? found = null;
        var (steps, most) = (request.WaterFlowKgPerS.Count, MaxPredictedSeconds / zone.Settings.StepSeconds);
        if (steps < 1 || steps > most)
        {
            (found ??= []).Add(
                new("water_flow_kg_per_s", $"has {steps} values, but must have 1 to {most}, which is 48 hours")
            );
        }

        if (request.InletTemperatureC.Count != steps)
        {
            (found ??= []).Add(
                new(
                    "inlet_temperature_c",
                    $"has {request.InletTemperatureC.Count} values, but water_flow_kg_per_s has {steps}: give them one length"
                )
            );
        }

        foreach (
            var (info, values) in new[]
            {
                (SignalInfo.Of(Signal.WaterFlow), request.WaterFlowKgPerS),
                (SignalInfo.Of(Signal.InletTemperature), request.InletTemperatureC),
            }
        )
        {
            foreach (var (i, value) in values.Index().Where(v => !info.Allows(v.Item)).Take(1))
                (found ??= []).Add(new($"{info.Name}[{i}]", info.Complaint(value)));
        }

        request.Forecast?.ToCore().Check(ref found);
        Refusal.ThrowIfAny(found);
    }

    public static int PageSize(int asked, int usual, int most) =>
        asked < 0 ? throw Refusal.Field("page_size", "must not be negative")
        : asked == 0 ? usual
        : Math.Min(asked, most);

    /// <summary>
    /// Inlet limits that were the old emitter's defaults become the new one's, unless the update sets them.
    /// </summary>
    private static void FollowEmitter(V1.Zone current, V1.Zone given, List<string> paths, V1.Zone updated)
    {
        bool Sets(string field, bool isGiven) => isGiven && (paths is [] or ["*"] || paths.Contains(field));
        var old = EmitterTraits.Of((EmitterKind)current.Emitter);
        if (
            !Sets("min_inlet_temperature_c", given.HasMinInletTemperatureC)
            && current.MinInletTemperatureC == old.MinInletC
        )
        {
            updated.ClearMinInletTemperatureC();
        }

        if (
            !Sets("max_inlet_temperature_c", given.HasMaxInletTemperatureC)
            && current.MaxInletTemperatureC == old.MaxInletC
        )
        {
            updated.ClearMaxInletTemperatureC();
        }
    }

    private static void Copy(IMessage? from, IMessage to, string[] path)
    {
        var field = to.Descriptor.FindFieldByName(path[0]);
        var value =
            from is null || (field.HasPresence && !field.Accessor.HasValue(from))
                ? null
                : field.Accessor.GetValue(from);
        if (path.Length > 1)
        {
            field.Accessor.SetValue(
                to,
                field.Accessor.GetValue(to) ?? field.MessageType.Parser.ParseFrom(ByteString.Empty)
            );
            Copy(value as IMessage, (IMessage)field.Accessor.GetValue(to), path[1..]);
            return;
        }

        field.Accessor.Clear(to);
        if (value is System.Collections.IList items)
        {
            items
                .Cast<object>()
                .ToList()
                .ForEach(item => ((System.Collections.IList)field.Accessor.GetValue(to)).Add(item));
        }
        else if (value is not null)
        {
            field.Accessor.SetValue(to, value);
        }
    }

    [GeneratedRegex(@"^[A-Za-z0-9][A-Za-z0-9_-]{0,62}\z")]
    private static partial Regex ZoneId();
}
