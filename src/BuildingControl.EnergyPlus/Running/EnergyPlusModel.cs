namespace BuildingControl.EnergyPlus.Running;

/// <summary>An EnergyPlus model that is ready to run.</summary>
/// <param name="IdfText">The run's own copy.</param>
/// <param name="HasTemplates">Whether ExpandObjects must run first.</param>
/// <param name="Executable">Null where somebody else starts it.</param>
internal sealed record EnergyPlusModel(string IdfText, bool HasTemplates, string? Executable);
