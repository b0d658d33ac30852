using BuildingControl.Simulation.Runs;
using Spectre.Console;

namespace BuildingControl.Cli.Output;

/// <summary>A progress bar for each run, or none without a terminal.</summary>
internal sealed class RunProgress(ProgressContext? context)
{
    private const int StepsPerUpdate = 64;

    public CoSimulation Follow(CoSimulation run, string label)
    {
        if (context is null)
            return run;
        var total = run.Setup.Calendar.Exchanges;
        var bar = context
            .AddTask(Markup.Escape($"{label}: starting"), maxValue: total ?? int.MaxValue)
            .IsIndeterminate();
        return run with
        {
            OnExchange = exchange =>
            {
                var done = exchange.Run.Exchanges + 1;
                if (done % StepsPerUpdate == 1 || done == total)
                {
                    (bar.IsIndeterminate, bar.Value, bar.Description) = (
                        total is null,
                        done,
                        Markup.Escape($"{label}: {exchange.Local:dd MMM}")
                    );
                }
            },
        };
    }
}
