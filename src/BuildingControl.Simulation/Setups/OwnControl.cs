using BuildingControl.Core.Settings;

namespace BuildingControl.Simulation.Setups;

/// <summary>The baseline in which the building keeps its own control. The bridge only watches, and no zone is made.</summary>
internal static class OwnControl
{
    public const string Name = "model";

    /// <summary>All that a run can be under: the service's controllers, and this.</summary>
    public static IReadOnlyList<string> AndControllers { get; } = [.. ControllerNames.All, Name];
}
