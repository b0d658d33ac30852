using BuildingControl.Core.Kpis;
using BuildingControl.Simulation.Setups;

namespace BuildingControl.Simulation.Results;

/// <summary>A run so far, or in the end.</summary>
internal sealed class RunResult(RunSetup setup, int expectedSteps = 0)
{
    public RunSetup Setup { get; } = setup;

    public IReadOnlyList<ZoneTrace> Zones { get; } =
    [.. setup.Zones.Select(zone => new ZoneTrace(zone, expectedSteps))];

    public int Exchanges => Zones[0].Steps.Count;

    /// <summary>Exchanges in which the service did not answer and the bridge's own thermostat decided.</summary>
    public int UnansweredSteps { get; set; }

    /// <summary>Why the run broke off or is no result, or null.</summary>
    public string? Failure { get; set; }

    public List<string> Notes { get; } = [];

    public TimeSpan Duration { get; set; }

    /// <summary>Null if no zone has other heaters.</summary>
    public double? OtherHeatKwh =>
        Zones.Any(zone => zone.Setup.Wires.OtherHeat is not null) ? Zones.Sum(zone => zone.OtherHeatKwh) : null;

    /// <summary>The sums over all zones, with each exchange counted once.</summary>
    public KpiTotals Totals
    {
        get
        {
            var sum = default(KpiTotals);
            for (var i = 0; i < Zones.Count; i++)
                sum += Zones[i].Kpis;
            return sum with { Steps = Exchanges };
        }
    }
}
