using BuildingControl.Simulation.Results;

namespace BuildingControl.Simulation.Runs;

/// <summary>The same building under several controllers.</summary>
/// <param name="Runs">In the order of their set-ups.</param>
/// <param name="Rehearsal">The <c>presence</c> run, if there was one. It may be among the runs too.</param>
internal sealed record ComparedRuns(IReadOnlyList<RunResult> Runs, Rehearsal? Rehearsal)
{
    public IReadOnlyList<RunResult> Failed
    {
        get
        {
            var all = Rehearsal is null ? Runs : Runs.Append(Rehearsal.Result);
            return [.. all.Distinct().Where(run => run.Failure is not null)];
        }
    }
}
