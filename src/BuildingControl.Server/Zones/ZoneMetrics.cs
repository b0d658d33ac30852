using System.Diagnostics.Metrics;
using BuildingControl.Api.Messages;
using BuildingControl.Core.Decisions;
using BuildingControl.Core.Zones;
using BuildingControl.V1;

namespace BuildingControl.Server.Zones;

/// <summary>What <c>/metrics</c> shows. There is no label for the zone, since ten thousand zones would swamp the collector.</summary>
internal sealed class ZoneMetrics
{
    public const string MeterName = "BuildingControl";

    private static readonly KeyValuePair<string, object?>[] Modes = Labels<Mode>("mode"),
        Causes = Labels<Fallback>("cause"),
        Warnings = Labels<Warning>("warning");

    private readonly Meter _meter;
    private readonly Counter<long> _steps,
        _fallbacks,
        _warnings;
    private readonly Histogram<double> _stepSeconds,
        _computeSeconds,
        _predictionErrorK;

    public ZoneMetrics(IMeterFactory factory)
    {
        InstrumentAdvice<double> seconds = new()
        {
            HistogramBucketBoundaries =
            [
                25e-6,
                50e-6,
                1e-4,
                2.5e-4,
                5e-4,
                0.001,
                0.0025,
                0.005,
                0.01,
                0.025,
                0.05,
                0.1,
                0.25,
                1,
            ],
        };
        _meter = factory.Create(MeterName);
        _steps = _meter.CreateCounter<long>("buildingcontrol.steps", null, "Steps answered, by who decided.");
        _fallbacks = _meter.CreateCounter<long>(
            "buildingcontrol.fallbacks",
            null,
            "Steps that the thermostat decided in an MPC's place, by cause."
        );
        _warnings = _meter.CreateCounter<long>("buildingcontrol.warnings", null, "Steps with a warning, by kind.");
        _stepSeconds = _meter.CreateHistogram(
            "buildingcontrol.step.duration",
            "s",
            "A step's time, with its wait for the disk.",
            null,
            seconds
        );
        _computeSeconds = _meter.CreateHistogram(
            "buildingcontrol.step.compute",
            "s",
            "A step's time to check, learn and plan.",
            null,
            seconds
        );
        _predictionErrorK = _meter.CreateHistogram<double>(
            "buildingcontrol.prediction.error",
            "kelvin",
            "The size of the error of predictions made an hour ahead.",
            null,
            new() { HistogramBucketBoundaries = [0.02, 0.05, 0.1, 0.2, 0.5, 1, 2] }
        );
    }

    public void ObserveZoneCount(Func<int> count)
    {
        _meter.CreateObservableGauge("buildingcontrol.zones", count, null, "Zones in the service.");
        foreach (var cause in Causes.Skip(1))
            _fallbacks.Add(0, cause);
    }

    /// <summary>Takes the way to count the zones in which an alarm is raised.</summary>
    public void ObserveAlarms(Func<MeasurementWarnings, int> count)
    {
        MeasurementWarnings[] alarms = [.. Explanations.Alarms];
        Measurement<int> Count(MeasurementWarnings alarm) =>
            new(count(alarm), KeyValuePair.Create("alarm", Warnings[(int)alarm.ToMessage()].Value));
        _meter.CreateObservableGauge(
            "buildingcontrol.alarms",
            () => alarms.Select(Count),
            unit: null,
            "Zones with an alarm raised, by alarm."
        );
    }

    public void Step(StepResponse answer, TimeSpan compute, TimeSpan whole, double? dueErrorK)
    {
        _steps.Add(1, Modes[(int)answer.Mode]);
        _computeSeconds.Record(compute.TotalSeconds);
        _stepSeconds.Record(whole.TotalSeconds);
        if (answer.Fallback != Fallback.Unspecified)
            _fallbacks.Add(1, Causes[(int)answer.Fallback]);
        for (var i = 0; i < answer.Warnings.Count; i++)
            _warnings.Add(1, Warnings[(int)answer.Warnings[i]]);
        if (dueErrorK is { } errorK)
            _predictionErrorK.Record(Math.Abs(errorK));
    }

    private static KeyValuePair<string, object?>[] Labels<T>(string label)
        where T : struct, Enum =>
        [
            .. Enum.GetNames<T>()
                .Select(name =>
                    KeyValuePair.Create<string, object?>(
                        label,
                        System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(name)
                    )
                ),
        ];
}
