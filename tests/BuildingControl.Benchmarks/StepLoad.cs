using System.Diagnostics;
using BuildingControl.V1;

namespace BuildingControl.Benchmarks;

/// <summary>
/// Steps the <see cref="TrainedZones"/>. A round is one step of every zone. With several nodes, a zone's steps go to
/// one after the other, as through a proxy that does not know where it lives.
/// </summary>
internal static class StepLoad
{
    private const int Callers = 250;

    private static readonly TimeSpan LongestWaitForAnswers = TimeSpan.FromMinutes(1);

    public static double P99(double[] sorted) => sorted[(int)(0.99 * sorted.Length)];

    /// <summary>Steps as fast as answers come, and returns the seconds taken. The MPC must plan every step.</summary>
    public static async Task<double> RoundsAsync(
        ZoneService.ZoneServiceClient[] nodes,
        int zones,
        int firstRound,
        int rounds,
        PauseWatch? pauses = null
    )
    {
        var watch = Stopwatch.StartNew();
        await Task.WhenAll(Enumerable.Range(0, Callers).Select(CallAsync));
        return watch.Elapsed.TotalSeconds;

        async Task CallAsync(int caller)
        {
            const string FellBack = "A zone fell back to its thermostat, which would flatter the figure.";
            for (var round = firstRound; round < firstRound + rounds; round++)
            {
                for (var zone = caller; zone < zones; zone += Callers)
                {
                    var answer = await StepAsync(nodes, zone, round);
                    pauses?.NoteAnswer();
                    if (answer.Mode != Mode.Mpc)
                        throw new InvalidOperationException(FellBack);
                }
            }
        }
    }

    /// <summary>
    /// Sends on a fixed timetable, and counts each latency from when its step was due, so that a stall cannot hide.
    /// </summary>
    /// <returns>The latencies in milliseconds, sorted.</returns>
    public static async Task<double[]> PacedAsync(
        ZoneService.ZoneServiceClient[] nodes,
        int zones,
        int firstRound,
        int rounds,
        double stepsPerSecond
    )
    {
        var watch = Stopwatch.StartNew();
        var latenciesMs = new double[rounds * zones];
        using var pending = new CountdownEvent(latenciesMs.Length);
        await Task.Factory.StartNew(SendAll, TaskCreationOptions.LongRunning);
        return [.. latenciesMs.Order()];

        void SendAll()
        {
            for (var step = 0; step < latenciesMs.Length; step++)
            {
                var dueSeconds = step / stepsPerSecond;
                while (watch.Elapsed.TotalSeconds < dueSeconds)
                    Thread.Sleep(1);
                _ = SendAsync(step, dueSeconds);
            }

            if (!pending.Wait(LongestWaitForAnswers))
                throw new TimeoutException("Some steps were refused, or never answered.");
        }

        async Task SendAsync(int step, double dueSeconds)
        {
            await StepAsync(nodes, step % zones, firstRound + (step / zones));
            latenciesMs[step] = TimeSpan.MillisecondsPerSecond * (watch.Elapsed.TotalSeconds - dueSeconds);
            pending.Signal();
        }
    }

    private static Task<StepResponse> StepAsync(ZoneService.ZoneServiceClient[] nodes, int zone, int round) =>
        nodes[(zone + round) % nodes.Length].StepAsync(TrainedZones.Step(zone, round)).ResponseAsync;
}
