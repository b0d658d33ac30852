using BuildingControl.EnergyPlus.Idf;
using BuildingControl.Input;

namespace BuildingControl.EnergyPlus.Coupling;

/// <summary>
/// Takes a radiant system's own control out of the way. The flow actuator acts only in heating mode, so the system is
/// told always to heat and never to cool.
/// </summary>
internal static class RadiantHandOver
{
    private const string AlwaysHeats = ModelDraft.Prefix + " Always Heats";
    private const string AlwaysHeatsLow = ModelDraft.Prefix + " Always Heats Low";
    private const string NeverCools = ModelDraft.Prefix + " Never Cools";

    // Setpoints that no zone reaches. Those of heating and of cooling may not overlap.
    private const double AlwaysHeatsC = 61;
    private const double AlwaysHeatsLowC = 60;
    private const double NeverCoolsC = 100;

    /// <summary>Adds the schedules that every system that was handed over refers to.</summary>
    public static void AddSchedules(ModelDraft draft)
    {
        draft.AddConstantSchedule(AlwaysHeats, AlwaysHeatsC);
        draft.AddConstantSchedule(AlwaysHeatsLow, AlwaysHeatsLowC);
        draft.AddConstantSchedule(NeverCools, NeverCoolsC);
    }

    public static void Apply(ModelDraft draft, RadiantSystem system, string supplySchedule)
    {
        if (system.Layout.Design is { } designField)
            ApplyToDesign(draft, system, designField, supplySchedule);
        else
            ApplyToSystem(draft, system, supplySchedule);
    }

    private static void ApplyToSystem(ModelDraft draft, RadiantSystem system, string supplySchedule)
    {
        foreach (var (field, schedule) in ChooseSchedules(draft, system, holder: system.Object, supplySchedule))
            draft.Editor.Set(system.Object, field, schedule);
    }

    /// <summary>Other systems may share the design object, so this one gets a copy.</summary>
    private static void ApplyToDesign(ModelDraft draft, RadiantSystem system, int designField, string supplySchedule)
    {
        var design = FindDesign(draft.Original, system, designField);
        var copyName = $"{ModelDraft.Prefix} Design of {system.Name}";
        var changed = ChooseSchedules(draft, system, holder: design, supplySchedule);
        changed[IdfObject.NameField] = copyName;

        var fields = new object[Math.Max(design.Fields.Count, changed.Keys.Max() + 1)];
        for (var i = 0; i < fields.Length; i++)
            fields[i] = changed.GetValueOrDefault(i, design[i]);

        draft.Editor.Add(design.Type, fields);
        draft.Editor.Set(system.Object, designField, copyName);
    }

    private static IdfObject FindDesign(IdfFile model, RadiantSystem system, int designField)
    {
        var type = system.Layout.Type + ":Design";
        var name = system.Object[designField];
        if (model.Find(type, name) is { } design)
            return design;

        throw new BadInputException(
            model.Path,
            $"there is no {type} named \"{name}\". Add it, or correct the name.",
            system.Object.Line
        );
    }

    /// <summary>The new schedule of each control field of the holder. Notes it if that ends the cooling.</summary>
    private static Dictionary<int, string> ChooseSchedules(
        ModelDraft draft,
        RadiantSystem system,
        IdfObject holder,
        string supplySchedule
    )
    {
        var layout = system.Layout;
        var coolingFields = layout.CoolingControl.Where(field => holder[field].Length > 0).ToList();
        if (coolingFields.Count > 0)
        {
            draft.Limits.Add(
                $"\"{system.Name}\" no longer cools: "
                    + "EnergyPlus cannot let it cool while its heating flow is set from outside."
            );
        }

        Dictionary<int, string> schedules = [];
        foreach (var (field, schedule) in layout.HeatingControl.Zip([AlwaysHeats, AlwaysHeatsLow]))
            schedules.Add(field, schedule);
        foreach (var field in coolingFields)
            schedules.Add(field, NeverCools);
        foreach (var field in layout.WaterTemperatures)
            schedules.Add(field, supplySchedule);
        return schedules;
    }
}
