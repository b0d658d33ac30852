namespace BuildingControl.Core.Savings;

/// <summary>
/// How much warmer a zone would have been with more heat: ΔT = θᵀ·lags(Δq + H·ΔT) + φᵀ·lags(ΔTₙ), where Tₙ is its
/// neighbours' temperature. Sun, people and weather are the same with and without that heat, so they cancel.
/// </summary>
/// <remarks>
/// The model is fitted to changes over hours, in which much of the heat seems lost although it has only gone into the
/// building's mass. Over weeks that mass follows the room, and H = (1 − Σφ)/Σθ − UA hands its heat back. What remains
/// is the loss to outdoors, UA watts for each kelvin.
/// </remarks>
internal sealed class HeatResponse
{
    private const int Stages = LagBank.Stages;

    /// <summary>A stronger feedback against the heat could make the response swing.</summary>
    private const double LeastHandedBackShare = -2;

    private readonly LagBank _bank;
    private readonly double[] _kelvinPerW = new double[Stages];
    private readonly double[] _neighbourWeights = new double[Stages];
    private readonly double _handedBackWPerK;
    private readonly double[] _lagsW = new double[Stages];
    private readonly double[] _neighbourLagsK = new double[Stages];

    /// <summary>Takes a copy of a trained model's weights.</summary>
    public HeatResponse(LagModel model, Fabric fabric)
    {
        _bank = new LagBank(model.Shape.StepSeconds);
        Simd.AddScaled(_kelvinPerW, fabric.Quickness, model.LagWeights);
        for (var j = 0; j < model.Shape.NeighbourCount; j++)
            Simd.AddScaled(_neighbourWeights, factor: 1, model.LagWeights[((LagInputs.FirstNeighbour + j) * Stages)..]);

        var lostShare = (fabric.LossWPerK * _kelvinPerW.Sum()) + _neighbourWeights.Sum();
        _handedBackWPerK = Math.Max(LeastHandedBackShare, 1 - lostShare) / _kelvinPerW.Sum();
    }

    /// <summary>ΔT.</summary>
    public double WarmerK { get; private set; }

    /// <summary>Moves one step on.</summary>
    public void Advance(double moreHeatW, double neighboursWarmerK = 0)
    {
        _bank.Advance(_lagsW, moreHeatW + (_handedBackWPerK * WarmerK));
        _bank.Advance(_neighbourLagsK, neighboursWarmerK);
        WarmerK = Simd.Dot(_lagsW, _kelvinPerW) + Simd.Dot(_neighbourLagsK, _neighbourWeights);
    }

    public void Reset()
    {
        Array.Clear(_lagsW);
        Array.Clear(_neighbourLagsK);
        WarmerK = 0;
    }
}
