using System.Globalization;

namespace BuildingControl.Formats.TimeSeries;

/// <summary>A time as it is written, before it is known which of its numbers is the day and which the month.</summary>
internal readonly record struct Stamp(StampKind Kind, int A, int B, int C, double Seconds, int? OffsetMinutes)
{
    private static readonly string[] MonthNames =
    [
        "jan jän",
        "feb",
        "mar mär mrz",
        "apr",
        "may mai",
        "jun",
        "jul",
        "aug",
        "sep",
        "oct okt",
        "nov",
        "dec dez",
    ];

    /// <summary>Splits a cell into date, time of day and offset; null if it is not a time.</summary>
    public static Stamp? Parse(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty || text.Length > 64)
            return null;
        if (
            !text.ContainsAny(':', '-', '/')
            && new Tables.NumberReader(text.Contains(',') ? ',' : '.').TryRead(text, out var number)
            && FromNumber(number, text) is { } numeric
        )
        {
            return numeric;
        }

        Span<int> date = stackalloc int[3],
            digits = stackalloc int[3];
        var (parts, namedMonth, dotted, at) = (0, 0, false, 0);
        while (at < text.Length && parts + (namedMonth > 0 ? 1 : 0) < 3)
        {
            var start = at;
            if (char.IsAsciiDigit(text[at]))
            {
                var value = ReadInteger(text, ref at);
                if (at < text.Length && text[at] == ':')
                {
                    at = start;
                    break;
                }

                if (parts == 0 && at - start == 8)
                {
                    (date[0], date[1], date[2], digits[0], parts) = (
                        value / 10000,
                        value / 100 % 100,
                        value % 100,
                        4,
                        3
                    );
                }
                else
                {
                    (date[parts], digits[parts], parts) = (value, at - start, parts + 1);
                }
            }
            else if (char.IsLetter(text[at]))
            {
                while (at < text.Length && char.IsLetter(text[at]))
                    at++;
                namedMonth = Math.Max(namedMonth, MonthOf(text[start..at]));
            }
            else
            {
                dotted |= text[at++] == '.';
            }
        }

        if (ReadClock(text[at..].TrimStart(" ,Tt_\u00A0.")) is not var (seconds, offset))
            return null;
        return (parts, namedMonth) switch
        {
            (2, > 0) when digits[0] == 4 => new(StampKind.YearFirst, date[0], namedMonth, date[1], seconds, offset),
            (2, > 0) => new(StampKind.YearFirst, FullYear(date[1]), namedMonth, date[0], seconds, offset),
            (3, 0) when digits[0] == 4 => new(StampKind.YearFirst, date[0], date[1], date[2], seconds, offset),
            (3, 0) => new(dotted ? StampKind.Dotted : StampKind.Open, date[0], date[1], date[2], seconds, offset),
            (2, 0) when text.Contains('/') && text.Contains(':') => new(
                StampKind.NoYear,
                0,
                date[0],
                date[1],
                seconds,
                offset
            ),
            _ => null,
        };
    }

    public static bool IsTimeOfDay(ReadOnlySpan<char> text) => text.Contains(':') && ReadClock(text) is not null;

    /// <summary>Seconds since 1970 on the stamp's own clock, or null if there is no such day. A time of 24:00 is the next midnight.</summary>
    public long? ToSeconds(DateOrder order, int yearIfNone)
    {
        if (Kind == StampKind.Seconds)
            return (long)Math.Round(Seconds);
        var (year, month, day) = (Kind, order) switch
        {
            (StampKind.NoYear, DateOrder.Dmy) => (yearIfNone, C, B),
            (StampKind.NoYear, _) => (yearIfNone, B, C),
            (StampKind.YearFirst, _) or (_, DateOrder.Ymd) => (FullYear(A), B, C),
            (_, DateOrder.Mdy) => (FullYear(C), A, B),
            _ => (FullYear(C), B, A),
        };
        if (year is < 1900 or > 2999 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month))
            return null;
        return (
                (new DateOnly(year, month, day).DayNumber - DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber)
                * 86400L
            ) + (long)Math.Round(Seconds);
    }

    private static int FullYear(int year) => year >= 100 ? year : year + (year < 70 ? 2000 : 1900);

    private static int MonthOf(ReadOnlySpan<char> word)
    {
        for (var month = 0; word.Length >= 3 && month < MonthNames.Length; month++)
        {
            if (MonthNames[month].AsSpan().Contains(word[..3], StringComparison.OrdinalIgnoreCase))
                return month + 1;
        }

        return 0;
    }

    private static Stamp? FromNumber(double number, ReadOnlySpan<char> text)
    {
        const double SpreadsheetDaysBefore1970 = 25569;
        if (
            text.Length is 12 or 14
            && DateTime.TryParseExact(
                text,
                text.Length == 12 ? "yyyyMMddHHmm" : "yyyyMMddHHmmss",
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out var compact
            )
            && compact.Year is >= 1950 and < 2200
        )
        {
            return new(
                StampKind.YearFirst,
                compact.Year,
                compact.Month,
                compact.Day,
                compact.TimeOfDay.TotalSeconds,
                null
            );
        }

        if (number is > SpreadsheetDaysBefore1970 and < 80000)
            return new(StampKind.Seconds, 0, 0, 0, (number - SpreadsheetDaysBefore1970) * 86400, null);
        for (var scale = 1.0; scale <= 1e9; scale *= 1000)
        {
            if (number / scale is >= 1e8 and < 1e10)
                return new(StampKind.Seconds, 0, 0, 0, number / scale, 0);
        }

        return null;
    }

    private static int ReadInteger(ReadOnlySpan<char> text, ref int at)
    {
        var value = 0L;
        for (; at < text.Length && char.IsAsciiDigit(text[at]); at++)
            value = Math.Min(int.MaxValue, (value * 10) + (text[at] - '0'));
        return (int)value;
    }

    private static (double Seconds, int? OffsetMinutes)? ReadClock(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty)
            return (0, null);
        var at = 0;
        var (hours, minutes, seconds) = (ReadInteger(text, ref at), 0, 0.0);
        if (at is 4 or 6)
        {
            var hhmmss = at == 4 ? hours * 100 : hours;
            (hours, minutes, seconds) = (hhmmss / 10000, hhmmss / 100 % 100, hhmmss % 100);
        }
        else if (at is 1 or 2 && Skip(text, ref at, ":."))
        {
            minutes = ReadInteger(text, ref at);
            seconds = Skip(text, ref at, ":.") ? ReadInteger(text, ref at) : 0;
        }
        else
        {
            return null;
        }

        if (Skip(text, ref at, ".,"))
        {
            seconds += text[at] >= '5' ? 1 : 0;
            ReadInteger(text, ref at);
        }

        var rest = text[at..].Trim();
        if (
            rest.StartsWith("AM", StringComparison.OrdinalIgnoreCase)
            || rest.StartsWith("PM", StringComparison.OrdinalIgnoreCase)
        )
        {
            hours = hours > 12 ? 99 : (hours % 12) + (rest[0] is 'P' or 'p' ? 12 : 0);
            rest = rest[2..].Trim();
        }

        var total = (hours * 3600.0) + (minutes * 60.0) + seconds;
        return minutes < 60 && seconds <= 61 && total <= 86400 && TryReadOffset(rest, out var offset)
            ? (total, offset)
            : null;
    }

    private static bool Skip(ReadOnlySpan<char> text, ref int at, string marks)
    {
        var found =
            at + 1 < text.Length
            && marks.Contains(text[at], StringComparison.Ordinal)
            && char.IsAsciiDigit(text[at + 1]);
        at += found ? 1 : 0;
        return found;
    }

    private static bool TryReadOffset(ReadOnlySpan<char> text, out int? minutes)
    {
        minutes = text switch
        {
            "Z" or "z" or "UTC" or "GMT" => 0,
            "CET" or "MEZ" => 60,
            "CEST" or "MESZ" => 120,
            _ => null,
        };
        if (minutes is not null || text is "" or "Uhr")
            return true;
        text = text.StartsWith("UTC") || text.StartsWith("GMT") ? text[3..] : text;
        if (text.Length < 2 || text[0] is not ('+' or '-'))
            return false;
        var at = 1;
        var value = ReadInteger(text, ref at);
        var total =
            at == 5
                ? (value / 100 * 60L) + (value % 100)
                : (value * 60L) + (Skip(text, ref at, ":") ? ReadInteger(text, ref at) : 0);
        minutes = (int)Math.Min(total, 9999) * (text[0] == '-' ? -1 : 1);
        return at == text.Length && at > 1 && total <= 14 * 60;
    }
}

internal enum StampKind
{
    /// <summary>A, B and C are year, month and day.</summary>
    YearFirst,

    /// <summary>01.02.2019: the day is first, unless the file shows otherwise.</summary>
    Dotted,

    /// <summary>01/02/2019: only the whole file can tell.</summary>
    Open,

    /// <summary>EnergyPlus's 02/01: B and C are month and day.</summary>
    NoYear,

    /// <summary>No date: the seconds count from 1970.</summary>
    Seconds,
}
