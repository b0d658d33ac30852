namespace BuildingControl.Reports.Summaries;

/// <summary>The KPIs of runs side by side. What was not measured is blank, and a row of blanks is left out.</summary>
internal sealed class KpiTable
{
    private readonly IReadOnlyList<RunResult> _runs;
    private readonly List<Column> _columns;
    private readonly List<string[]> _rows = [];

    private KpiTable(IReadOnlyList<RunResult> runs)
    {
        _runs = runs;
        _columns = Columns(runs);
    }

    /// <summary>Without meters, what other heaters burn, and at what price, is not known.</summary>
    private string Scope => _runs[0] is { OtherHeatKwh: not null, Fuels: null } ? " without other heaters" : "";

    /// <summary>A column for each run or, for one run of several zones, for each zone and the total.</summary>
    public static Grid Of(IReadOnlyList<RunResult> runs)
    {
        var table = new KpiTable(runs);
        table.AddHeat();
        table.AddComfort();
        table.AddBought();
        table.AddCost();
        table.AddFootprint();
        table.AddPlantScores();
        table.AddSteps();
        return new Grid("KPIs", ["", .. table._columns.Select(column => column.Name)], table._rows);
    }

    private static List<Column> Columns(IReadOnlyList<RunResult> runs)
    {
        if (runs is not [{ Zones.Count: > 1 } onlyRun])
            return [.. runs.Select(ColumnOf)];

        var zones = onlyRun.Zones.Select(zone => new Column(
            zone.Setup.Name,
            onlyRun.Kpis(zone),
            zone.Setup.Wires.OtherHeat is null ? null : zone.OtherHeatKwh
        ));
        return [.. zones, ColumnOf(onlyRun) with { Name = $"All ({onlyRun.Setup.Controller})" }];
    }

    private static Column ColumnOf(RunResult run)
    {
        var remark = run.Failure is null ? "" : " (failed)";
        return new Column(run.Setup.Controller + remark, run.Kpis(), run.OtherHeatKwh)
        {
            BuysLostHeat = run.BuysLostHeat,
            ComputingTime = run.ComputingTime,
            PlantScores = run.PlantScores,
        };
    }

    private void AddHeat()
    {
        AddRow("Heat, kWh", column => $"{column.HeatKwh:N1}");
        AddRow("Other heaters, kWh", column => $"{column.OtherHeatKwh:N1}");

        // Heat that another heater gave instead is no saving.
        AddSavings(column => column.HeatKwh + (column.OtherHeatKwh ?? 0));
    }

    private void AddComfort()
    {
        AddRow("Cold, K·h", column => $"{column.Kpis.ColdKelvinHours:N1}");
        AddRow("Warm, K·h", column => $"{column.Kpis.WarmKelvinHours:N1}");
        AddRow("Comfort error, K²", column => column.Kpis.HasComfortMseK2 ? $"{column.Kpis.ComfortMseK2:N2}" : "");
    }

    private void AddBought()
    {
        AddRow("Pump, kWh", column => column.Kpis.HasPumpKwh ? $"{column.Kpis.PumpKwh:N1}" : "");
        AddRow("Pump starts", column => $"{column.Kpis.PumpStarts:N0}");

        var setup = _runs[0].Setup;
        var hasHeatPump = setup.Zones.Any(zone => zone.Settings.HeatPump is not null);
        var hasPump = _columns.Exists(column => column.Kpis.HasPumpKwh);
        if (!(setup.Billing.IsMetered || hasHeatPump || hasPump))
            return;

        var name = hasHeatPump && !setup.Billing.IsMetered ? "Electricity" : "Bought";
        AddRow($"{name}{Scope}, kWh", column => $"{column.BoughtKwh:N1}");
        AddSavings(column => column.BuysLostHeat ? null : column.BoughtKwh);
        AddFuels(use => $"{use.BoughtKwh:N1}");
    }

    private void AddCost()
    {
        if (!_runs[0].Setup.Billing.HasPrices)
            return;

        var unit = Spending.CostUnit(_runs[0].Setup.Billing.Currency);
        _rows.Add([$"Energy cost{Scope}, {unit}", .. _columns.Select(column => $"{column.Cost:N2}")]);
        AddSavings(column => column.BuysLostHeat ? null : column.Cost);
        AddFuels(use => use.HasEnergyCost ? $"{use.EnergyCost:N2}" : "no price");
    }

    private void AddFootprint()
    {
        AddRow("Bought, kWh/m²", column =>
            column.Kpis.HasFloorAreaM2 ? $"{column.BoughtKwh / column.Kpis.FloorAreaM2:N2}" : ""
        );
        AddRow("Peak, kW", column => column.Kpis.HasPeakKw ? $"{column.Kpis.PeakKw:N2}" : "");
        AddRow("Emissions, kg CO₂", column => column.Kpis.HasEmissionsKg ? $"{column.Kpis.EmissionsKg:N1}" : "");
    }

    private void AddPlantScores()
    {
        foreach (var name in _runs.SelectMany(run => run.PlantScores?.Keys ?? []).Distinct())
            AddRow($"BOPTEST's {name}", column => $"{column.PlantScores?.GetValueOrDefault(name):G4}");
    }

    private void AddSteps()
    {
        var scope = _runs.Count > 1 && _runs[0].Zones.Count > 1 ? ", all zones" : "";
        AddRow("Steps", column => $"{column.Kpis.Steps:N0}");
        AddRow($"Fallback steps{scope}", column => $"{column.Kpis.FallbackSteps:N0}");
        if (_runs.Any(run => run.Setup.Outside is not null))
            AddRow("Computing time, s", column => $"{column.ComputingTime?.TotalSeconds:N2}");
    }

    private void AddFuels(Func<V1.FuelUse, string> cell)
    {
        var fuels = _columns.SelectMany(column => column.Kpis.Fuels, (_, use) => use.Fuel).Distinct();
        foreach (var fuel in fuels)
        {
            AddRow($"  of which {fuel}", column =>
                string.Concat(column.Kpis.Fuels.Where(use => use.Fuel == fuel).Select(cell))
            );
        }
    }

    /// <summary>A run that broke off has spent less, but has saved nothing. Nor has one to which nobody came.</summary>
    private void AddSavings(Func<Column, double?> spending)
    {
        if (_runs.Count == 1)
            return;

        var spent = _runs.Zip(_columns, (run, column) => run.Failure is null ? spending(column) : null).ToList();
        foreach (var controller in Spending.Baselines)
        {
            var (run, baseline) = _runs.Zip(spent).FirstOrDefault(each => each.First.Setup.Controller == controller);
            if (baseline > 0 && !run.Zones.Any(zone => zone.StayedEmpty))
                _rows.Add([$"  against {controller}", .. spent.Select(each => Spending.Against(each, baseline))]);
        }
    }

    private void AddRow(string name, Func<Column, string> cell)
    {
        var cells = _columns.Select(cell).ToList();
        if (cells.Exists(text => text.Length > 0))
            _rows.Add([name, .. cells]);
    }

    private sealed record Column(string Name, V1.Kpis Kpis, double? OtherHeatKwh)
    {
        public bool BuysLostHeat { get; init; }

        public IReadOnlyDictionary<string, double>? PlantScores { get; init; }

        public TimeSpan? ComputingTime { get; init; }

        public double? HeatKwh => Kpis.HasHeatKwh ? Kpis.HeatKwh : null;

        public double? BoughtKwh => Kpis.HasBoughtKwh ? Kpis.BoughtKwh : null;

        public double? Cost => Kpis.HasEnergyCost ? Kpis.EnergyCost : null;
    }
}
