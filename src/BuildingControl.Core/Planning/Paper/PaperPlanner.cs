using BuildingControl.Core.Identification.Paper;
using BuildingControl.Core.Numerics;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;

namespace BuildingControl.Core.Planning.Paper;

internal static class PaperPlanner
{
    [ThreadStatic]
    private static Scratch<double>? _table;

    /// <summary>Replaces the plan by the optimum, and returns its first move.</summary>
    public static Command Replan(Plan plan, long unixSeconds, in PaperProblem problem)
    {
        var best = PlanTree.ForThisThread.Search(problem).Plan;
        var table = (_table ??= new()).Take(problem.TableLength);
        problem.Prepare(table);
        problem.Cost(best, table);

        plan.Begin(unixSeconds);
        var stepsPerPoint = Plan.StepsPerPoint(problem.Zone.StepSeconds);
        for (var k = stepsPerPoint - 1; k < problem.Outlook.Length; k += stepsPerPoint)
        {
            var (row, option) = (
                problem.Model.History.Length + (k * problem.Width),
                PaperProblem.OptionOf(best, k / problem.StepsPerBlock)
            );
            var (flow, inletC) = (problem.FlowKgPerS(option), problem.InletC(option));
            var heatW = flow * Physics.WaterJPerKgK * (inletC - table[row + Columns.Water]);
            var zoneC = table[row + Columns.Zone] + problem.Model.OffsetK;
            plan.Add(
                new(
                    (k + 1) * problem.Zone.StepSeconds,
                    (float)zoneC,
                    (float)problem.Outlook.LowerC[k],
                    (float)heatW,
                    0,
                    (float)flow,
                    (float)inletC
                )
            );
        }

        var now = PaperProblem.OptionOf(best, 0);
        var reason = (problem.FlowKgPerS(now) > 0, problem.Outlook.Occupied[0] > 0) switch
        {
            (true, true) => DecisionReason.HoldingComfort,
            (true, false) => DecisionReason.Preheating,
            (false, true) => DecisionReason.WarmEnough,
            (false, false) => DecisionReason.Coasting,
        };
        return new(problem.FlowKgPerS(now), problem.InletC(now), reason);
    }
}
