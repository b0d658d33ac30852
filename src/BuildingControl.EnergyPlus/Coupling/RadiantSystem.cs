using BuildingControl.EnergyPlus.Idf;

namespace BuildingControl.EnergyPlus.Coupling;

/// <summary>A hydronic radiant system of a model: its object, and where that keeps its fields.</summary>
internal sealed record RadiantSystem(IdfObject Object, RadiantLayout Layout)
{
    public string Name => Object.Name;

    public string Zone => Object[Layout.Zone];

    public string SurfaceOrGroup => Object[Layout.Surface];

    public string AvailabilitySchedule => Object[Layout.Availability];

    public string HotInletNode => Object[Layout.HotInlet];

    /// <summary>Null where the model gives no number, as for an autosized flow.</summary>
    public double? MaxFlowM3PerS => Object.Number(Layout.MaxFlow);

    /// <summary>The model's systems, in the order of its text.</summary>
    public static IEnumerable<RadiantSystem> AllIn(IdfFile model, Version version)
    {
        List<RadiantSystem> systems = [];
        foreach (var layout in RadiantLayout.For(version))
            systems.AddRange(model[layout.Type].Select(o => new RadiantSystem(o, layout)));
        return systems.OrderBy(system => system.Object.Line);
    }
}
