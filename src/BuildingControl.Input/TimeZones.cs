using System.Globalization;
using System.Text.RegularExpressions;

namespace BuildingControl.Input;

internal static partial class TimeZones
{
    public const string Expected = "a name such as Europe/Vienna, or an offset such as +01:00";

    /// <summary>No clock is further from UTC, either way.</summary>
    public const int MaxOffsetHours = 14;

    /// <summary>The zone with that name or fixed offset, or null.</summary>
    public static TimeZoneInfo? Find(string text)
    {
        if (Offset().Match(text) is { Success: true } match)
            return FromOffset(match);

        // The name becomes a path in the system's zone folder, so it must look like a name.
        return Name().IsMatch(text) && TimeZoneInfo.TryFindSystemTimeZoneById(text, out var zone) ? zone : null;
    }

    public static TimeZoneInfo Fixed(TimeSpan offset)
    {
        var sign = offset < TimeSpan.Zero ? "-" : "+";
        var id = sign + offset.ToString(@"hh\:mm", CultureInfo.InvariantCulture);
        return TimeZoneInfo.CreateCustomTimeZone(id, offset, id, id);
    }

    private static TimeZoneInfo? FromOffset(Match offset)
    {
        var hours = int.Parse(offset.Groups["hours"].ValueSpan, CultureInfo.InvariantCulture);
        var minutes = int.Parse(offset.Groups["minutes"].ValueSpan, CultureInfo.InvariantCulture);
        var size = new TimeSpan(hours, minutes, seconds: 0);
        if (size > TimeSpan.FromHours(MaxOffsetHours))
            return null;

        return Fixed(offset.Groups["sign"].Value == "-" ? -size : size);
    }

    [GeneratedRegex(@"^(?<sign>[+-])(?<hours>[0-9]{2}):(?<minutes>[0-5][0-9])\z")]
    private static partial Regex Offset();

    [GeneratedRegex(@"^[A-Za-z](?!.*\.\.)[A-Za-z0-9_+/. -]{1,63}\z")]
    private static partial Regex Name();
}
