using BuildingControl.Api.Messages;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Zones;

namespace BuildingControl.Cli.Commands;

/// <summary>Reads the times at which a room is in use.</summary>
internal static class OccupiedFlag
{
    public const string Name = "--occupied";
    public const string Example = "weekdays 07:30-15:00";

    private static readonly char[] Separators = [' ', ',', '-', '–'];

    /// <exception cref="BadInputException">One of them cannot be read.</exception>
    public static IReadOnlyList<SchedulePeriod> Read(string[] texts)
    {
        if (texts.Length > SettingsCheck.MaxSchedulePeriods)
            throw new BadInputException(Name, $"give it at most {SettingsCheck.MaxSchedulePeriods} times.");
        return [.. texts.Select(Read)];
    }

    private static SchedulePeriod Read(string text)
    {
        // Only the two times may have a dash between them: "mon-fri" must not pass for two days.
        var words = text.Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        if (words is [.. var days, var from, var to] && text.Count(letter => letter is '-' or '–') == 1)
        {
            var period = new V1.SchedulePeriod
            {
                Days = { days },
                From = from,
                To = to,
                Occupied = true,
            };
            List<Violation> violations = [];
            var read = ScheduleMessages.ToSchedule([period], violations);
            if (violations.Count == 0)
                return read[0];
        }

        throw new BadInputException(
            Name,
            $"\"{Spelling.Shorten(text)}\" must be days and a span of time, such as \"{Example}\" or "
                + "\"mon,wed 18:00-22:00\". Without days it holds every day."
        );
    }
}
