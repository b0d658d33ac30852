using System.Globalization;

namespace BuildingControl.Core.Settings;

/// <summary>Gathers the mistakes in some settings.</summary>
internal abstract class RangeCheck
{
    public const int MaxCurvePoints = 20;

    protected List<Violation> Violations { get; } = [];

    /// <summary>Returns whether the value is allowed. One that is left out is, and NaN is not.</summary>
    protected bool CheckRange(string field, double? value, double min, double max)
    {
        if (value is null || (value >= min && value <= max))
            return true;

        Report(field, string.Create(CultureInfo.InvariantCulture, $"is {value:G6}, but must be from {min} to {max}"));
        return false;
    }

    protected void CheckCount(string field, int count, int most, string things)
    {
        if (count > most)
            Report(field, $"has {count} {things}, but at most {most} are allowed");
    }

    protected void CheckDays(string field, IEnumerable<DayOfWeek> days)
    {
        if (!days.All(Enum.IsDefined))
            Report(field, "must be days of the week");
    }

    protected void CheckCurve(string name, IReadOnlyList<HeatingCurvePoint> curve)
    {
        var points = curve.Take(MaxCurvePoints).ToList();
        CheckCount(name, curve.Count, MaxCurvePoints, "points");
        if (points.Count == 1)
            Report(name, "has one point. Give it one for cold weather and one for mild");

        foreach (var (i, point) in points.Index())
        {
            var field = $"{name}[{i}]";
            CheckRange($"{field}.outdoor_temperature_c", point.OutdoorTemperatureC, min: -50, max: 50);
            CheckRange(
                $"{field}.inlet_temperature_c",
                point.InletTemperatureC,
                ZoneLimits.MinInletC,
                ZoneLimits.MaxInletC
            );
            if (points.Take(i).Any(earlier => earlier.OutdoorTemperatureC == point.OutdoorTemperatureC))
                Report(field, "has the outdoor temperature of an earlier point. Keep one of them");

            var colder = points.Where(other => other.OutdoorTemperatureC < point.OutdoorTemperatureC);
            if (colder.Any(other => other.InletTemperatureC < point.InletTemperatureC))
                Report(field, "has hotter water than a point in colder weather. Check both temperatures");
        }
    }

    protected void Report(string field, string description) => Violations.Add(new Violation(field, description));
}
