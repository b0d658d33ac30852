using BuildingControl.Core.Identification.Lags;

namespace BuildingControl.Simulation.Experiments;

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
    /// <summary>What <c>mpc</c> could save, if that has been worked out.</summary>
    public LogPotential? Potential { get; init; }

    public IEnumerable<string> Warnings =>
        Excitations.Select(e => e.Warning).Concat(Models.Select(WarningOfHeat)).OfType<string>();

    private static string? WarningOfHeat(ScoredModel scored)
    {
        var signals = scored.Model.Details.HeatMeasure switch
        {
            HeatMeasure.Meter => "the heat meter alone",
            HeatMeasure.Water => "the flow and the inlet temperature alone",
            HeatMeasure.Supply => "the inlet temperature alone",
            HeatMeasure.Flow => "the flow alone",
            _ => null,
        };
        return signals is null
            ? null
            : $"default predicts best with the heat taken from {signals}, "
                + "so it ignores the other signals of the water. Check that those belong to this zone.";
    }
}
