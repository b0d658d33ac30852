using BuildingControl.EnergyPlus.Idf;
using BuildingControl.Formats.Dates;
using BuildingControl.Input;

namespace BuildingControl.EnergyPlus.Coupling;

/// <summary>Makes a model run at the controller's time step, and over weather periods.</summary>
internal static class RunTimes
{
    private const int StepsPerHour = 12;

    public static void Set(ModelDraft draft)
    {
        SetTimestep(draft);
        RunWeatherPeriodsOnly(draft);
        AddMissingRunPeriod(draft);
    }

    private static void SetTimestep(ModelDraft draft)
    {
        var timestep = draft.Original["Timestep"].FirstOrDefault();
        if (timestep is null)
            draft.Editor.Add("Timestep", StepsPerHour);
        else
            draft.Editor.Set(timestep, IdfPeriods.StepsPerHourField, StepsPerHour);

        if (timestep?.Number(IdfPeriods.StepsPerHourField) != StepsPerHour)
            draft.Changes.Add("The time step is now 5 minutes.");
    }

    /// <summary>Nothing is exchanged on design days.</summary>
    private static void RunWeatherPeriodsOnly(ModelDraft draft)
    {
        if (draft.Original["SimulationControl"].FirstOrDefault() is not { } control)
            return;

        var skipsSizingPeriods = Spelling.Same(control[SimulationControlFields.RunsSizingPeriods], "No");
        var runsWeatherPeriods = Spelling.Same(control[SimulationControlFields.RunsWeatherPeriods], "Yes");
        if (skipsSizingPeriods && runsWeatherPeriods)
            return;

        draft.Editor.Set(control, SimulationControlFields.RunsSizingPeriods, "No");
        draft.Editor.Set(control, SimulationControlFields.RunsWeatherPeriods, "Yes");
        draft.Changes.Add("The model now runs its weather periods, and uses its design days only for sizing.");
    }

    private static void AddMissingRunPeriod(ModelDraft draft)
    {
        if (draft.Original["RunPeriod"].Any())
            return;

        IdfPeriods.Write(draft.Original, draft.Editor, [RunPeriod.HeatingSeason]);
        draft.Changes.Add("A run period from 1 October to 30 April was added.");
    }
}
