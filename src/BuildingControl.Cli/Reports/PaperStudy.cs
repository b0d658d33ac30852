using System.Text.Json.Nodes;
using BuildingControl.Cli.Output;
using BuildingControl.Core.Identification;
using BuildingControl.Core.Identification.Study;
using BuildingControl.Core.Kpis;
using BuildingControl.Core.Zones;
using BuildingControl.Simulation.Runs;

namespace BuildingControl.Cli.Reports;

/// <summary>The paper's three claims and four result figures, for the scenario's first zone.</summary>
internal sealed record PaperStudy(IReadOnlyList<Excitation> Inputs, (string Model, Fit Fit, ZoneTrace Run) Linear, (string Model, Fit Fit, ZoneTrace Run) Nonlinear)
{
    public IEnumerable<Figure> Figures => [Figure.Spectra(Inputs), Passes, Comfort, Energy];

    private Figure Passes => Figure.Passes([(Linear.Model, Linear.Fit.PassErrorsK), (Nonlinear.Model, Nonlinear.Fit.PassErrorsK)]);

    private Figure Comfort => Running("Running-average comfort cost", "K² while occupied", (kpis, _) => kpis.ComfortMseK2);

    private Figure Energy => Running("Running-average energy cost", "kW of heat and pump", (kpis, hours) => (kpis.HeatKwh + kpis.PumpKwh) / hours);

    private (string Key, string Name, double Linear, double Nonlinear)[] Measures =>
    [
        ("identification_rmse_k", "Identification error, K", Linear.Fit.PassErrorsK[^1], Nonlinear.Fit.PassErrorsK[^1]),
        ("comfort_mse_k2", "Comfort cost, K²", Linear.Run.Kpis.ComfortMseK2, Nonlinear.Run.Kpis.ComfortMseK2),
        ("energy_kwh", "Heat and pump, kWh", Linear.Run.Kpis.HeatKwh + Linear.Run.Kpis.PumpKwh, Nonlinear.Run.Kpis.HeatKwh + Nonlinear.Run.Kpis.PumpKwh),
    ];

    /// <exception cref="RunFailedException">The <c>presence</c> run is too poor to fit the models.</exception>
    public static PaperStudy Of(Rehearsal rehearsal, IReadOnlyList<RunResult> runs, CancellationToken cancellation)
    {
        (string, Fit, ZoneTrace) Arm(string controller)
        {
            var trace = runs.First(run => run.Setup.Controller == controller).Zones[0];
            var model = trace.Setup.Settings.ModelName;
            return (model, rehearsal.Fit(0, model, cancellation) ?? throw new RunFailedException($"The presence run has too little heating, or too few signals, to fit {model}. Choose a longer or colder time."), trace);
        }

        return new(Excitation.OfInputs(rehearsal.Result.Zones[0].ToSeries(rehearsal.Result.Setup.Calendar.UtcOffset)), Arm(ControllerNames.MpcLrm), Arm(ControllerNames.MpcNrm));
    }

    public Grid Claims() => new(
        "The paper's claims",
        ["", Linear.Model, Nonlinear.Model, "Difference", "The paper"],
        [.. Measures.Zip(["about -10 %", "lower", "lower"], (m, claim) => new[] { m.Name, $"{m.Linear:G4}", $"{m.Nonlinear:G4}", $"{(m.Nonlinear / m.Linear) - 1:+0.0 %;-0.0 %}", claim })]);

    public JsonObject ToJson() => new(Measures.Select(m =>
        KeyValuePair.Create<string, JsonNode?>(m.Key, new JsonObject { [ModelNames.Lrm] = Summary.Number(m.Linear), ["nrm"] = Summary.Number(m.Nonlinear) })));

    public void SaveFigures(string folder)
    {
        var spectra = new Figure("", "", "", [.. Inputs[0].Amplitudes.Select((_, bin) => bin * Inputs[0].BinPerHour)], [.. Inputs.Select(e => (e.Name, (IReadOnlyList<double>)e.Amplitudes))]);
        Save(spectra, "spectra.csv", "cycles_per_hour", "");
        Save(Passes, "identification_error.csv", "pass", "_rmse_k");
        Save(Comfort, "comfort_cost.csv", Figure.Time, "_k2");
        Save(Energy, "energy_cost.csv", Figure.Time, "_kw");

        void Save(Figure figure, string name, string axis, string unit) => File.WriteAllLines(
            Path.Combine(folder, name),
            figure.X
                .Select((x, i) => string.Join(',', [axis == Figure.Time ? $"{DateTime.UnixEpoch.AddSeconds(x):s}" : $"{x:G8}", .. figure.Curves.Select(c => i < c.Values.Count ? $"{c.Values[i]:G8}" : ""), $"{Summary.FormatVersion}"]))
                .Prepend(string.Join(',', [axis, .. figure.Curves.Select(c => c.Label + unit), "format_version"])));
    }

    /// <summary>A KPI as it stood after each hour of the two MPC runs.</summary>
    private Figure Running(string title, string unit, Func<KpiTotals, double, double> value)
    {
        var stepSeconds = Linear.Run.Setup.Settings.StepSeconds;
        bool IsShown(int step) => step > 0 && step % (3600 / stepSeconds) == 0;
        IEnumerable<double> Curve(ZoneTrace trace)
        {
            var kpis = default(KpiTotals);
            foreach (var (i, step) in trace.Steps.Index())
            {
                if (!step.StartsPeriod)
                    kpis.AddInterval(trace.Setup.Settings, step.Truth, step.Comfort, stepSeconds / 3600.0, null);
                if (IsShown(i))
                    yield return value(kpis, i * (stepSeconds / 3600.0));
            }
        }

        return new(title, Figure.Time, unit, [.. RunReport.RisingTimes(Linear.Run).Where((_, i) => IsShown(i))], [(ControllerNames.MpcLrm, [.. Curve(Linear.Run)]), (ControllerNames.MpcNrm, [.. Curve(Nonlinear.Run)])]);
    }
}
