using BuildingControl.EnergyPlus.Models;

namespace BuildingControl.EnergyPlus.Running;

/// <summary>An EnergyPlus model that is ready to run.</summary>
/// <param name="Text">The run's own copy.</param>
/// <param name="FileName">That copy's name in the run folder.</param>
/// <param name="HasTemplates">Whether ExpandObjects must run first.</param>
/// <param name="SideFiles">What the copy reads.</param>
/// <param name="Executable">Null where somebody else starts it.</param>
/// <param name="Mismatch">Null if the versions agree, or one of them is not known.</param>
internal sealed record EnergyPlusModel(
    string Text,
    string FileName,
    bool HasTemplates,
    IReadOnlyList<SideFile> SideFiles,
    string? Executable,
    VersionMismatch? Mismatch
)
{
    public static string FileNameFor(InputFile model) => "in" + model.Extension;
}
