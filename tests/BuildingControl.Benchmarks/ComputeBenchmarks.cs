using System.Diagnostics;
using BuildingControl.Core.Forecasting;
using BuildingControl.Core.Identification.Lags;
using BuildingControl.Core.Identification.Paper;
using BuildingControl.Core.Identification.Study;
using BuildingControl.Core.Planning.Economic;
using BuildingControl.Core.Planning.Paper;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Zones;
using BuildingControl.Testing;
using MathNet.Numerics.LinearAlgebra;

namespace BuildingControl.Benchmarks;

internal static class ComputeBenchmarks
{
    public static void PaperPlan()
    {
        var log = new HouseLoop(new() { Controller = ControllerNames.Presence }).Run(days: 30).ToSeries();
        foreach (var name in (string[])[ModelNames.NrmMedium, ModelNames.Lrm])
        {
            var loop = new HouseLoop(new() { Controller = ControllerNames.MpcNrm, Model = name });
            loop.Zone.ImportModel(ModelFitter.Run(name, log, new()).Model);
            loop.Run(days: 8.2);
            var problem = new PaperProblem(
                loop.Zone.Settings,
                (PaperModel)loop.Zone.Learner!.Model,
                Outlook.ForThisThread
            );
            var (fast, plain) = (
                Measure.Microseconds(() => PlanTree.ForThisThread.Search(problem)),
                Measure.Microseconds(() => problem.Enumerate())
            );
            Measure.Print(
                $"One exact plan of the paper's MPC, {name}",
                $"{fast:0.0} µs, {plain / fast:0} times faster",
                $"{plain:0} µs by enumeration",
                "40 times",
                plain / fast >= 40
            );
        }
    }

    public static void WholeStep()
    {
        const int WarmUpSteps = 30 * 288;
        var recorded = new HouseLoop().Run(days: 90).Steps;
        var (rounds, allocated, planned) = (new List<double>(), 0L, 0);
        for (var round = 0; round < 5; round++)
        {
            var zone = new ZoneController(new());
            foreach (var (time, truth, _) in recorded.Take(WarmUpSteps))
                zone.Step(time, truth);
            var (before, started) = (GC.GetAllocatedBytesForCurrentThread(), Stopwatch.GetTimestamp());
            planned = 0;
            for (var k = WarmUpSteps; k < recorded.Count; k++)
                planned += zone.Step(recorded[k].Time, recorded[k].Truth).Mode == ControlMode.Mpc ? 1 : 0;
            var elapsed = Stopwatch.GetElapsedTime(started);
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            rounds.Add(elapsed.TotalMicroseconds / (recorded.Count - WarmUpSteps));
        }

        var (fast, plain) = (Measure.Median(rounds), PlainStepMicroseconds());
        Measure.Print(
            $"One whole step of mpc, over {recorded.Count - WarmUpSteps} steps of which it planned {planned}",
            $"{fast:0.0} µs, {plain / fast:0} times faster, {allocated} bytes allocated in all",
            $"{plain:0} µs cold on MathNet matrices",
            "10 times, 40 µs, no allocation",
            plain / fast >= 10 && fast <= 40 && allocated == 0
        );
    }

    /// <summary>Learning, responses and solve, at times spread over a day. The forecast and the problem's assembly are not charged to it.</summary>
    private static double PlainStepMicroseconds()
    {
        var loop = new HouseLoop().Run(days: 30);
        var times = new List<double>();
        for (var sample = 0; sample < 96; sample++)
        {
            loop.Run(days: 1 / 48.0);
            var (model, outlook) = ((LagModel)loop.Zone.Learner!.Model, Outlook.ForThisThread);
            var (phi, p) = (
                Vector<double>.Build.DenseOfArray(model.Lags.ToArray()),
                Matrix<double>.Build.DenseIdentity(model.Lags.Length)
            );
            var watch = Stopwatch.StartNew();
            MatrixTwin.Learn(phi, p, phi, 1);
            MatrixTwin.Responses(model, outlook);
            MatrixTwin.SolveCold(EconomicPlanner.ForThisThread.Problem);
            times.Add(watch.Elapsed.TotalMicroseconds);
        }

        return Measure.Median(times.Skip(48));
    }
}
