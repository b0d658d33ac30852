namespace BuildingControl.Formats.TimeSeries;

/// <summary>What the user says about a log or price file, where the file cannot say it itself.</summary>
internal sealed record LogOptions
{
    /// <summary>Each as <c>SIGNAL=HEADER[:UNIT]</c>.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    public DateOrder? DateOrder { get; init; }

    public char? DecimalMark { get; init; }

    /// <summary>The zone of times that carry no offset.</summary>
    public TimeZoneInfo? TimeZone { get; init; }

    /// <summary>Which zone's rows to take from a file with several.</summary>
    public string? Zone { get; init; }

    public int? StepSeconds { get; init; }

    /// <summary>A price file's unit, such as EUR/MWh.</summary>
    public string? PriceUnit { get; init; }
}
