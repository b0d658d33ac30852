namespace BuildingControl.Formats.TimeSeries;

/// <summary>The numbers at the start of a stamp, in their written order, and the month if it is named.</summary>
internal struct WrittenDate
{
    private const int PartsOfDate = 3;
    private const int MonthNameLetters = 3;

    /// <summary>A weekday.</summary>
    private const int MaxWordsBefore = 1;

    /// <summary>The English and German abbreviations of each month.</summary>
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

    public int NumberCount { get; private set; }

    public int FirstNumber { get; private set; }

    public int SecondNumber { get; private set; }

    public int ThirdNumber { get; private set; }

    /// <summary>From 1 to 12, or 0 if no month is named.</summary>
    public int NamedMonth { get; private set; }

    public bool StartsWithFullYear { get; private set; }

    public bool IsDotted { get; private set; }

    /// <summary>Whether it is rather a sentence, a name or a quantity, such as 1.5 m3.</summary>
    public bool HasStrayWords { get; private set; }

    public readonly bool HasNamedMonth => NamedMonth > 0;

    private readonly int PartCount => HasNamedMonth ? NumberCount + 1 : NumberCount;

    /// <summary>Reads until the date is complete or the time of day begins. Other words are passed over.</summary>
    public static WrittenDate Read(ref TextCursor cursor)
    {
        var date = new WrittenDate();
        var wordsBefore = 0;
        while (!cursor.IsAtEnd && date.PartCount < PartsOfDate)
        {
            if (char.IsAsciiDigit(cursor.Current))
            {
                var start = cursor.Position;
                var number = cursor.ReadInteger();
                var isHour = cursor.Rest is [':', ..];
                if (isHour)
                {
                    cursor.Position = start;
                    break;
                }

                date.AddNumber(number, digits: cursor.Position - start);
            }
            else if (char.IsLetter(cursor.Current))
            {
                var word = cursor.ReadWord();
                var month = MonthOf(word);
                date.NamedMonth = Math.Max(date.NamedMonth, month);
                if (month == 0 && date.NumberCount == 0)
                    wordsBefore++;

                var isUnit = month == 0 && word is "m" && cursor.Rest is ['2' or '3'];
                date.HasStrayWords |= isUnit || wordsBefore > MaxWordsBefore;
            }
            else
            {
                date.IsDotted |= cursor.Current == '.';
                cursor.Position++;
            }
        }

        return date;
    }

    private static int MonthOf(ReadOnlySpan<char> word)
    {
        if (word.Length < MonthNameLetters)
            return 0;

        for (var i = 0; i < MonthNames.Length; i++)
        {
            if (MonthNames[i].AsSpan().Contains(word[..MonthNameLetters], StringComparison.OrdinalIgnoreCase))
                return i + 1;
        }

        return 0;
    }

    private void AddNumber(int number, int digits)
    {
        if (NumberCount == 0 && digits == "yyyyMMdd".Length)
        {
            FirstNumber = number / 10000;
            SecondNumber = number / 100 % 100;
            ThirdNumber = number % 100;
            StartsWithFullYear = true;
            NumberCount = PartsOfDate;
            return;
        }

        switch (NumberCount)
        {
            case 0:
                FirstNumber = number;
                StartsWithFullYear = digits == "yyyy".Length;
                break;
            case 1:
                SecondNumber = number;
                break;
            default:
                ThirdNumber = number;
                break;
        }

        NumberCount++;
    }
}
