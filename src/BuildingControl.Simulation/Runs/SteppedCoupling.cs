namespace BuildingControl.Simulation.Runs;

/// <summary>Steps a plant and the bridge in turn, on one thread.</summary>
internal static class SteppedCoupling
{
    /// <exception cref="RunFailedException">The simulator or the zone service has failed.</exception>
    public static void Run(
        ISteppedPlant plant,
        Bridge bridge,
        RunResult result,
        string folder,
        CancellationToken cancellation
    )
    {
        var calendar = result.Setup.Calendar;
        var exchanges = calendar.Exchanges!.Value;
        var outputs = new double[result.Setup.Wiring.Names!.Outputs.Count];
        using var stepper = plant.Open(result.Setup, folder, cancellation);
        try
        {
            stepper.Begin(outputs);
            for (var exchange = 1; exchange <= exchanges; exchange++)
            {
                cancellation.ThrowIfCancellationRequested();
                var seconds = (exchange - 1.0) * calendar.StepSeconds;
                var inputs = bridge.Answer(seconds, outputs);
                bridge.Record();
                if (exchange < exchanges)
                    stepper.Step(seconds, inputs, outputs);
            }

            stepper.End();
            result.PlantScores = stepper.Scores;
        }
        catch (StepperFailedException error)
        {
            var phase = RunPhase.Of(result, hasFinished: result.Exchanges == exchanges);
            throw new RunFailedException($"{stepper.Name} stopped {phase}: {error.Message}.{stepper.Diagnose()}");
        }
    }
}
