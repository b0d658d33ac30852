using System.Globalization;
using System.Text.RegularExpressions;

namespace BuildingControl.Input;

internal static partial class TimeZones
{
    public const string Expected = "a name such as Europe/Vienna, or an offset such as +01:00";

    /// <summary>The zone with that name or fixed offset, or null.</summary>
    public static TimeZoneInfo? Find(string text)
    {
        if (Offset().Match(text) is { Success: true } match)
        {
            var minutes =
                (int.Parse(match.Groups[2].ValueSpan, CultureInfo.InvariantCulture) * 60)
                + int.Parse(match.Groups[3].ValueSpan, CultureInfo.InvariantCulture);
            return minutes <= 14 * 60
                ? Fixed(TimeSpan.FromMinutes(match.Groups[1].Value == "-" ? -minutes : minutes))
                : null;
        }

        // The name becomes a path in the system's zone folder, so it must look like a name.
        return Name().IsMatch(text) && TimeZoneInfo.TryFindSystemTimeZoneById(text, out var zone) ? zone : null;
    }

    public static TimeZoneInfo Fixed(TimeSpan offset)
    {
        var id = (offset < TimeSpan.Zero ? "-" : "+") + offset.ToString(@"hh\:mm", CultureInfo.InvariantCulture);
        return TimeZoneInfo.CreateCustomTimeZone(id, offset, id, id);
    }

    [GeneratedRegex(@"^([+-])([0-9]{2}):([0-5][0-9])\z")]
    private static partial Regex Offset();

    [GeneratedRegex(@"^[A-Za-z](?!.*\.\.)[A-Za-z0-9_+/. -]{1,63}\z")]
    private static partial Regex Name();
}
