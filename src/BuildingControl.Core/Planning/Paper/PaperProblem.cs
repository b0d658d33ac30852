using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Identification.Paper;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Planning.Paper;

/// <summary>
/// The paper's MPC: over 5 blocks of an hour, each with the flow off or full and the inlet at 40 or 45 °C, minimise
/// α/N Σ p(k) (T̂r(k) − Tset(k))² + Σ [ β·Ts·(Tw⁺(k) − T̂w(k)) + γ·Ts·Vw(k) ], the heat counted only while water flows.
/// A plan is a number in base 4, with the first block in its lowest digit.
/// </summary>
internal readonly record struct PaperProblem(ZoneSettings Zone, PaperModel Model, Outlook Outlook)
{
    public const int Blocks = 5;
    public const int Options = 4;
    public const int PlanCount = 1024;

    public int StepsPerBlock => StepsIn(Zone.StepSeconds) / Blocks;

    public int Width => Model.Zone.Predictor.Width;

    public int TableLength => Model.History.Length + (Outlook.Length * Width);

    private double StepHours => Zone.StepSeconds / 3600.0;

    public static int StepsIn(int stepSeconds) => Blocks * StepCount.In(hours: 1, stepSeconds);

    public static int OptionOf(int plan, int block) => (plan >> (2 * block)) & 3;

    public double FlowKgPerS(int option) => option >= 2 ? Zone.MaxWaterFlowKgPerS : 0;

    public double InletC(int option) =>
        Math.Clamp(option % 2 == 0 ? 40 : 45, Zone.MinInletTemperatureC, Zone.MaxInletTemperatureC);

    /// <summary>α·p(k)/N</summary>
    public double ComfortWeight(int step) => Zone.Paper.ComfortWeight * Outlook.Occupied[step] / Outlook.Length;

    /// <summary>β·Ts while water flows.</summary>
    public double HeatKwhPerK(int option) => option >= 2 ? Zone.Paper.HeatKwPerK * StepHours : 0;

    /// <summary>γ·Ts·Vw</summary>
    public double PumpKwh(int option) =>
        Zone.Paper.PumpKwPerM3PerS * StepHours * FlowKgPerS(option) / Physics.WaterKgPerM3;

    /// <summary>Lays out the model's history and the inputs that no plan changes.</summary>
    public void Prepare(Span<double> table)
    {
        Model.History.CopyTo(table);
        var (width, first) = (Width, Model.History.Length - Width);
        for (var column = Columns.Air; column < width; column++)
        {
            ReadOnlySpan<double> series = Outlook[Columns.SignalOf(column)];
            for (var k = 0; k < series.Length; k++)
                table[first + (k * width) + column] = series[k];
        }

        for (var k = 0; k < Outlook.Length; k++)
            table[first + (k * width) + Columns.One] = 1;
    }

    /// <summary>Simulates one plan on a prepared table, which keeps the predictions, and returns its cost.</summary>
    public double Cost(int plan, Span<double> table)
    {
        var (cost, offsetK, width, stepsPerBlock) = (0.0, Model.OffsetK, Width, StepsPerBlock);
        for (int k = 0, row = Model.History.Length; k < Outlook.Length; k++, row += width)
        {
            var option = OptionOf(plan, k / stepsPerBlock);
            table[row - width + Columns.Flow] = FlowKgPerS(option);
            var inletC = table[row - width + Columns.Inlet] = InletC(option);
            var errorK = Model.Advance(table, row) + offsetK - Outlook.SetpointC[k];
            cost +=
                (ComfortWeight(k) * errorK * errorK)
                + (HeatKwhPerK(option) * (inletC - table[row + Columns.Water]))
                + PumpKwh(option);
        }

        return cost;
    }

    /// <summary>The plain twin of <see cref="PlanTree"/>: every plan, one after the other.</summary>
    public (int Plan, double Cost) Enumerate()
    {
        var table = new double[TableLength];
        Prepare(table);
        var best = (Plan: 0, Cost: double.PositiveInfinity);
        for (var plan = 0; plan < PlanCount; plan++)
        {
            var cost = Cost(plan, table);
            best = cost < best.Cost ? (plan, cost) : best;
        }

        return best;
    }
}
