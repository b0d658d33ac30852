namespace BuildingControl.Formats.Weather;

/// <summary>A field of an EPW file's hourly rows.</summary>
/// <param name="Index">Its position in a row, from 0.</param>
/// <param name="Name">Its name in messages.</param>
/// <param name="Missing">The value that stands for "missing".</param>
/// <param name="Min">The least possible value.</param>
/// <param name="Max">The greatest possible value.</param>
internal sealed record EpwField(int Index, string Name, double Missing, double Min, double Max)
{
    public const int TemperatureIndex = 6;

    /// <summary>The fields that are used, in the order of the file.</summary>
    public static readonly EpwField[] Used =
    [
        new(TemperatureIndex, "dry-bulb temperature", Missing: 99.9, Min: -90, Max: 70),
        new(Index: 13, "global radiation", Missing: 9999, Min: 0, Max: 2000),
        new(Index: 14, "direct radiation", Missing: 9999, Min: 0, Max: 2000),
        new(Index: 15, "diffuse radiation", Missing: 9999, Min: 0, Max: 2000),
    ];

    /// <summary>A pyranometer reads below zero at night, by up to this much. Such a value counts as zero.</summary>
    private const double NightOffsetWPerM2 = 50;

    public bool IsTemperature => Index == TemperatureIndex;

    /// <summary>Whether the value is the field's own mark for "missing", or a longer run of nines.</summary>
    public bool MeansMissing(double value)
    {
        if (IsTemperature)
            return value == Missing || value is 999 or 999.9 or 9999;

        return value >= Missing;
    }

    public bool IsImpossible(double value) => value < (IsTemperature ? Min : -NightOffsetWPerM2) || value > Max;
}
