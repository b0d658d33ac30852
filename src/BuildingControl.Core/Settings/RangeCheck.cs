using System.Globalization;

namespace BuildingControl.Core.Settings;

/// <summary>Gathers the mistakes in some settings.</summary>
internal abstract class RangeCheck
{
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

    protected void Report(string field, string description) => Violations.Add(new Violation(field, description));
}
