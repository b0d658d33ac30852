namespace BuildingControl.Formats.Weather;

/// <summary>One row of weather in an EPW file.</summary>
/// <param name="Line">Its line in the file.</param>
/// <param name="Hour">Its hour, as <see cref="WeatherYear.HourIndex"/> counts them.</param>
/// <param name="Cells">All its fields, as text.</param>
/// <param name="Values">One for each of <see cref="EpwField.Used"/>; NaN where it is missing.</param>
internal sealed record EpwRow(int Line, int Hour, string[] Cells, double[] Values)
{
    public double OutdoorC => Values[0];

    public double GlobalWPerM2 => Values[1];

    public double DirectNormalWPerM2 => Values[2];

    public double DiffuseWPerM2 => Values[3];
}
