namespace BuildingControl.Core.Planning.Paper;

/// <summary>
/// The water predictor and the energy cost with one option's flow and inlet put in:
/// T̂w(k) = WaterPole·T̂w(k−1) + WaterFromZone·T̂r(k−1) + WaterFromInlet, and a step takes FixedKwh − KwhPerK·T̂w(k).
/// </summary>
internal readonly struct OptionTerms
{
    public OptionTerms(in PaperProblem problem, int option)
    {
        FlowKgPerS = problem.FlowKgPerS(option);
        InletC = problem.InletC(option);

        // θ weighs T̂w, Vw·T̂w, Vw·Tw⁺ and Tr, in that order.
        var theta = problem.Model.Water.Theta;
        WaterPole = theta[0] + (theta[1] * FlowKgPerS);
        WaterFromInlet = theta[2] * FlowKgPerS * InletC;
        WaterFromZone = theta[3];

        KwhPerK = problem.HeatKwhPerK(option);
        FixedKwh = (KwhPerK * InletC) + problem.PumpKwh(option);
    }

    public double FlowKgPerS { get; }

    public double InletC { get; }

    public double WaterPole { get; }

    public double WaterFromInlet { get; }

    public double WaterFromZone { get; }

    public double KwhPerK { get; }

    public double FixedKwh { get; }
}
