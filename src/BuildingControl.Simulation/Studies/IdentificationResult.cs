using BuildingControl.Core.Identification.Catalogue;
using BuildingControl.Core.Identification.Study;

namespace BuildingControl.Simulation.Studies;

/// <summary>A model fitted to the training days, with its errors on the rest.</summary>
internal sealed record ScoredModel(FittedModel Model, Score Score, IReadOnlyList<double> PassErrorsK)
{
    public int ParameterCount => Model.Estimates[0].Parameters.Length;
}

internal sealed record IdentificationResult(
    Identification Plan,
    IReadOnlyList<ScoredModel> Models,
    Score NoChange,
    IReadOnlyList<Excitation> Excitations
)
{
    public IEnumerable<string> Warnings => Excitations.Select(e => e.Warning).OfType<string>();
}
