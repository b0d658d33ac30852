using BuildingControl.EnergyPlus.Idf;

namespace BuildingControl.EnergyPlus.Coupling;

/// <summary>The input that carries a loop's supply temperature, and the schedule that it sets.</summary>
internal readonly record struct LoopSupply(string Input, string Schedule);

/// <summary>Gives the controller the supply temperature of each loop that feeds one of its zones.</summary>
internal sealed class LoopSupplies(ModelDraft draft, LoopSurvey survey)
{
    private const double WarmUpInletC = 30;

    private readonly OrderedDictionary<IdfObject, LoopSupply> _supplies = [];

    /// <summary>The loop's supply. The first call for a loop puts it under control.</summary>
    public LoopSupply Control(IdfObject loop)
    {
        if (_supplies.TryGetValue(loop, out var known))
            return known;

        var number = _supplies.Count + 1;
        var supply = new LoopSupply(
            Input: $"{ModelDraft.Prefix}_Supply_{number}",
            Schedule: $"{ModelDraft.Prefix} Supply {number}"
        );
        _supplies.Add(loop, supply);

        // ExternalInterface:Schedule is not reliable from 25.1 on; an actuated constant schedule is.
        draft.AddConstantSchedule(supply.Schedule, WarmUpInletC);
        draft.AddActuator(supply.Input, supply.Schedule, "Schedule:Constant", "Schedule Value", WarmUpInletC);
        ReplaceSetpointManagers(loop, supply.Schedule);
        return supply;
    }

    /// <summary>Tells the user what else gets the controller's supply temperature.</summary>
    public void NoteOtherConsumers(IReadOnlyList<string> controlledSystems)
    {
        foreach (var loop in _supplies.Keys)
        {
            var others = survey.Consumers(loop).Except(controlledSystems, StringComparer.OrdinalIgnoreCase).ToList();
            if (others.Count == 0)
                continue;

            var names = string.Join(", ", others.Select(name => $"\"{name}\""));
            draft.Limits.Add($"Loop \"{loop.Name}\" also feeds {names}, which now get the floors' inlet temperature.");
        }
    }

    private void ReplaceSetpointManagers(IdfObject loop, string schedule)
    {
        foreach (var (i, (manager, target)) in survey.SetpointsOf(loop).Index())
        {
            if (manager is not null)
                draft.Editor.Remove(manager);
            var name = $"{schedule} Setpoint {i + 1}";
            draft.Editor.Add("SetpointManager:Scheduled", name, "Temperature", schedule, target);

            var inPlaceOf = manager is null ? "" : $", in place of \"{manager.Name}\"";
            draft.Changes.Add(
                $"Loop \"{loop.Name}\": the setpoint of \"{target}\" comes from the controller{inPlaceOf}."
            );
        }
    }
}
