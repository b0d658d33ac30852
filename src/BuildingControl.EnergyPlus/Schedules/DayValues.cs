using System.Globalization;
using System.Text.RegularExpressions;
using BuildingControl.EnergyPlus.InputFiles;

namespace BuildingControl.EnergyPlus.Schedules;

/// <summary>Makes a schedule's day: a value for each 5 minutes. Interpolation is not followed.</summary>
internal static partial class DayValues
{
    public const int SlotMinutes = 5;
    public const int SlotsPerDay = (int)TimeSpan.MinutesPerDay / SlotMinutes;

    public static double[] Constant(double value) => [.. Enumerable.Repeat(value, SlotsPerDay)];

    /// <summary>From values that each hold for the same time. A missing one counts as zero.</summary>
    public static double[] FromList(IReadOnlyList<string> values, double minutesEach) =>
        Fill(minute => InputObject.ParseNumber(values.ElementAtOrDefault((int)(minute / minutesEach)) ?? "") ?? 0);

    /// <summary>From values that each hold until a time, such as "Until: 07:00".</summary>
    public static double[] FromIntervals(IEnumerable<(string Until, string Value)> intervals)
    {
        var ends = intervals
            .Select(interval => (Minute: MinuteOf(interval.Until), Value: InputObject.ParseNumber(interval.Value) ?? 0))
            .ToList();
        return Fill(minute => ends.Find(end => end.Minute > minute).Value);
    }

    private static double[] Fill(Func<double, double> valueAtMinute) =>
        [.. Enumerable.Range(0, SlotsPerDay).Select(slot => valueAtMinute((slot + 0.5) * SlotMinutes))];

    private static long MinuteOf(string until)
    {
        var groups = TimeOfDay().Match(until).Groups;
        int Part(string name) => groups[name].Success ? int.Parse(groups[name].Value, CultureInfo.InvariantCulture) : 0;
        return (Part("hour") * TimeSpan.MinutesPerHour) + Part("minute");
    }

    [GeneratedRegex(@"(?<hour>[0-9]{1,2})\s*(:\s*(?<minute>[0-9]{1,2}))?")]
    private static partial Regex TimeOfDay();
}
