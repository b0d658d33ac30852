namespace BuildingControl.EnergyPlus.Schedules;

/// <summary>A schedule's days, by weekday. Holidays and design days are left out.</summary>
internal sealed class WeekValues
{
    private static readonly double[] Zero = DayValues.Constant(0);

    private readonly Dictionary<DayOfWeek, double[]> _days = [];

    /// <summary>As in EnergyPlus, a day that was given nothing is zero.</summary>
    public double[] this[DayOfWeek day] => _days.GetValueOrDefault(day, Zero);

    /// <summary>Gives values to the days that a text such as "For: Weekdays Sunday" names, if they have none.</summary>
    public void Give(string dayTypes, double[] values)
    {
        foreach (var day in Enum.GetValues<DayOfWeek>())
        {
            var group = day is DayOfWeek.Saturday or DayOfWeek.Sunday ? "Weekend" : "Weekday";
            string[] names = [$"{day}", group, "AllDay", "AllOtherDay"];
            if (names.Any(name => dayTypes.Contains(name, StringComparison.OrdinalIgnoreCase)))
                _days.TryAdd(day, values);
        }
    }
}
