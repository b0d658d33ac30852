using BenchmarkDotNet.Attributes;
using BuildingControl.Core.Zones;
using BuildingControl.Testing;

namespace BuildingControl.Benchmarks.Compute;

/// <summary>One whole step of <c>mpc</c>: the mean over two recorded months, after one month of learning.</summary>
[MemoryDiagnoser]
public class StepBenchmark
{
    private const int StepsPerDay = 288;
    private const int LearningDays = 30;
    private const int TimedDays = 60;
    private const int LearningSteps = LearningDays * StepsPerDay;
    private const int TimedSteps = TimedDays * StepsPerDay;

    /// <summary>The fallback's steps are cheap, and must not flatter the figure.</summary>
    private const double LeastPlannedShare = 0.95;

    private HouseLoop _recording = null!;
    private ZoneController _zone = null!;

    [GlobalSetup]
    public void Record() => _recording = new HouseLoop().Run(days: LearningDays + TimedDays);

    [IterationSetup]
    public void Learn()
    {
        _zone = new ZoneController(new ZoneSettings());
        foreach (var (time, truth, _) in _recording.Steps.Take(LearningSteps))
            _zone.Step(time, truth);
    }

    [Benchmark(OperationsPerInvoke = TimedSteps)]
    public void Step()
    {
        var planned = 0;
        for (var k = LearningSteps; k < LearningSteps + TimedSteps; k++)
        {
            var (time, truth, _) = _recording.Steps[k];
            if (_zone.Step(time, truth).Mode == ControlMode.Mpc)
                planned++;
        }

        if (planned < LeastPlannedShare * TimedSteps)
            throw new InvalidOperationException($"The MPC planned only {planned} of {TimedSteps} steps.");
    }
}
