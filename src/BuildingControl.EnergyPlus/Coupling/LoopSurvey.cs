using BuildingControl.EnergyPlus.Idf;
using BuildingControl.Input;

namespace BuildingControl.EnergyPlus.Coupling;

/// <summary>What a model says about its water loops.</summary>
internal sealed class LoopSurvey(IdfFile model)
{
    // The fields of a PlantLoop.
    private const int SetpointNodeField = 4;
    private const int MaxTemperatureField = 5;
    private const int SupplyBranchesField = 12;
    private const int DemandBranchesField = 16;

    // A Branch lists its components, each as a type, a name, an inlet node and an outlet node.
    private const int FirstComponentField = 2;
    private const int FieldsPerComponent = 4;

    /// <summary>Where a setpoint manager that follows a node names the node that it sets.</summary>
    private const int FollowerSetpointNodeField = 7;

    private const double DefaultMaxTemperatureC = 100;

    public static double MaxTemperatureC(IdfObject loop) => loop.Number(MaxTemperatureField) ?? DefaultMaxTemperatureC;

    /// <summary>The loop that has the node on its demand side, if any.</summary>
    public IdfObject? LoopFeeding(string node)
    {
        if (node.Length == 0)
            return null;

        foreach (var loop in model["PlantLoop"])
        {
            var demandSide = Branches(loop, DemandBranchesField).SelectMany(ComponentValues);
            if (demandSide.Any(value => Spelling.Same(value, node)))
                return loop;
        }

        return null;
    }

    /// <summary>The names of what draws water from the loop.</summary>
    public IEnumerable<string> Consumers(IdfObject loop)
    {
        foreach (var component in Components(loop, DemandBranchesField))
        {
            if (component is not [var type, var name, ..])
                continue;
            if (type.Length > 0 && !type.StartsWith("Pipe:", StringComparison.OrdinalIgnoreCase))
                yield return name;
        }
    }

    /// <summary>
    /// The setpoint managers on the loop's supply side, each with the node or node list that it sets. If there is
    /// none, the loop's own setpoint node, without a manager.
    /// </summary>
    public List<(IdfObject? Manager, string Target)> SetpointsOf(IdfObject loop)
    {
        var supplyNodes = SupplyNodes(loop);
        List<(IdfObject? Manager, string Target)> setpoints = [];
        foreach (var manager in model.StartingWith("SetpointManager:"))
        {
            var target = PossibleTargets(manager).LastOrDefault(name => NamesAnyOf(name, supplyNodes));
            if (!string.IsNullOrEmpty(target))
                setpoints.Add((manager, target));
        }

        if (setpoints.Count == 0)
            setpoints.Add((Manager: null, Target: loop[SetpointNodeField]));
        return setpoints;
    }

    private static IEnumerable<string> PossibleTargets(IdfObject manager)
    {
        // A manager that follows a node names that one too, but sets only the other.
        var followsNode = manager.Type.Contains("SystemNode", StringComparison.OrdinalIgnoreCase);
        return followsNode ? [manager[FollowerSetpointNodeField]] : manager.ValuesAfterName;
    }

    private static IEnumerable<string> ComponentValues(IdfObject branch) => branch.Values.Skip(FirstComponentField);

    private HashSet<string> SupplyNodes(IdfObject loop)
    {
        List<string> nodes = [];
        foreach (var component in Components(loop, SupplyBranchesField))
        {
            if (component is [_, _, .. var inletAndOutlet])
                nodes.AddRange(inletAndOutlet);
        }

        nodes.Add(loop[SetpointNodeField]);
        return nodes.Where(node => node.Length > 0).ToHashSet(StringComparer.OrdinalIgnoreCase);
    }

    private bool NamesAnyOf(string nodeOrList, HashSet<string> nodes)
    {
        if (nodes.Contains(nodeOrList))
            return true;

        var list = model.Find("NodeList", nodeOrList);
        return list is not null && list.ValuesAfterName.Any(nodes.Contains);
    }

    /// <summary>The fields of each component on one side of the loop. A branch's last may be cut short.</summary>
    private IEnumerable<string[]> Components(IdfObject loop, int branchesField) =>
        Branches(loop, branchesField).SelectMany(branch => ComponentValues(branch).Chunk(FieldsPerComponent));

    private IEnumerable<IdfObject> Branches(IdfObject loop, int branchesField)
    {
        var names = model.Find("BranchList", loop[branchesField])?.ValuesAfterName ?? [];
        return names.Select(name => model.Find("Branch", name)).OfType<IdfObject>();
    }
}
