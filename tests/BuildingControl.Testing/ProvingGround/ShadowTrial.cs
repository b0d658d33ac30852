using BuildingControl.Core.Savings;
using BuildingControl.Core.Signals;
using BuildingControl.Core.Zones;

namespace BuildingControl.Testing.ProvingGround;

/// <summary>A house under an old controller for a fortnight, with a zone in shadow mode that listens.</summary>
internal sealed class ShadowTrial
{
    public const int Days = 14;

    private readonly HouseDesign _design;
    private readonly string _oldController;
    private readonly ZoneController _listener;

    public ShadowTrial(HouseDesign design, string oldController)
    {
        _design = design;
        _oldController = oldController;
        _listener = new ZoneController(design.Settings("mpc") with { Shadow = true });
        Old = Listened(_listener, Past);
        OldHeatKwh = Old.HeatKwh;
    }

    public List<RecordedStep[]> Past { get; } = [];

    public ZoneController Listener => _listener;

    private Trial Old { get; }

    private double OldHeatKwh { get; }

    /// <summary>What the zone says that <c>mpc</c> would save.</summary>
    public Potential Estimate()
    {
        var estimator = new SavingEstimator(_listener);
        return estimator.FindObstacle() is var (_, cause)
            ? new Potential { Withheld = cause }
            : estimator.FindPotential(Past);
    }

    /// <summary>What the zone's <c>mpc</c> saves when the house lives through the same fortnight again.</summary>
    public double SavingInSameWeeks()
    {
        var again = new Trial(_design, _design.Settings("mpc")) { Zone = InControl(), RestartsClock = true };
        return EstimatedSaving.Share(WithOldPoints(again).Run(Days).HeatKwh, OldHeatKwh);
    }

    /// <summary>What it saves in the next fortnight, whose weather is another.</summary>
    public double SavingInNextWeeks()
    {
        var goingOn = new Trial(_design, _design.Settings(_oldController)).Run(2 * Days);
        Old.Zone = InControl();
        var heatKwh = WithOldPoints(Old).Run(Days).HeatKwh - OldHeatKwh;
        return EstimatedSaving.Share(heatKwh, goingOn.HeatKwh - OldHeatKwh);
    }

    private ZoneController InControl()
    {
        var zone = _listener.Copy();
        zone.Reconfigure(_design.Settings("mpc"));
        return zone;
    }

    /// <summary>Where no sensor is on the water, an installer wires in the controller's own commands.</summary>
    private Measurement WithCommands(Measurement report, Decision last) =>
        _design.WaterSensors == WaterSensors.None && last.Mode != default
            ? report with
            {
                WaterFlowKgPerS = last.WaterFlowKgPerS,
                InletTemperatureC = last.InletTemperatureC,
            }
            : report;

    private Trial WithOldPoints(Trial trial)
    {
        trial.Sensors = report => WithCommands(report, trial.Zone.LastDecision);
        return trial;
    }

    private Trial Listened(ZoneController listener, List<RecordedStep[]> past)
    {
        var trial = new Trial(_design, _design.Settings(_oldController));
        trial.Sensors = report =>
        {
            var time = _design.Start.AddSeconds((double)past.Count * _design.StepSeconds);
            var sent = WithCommands(report, trial.Zone.LastDecision);
            var advice = listener.Step(time, sent);
            var comfort = listener.Schedule.Before(time.ToUnixTimeSeconds(), sent.Occupancy);
            past.Add([new RecordedStep(time.ToUnixTimeSeconds(), sent, comfort, advice)]);
            return report;
        };
        return trial.Run(Days);
    }
}
