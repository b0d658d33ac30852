using System.Collections;
using System.Collections.Concurrent;
using BuildingControl.Core.Forecasting;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace BuildingControl.Server.Requests;

/// <summary>
/// How long each text and each list of a request may be. It is checked as a request comes in, and never on what is
/// read from the store, which may be from before a limit.
/// </summary>
internal static class RequestLimits
{
    private const int UsualCharacters = 200;

    /// <summary>A page token may hold a name, and a simulation's names are its model's own.</summary>
    private const int ManyCharacters = 2000;

    private static readonly string[] LongTexts = ["page_token", "scenario_id", "overrides"];
    private static readonly ConcurrentDictionary<MessageDescriptor, FieldDescriptor[]> CheckedFields = new();

    /// <summary>By message and field. A test sees to it that no list of any request is missing.</summary>
    public static IReadOnlyDictionary<string, int> MostItems { get; } =
        new Dictionary<string, int>
        {
            ["Zone.schedule"] = SettingsCheck.MaxSchedulePeriods,
            ["Zone.dates"] = SettingsCheck.MaxSchedulePeriods,
            ["Zone.heating_curve"] = RangeCheck.MaxCurvePoints,
            ["Zone.source_curve"] = RangeCheck.MaxCurvePoints,
            ["Circuit.source_curve"] = RangeCheck.MaxCurvePoints,
            ["Zone.ignored_signals"] = 20,
            ["SchedulePeriod.days"] = 20,
            ["HeatPump.points"] = SourceCheck.MaxPoints,
            ["HeatPump.blocked"] = SettingsCheck.MaxSchedulePeriods,
            ["BlockedPeriod.days"] = 20,
            ["Circuit.zone_ids"] = CircuitSettings.MaxZones,
            ["StepCircuitRequest.zones"] = CircuitSettings.MaxZones,
            ["FieldMask.paths"] = 100,
            ["Model.estimates"] = 10,
            ["Model.daily_residual_k"] = Core.Identification.Lags.PeriodicDisturbance.Slots,
            ["Estimate.terms"] = 500,
            ["Estimate.parameters"] = 500,
            ["Estimate.information"] = 500 * 500,
            ["TrainModelRequest.samples"] = 120_000,
            ["PredictRequest.water_flow_kg_per_s"] = Forecast.MaxLength,
            ["PredictRequest.inlet_temperature_c"] = Forecast.MaxLength,
            ["StepSimulationRequest.overrides"] = 10_000,
        };

    /// <exception cref="Grpc.Core.RpcException">Something is past its limit.</exception>
    public static void Check(IMessage request)
    {
        // A step's one text is the id of a zone that exists, and steps are too many for reflection.
        if (request is V1.StepRequest)
            return;

        List<Violation>? found = null;
        Check(request, prefix: "", ref found);
        Refusal.ThrowIfAny(found);
    }

    /// <summary>
    /// The texts, lists and messages in a message. A status is output only. A measurement and a forecast are checked
    /// with their values, since a step goes on without a list that is too long.
    /// </summary>
    public static FieldDescriptor[] FieldsOf(MessageDescriptor type) =>
        CheckedFields.GetOrAdd(type, _ => [.. type.Fields.InFieldNumberOrder().Where(IsChecked)]);

    public static string NameOf(FieldDescriptor field) => $"{field.ContainingType.Name}.{field.Name}";

    private static bool IsChecked(FieldDescriptor field) =>
        field.Name is not ("status" or "measurement" or "forecast")
        && (field.IsRepeated || field.FieldType is FieldType.String or FieldType.Message);

    private static void Check(IMessage message, string prefix, ref List<Violation>? found)
    {
        foreach (var field in FieldsOf(message.Descriptor))
        {
            var value = field.Accessor.GetValue(message);
            if (value is ICollection items)
                CheckList(field, items, prefix + field.Name, ref found);
            else
                CheckValue(field, value, prefix + field.Name, ref found);
        }
    }

    private static void CheckList(FieldDescriptor field, ICollection items, string path, ref List<Violation>? found)
    {
        var most = MostItems[NameOf(field)];
        if (items.Count > most)
        {
            Violation.AddTo(ref found, path, $"has {items.Count} entries, but at most {most} are allowed");
            return;
        }

        if (field.FieldType == FieldType.Double)
            return;

        var values = items is IDictionary map ? map.Keys : items;
        foreach (var (i, value) in values.Cast<object>().Index())
            CheckValue(field, value, $"{path}[{i}]", ref found);
    }

    private static void CheckValue(FieldDescriptor field, object? value, string path, ref List<Violation>? found)
    {
        var most = LongTexts.Contains(field.Name) ? ManyCharacters : UsualCharacters;
        if (value is IMessage inner)
            Check(inner, $"{path}.", ref found);
        else if (value is string text && text.EnumerateRunes().Count() is var characters && characters > most)
            Violation.AddTo(ref found, path, $"has {characters} characters, but at most {most} are allowed");
    }
}
