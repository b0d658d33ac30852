using BuildingControl.Formats.Weather;
using BuildingControl.Input;

namespace BuildingControl.EnergyPlus.InputFiles;

/// <summary>Names what moves a model's schedules but not a scenario's.</summary>
internal static class CalendarNotes
{
    private const string DaylightSaving =
        "The model's daylight saving time is not followed. The scenario's schedules and the results keep standard "
        + "time, so in summer time the model's own schedules come an hour earlier than they do.";

    private const string Holidays =
        "The model's holidays are not followed. The scenario's schedules take them for the weekdays that they fall on, "
        + "while the model's people and gains keep them.";

    public static IEnumerable<string> For(InputFile model, WeatherYear? weather)
    {
        var takesSummerTime = weather?.HasDaylightSaving == true && Takes("use_weather_file_daylight_saving_period");
        if (takesSummerTime || model["RunPeriodControl:DaylightSavingTime"].Any())
            yield return DaylightSaving;

        var takesHolidays = weather?.HasHolidays == true && Takes("use_weather_file_holidays_and_special_days");
        if (takesHolidays || model["RunPeriodControl:SpecialDays"].Any())
            yield return Holidays;

        // A blank field means Yes.
        bool Takes(string field) => model["RunPeriod"].Any(period => !Spelling.Same(period[field], "No"));
    }
}
