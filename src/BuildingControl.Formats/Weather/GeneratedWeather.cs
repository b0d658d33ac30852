using System.Globalization;
using System.Text;

namespace BuildingControl.Formats.Weather;

/// <summary>A year like Linz's: rounded monthly climate normals, with seeded spells of warm, cold, clear and dull days.</summary>
internal static class GeneratedWeather
{
    public const int DefaultSeed = 1;

    private const int Days = 365;
    private const double SolarConstantWPerM2 = 1367;

    private static readonly Site Linz = new("Linz-like (generated)", 48.3, 14.3, TimeSpan.FromHours(1));
    private static readonly double[] MeanC = [-0.4, 1.2, 5.4, 10.3, 15.2, 18.2, 20.1, 19.6, 14.9, 9.8, 4.4, 0.7];
    private static readonly double[] DailyRangeK = [5, 7, 8.5, 10.5, 11, 11, 11.5, 11, 10, 8, 5.5, 4.5];

    /// <summary>The share of the sunshine above the atmosphere that reaches the ground.</summary>
    private static readonly double[] Clearness =
    [
        0.33,
        0.40,
        0.43,
        0.48,
        0.48,
        0.48,
        0.49,
        0.50,
        0.46,
        0.41,
        0.32,
        0.29,
    ];

    public static WeatherYear Create(int seed) => EpwReader.Parse("generated weather", ToEpw(seed), []);

    public static string ToEpw(int seed)
    {
        var random = new Random(seed);
        var (warmth, brightness) = (Spells(random, persistence: 0.8), Spells(random, persistence: 0.45));
        var text = new StringBuilder().Append(
            CultureInfo.InvariantCulture,
            $"""
            LOCATION,{Linz.Name},-,AUT,BuildingControl,000000,{Linz.LatitudeDegrees},{Linz.LongitudeDegrees},1.0,260.0
            DESIGN CONDITIONS,0
            TYPICAL/EXTREME PERIODS,0
            GROUND TEMPERATURES,0
            HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0
            COMMENTS 1,Generated from monthly climate normals with seed {seed}. Not measured weather.
            COMMENTS 2,
            DATA PERIODS,1,1,Data,Sunday,1/1,12/31

            """
        );
        for (var hour = 0; hour < Days * 24; hour++)
        {
            var start = new DateTime(2017, 1, 1).AddHours(hour);
            var day = (hour + 1) / 24.0;
            var clear = Math.Clamp(Monthly(Clearness, day) + (0.17 * Daily(brightness, day)), 0.08, 0.75);
            var rangeK = Monthly(DailyRangeK, day) * (0.4 + (0.6 * clear / Monthly(Clearness, day)));
            var outdoorC =
                Monthly(MeanC, day)
                + (3.5 * Daily(warmth, day))
                + (rangeK / 2 * Math.Cos(2 * Math.PI * (day - (15 / 24.0))));

            var up = Math.Max(0, Sun.At(Linz, start.AddMinutes(30)).Up);
            var global = SolarConstantWPerM2 * (1 + (0.033 * Math.Cos(2 * Math.PI * day / Days))) * up * clear;
            var diffuse = up < 0.05 ? global : global * Math.Clamp(1.45 - (1.7 * clear), 0.2, 1);
            var direct = up < 0.05 ? 0 : (global - diffuse) / up;
            var (humidity, cloudTenths) = (90 - (35 * clear), Math.Clamp((0.75 - clear) * 18, 0, 10));
            var skyWPerM2 = 5.67e-8 * Math.Pow(outdoorC + 273.15, 4) * (0.77 + (0.018 * cloudTenths));
            text.Append(
                CultureInfo.InvariantCulture,
                $"2017,{start.Month},{start.Day},{start.Hour + 1},60,?,{outdoorC:0.0},{outdoorC - ((100 - humidity) / 5):0.0},{humidity:0},98200,9999,9999,{skyWPerM2:0},"
            );
            text.Append(
                CultureInfo.InvariantCulture,
                $"{global:0},{direct:0},{diffuse:0},999999,999999,999999,9999,270,3.0,{cloudTenths:0},{cloudTenths:0},20.0,77777,9,999999999,10,0.1,0,88,0.2,0,1\n"
            );
        }

        return text.ToString().ReplaceLineEndings("\n");
    }

    /// <summary>A first-order random process with unit variance, less each month's mean, so that the normals hold.</summary>
    private static double[] Spells(Random random, double persistence)
    {
        var values = new double[Days];
        for (var day = 1; day < Days; day++)
        {
            values[day] =
                (persistence * values[day - 1])
                + (
                    Math.Sqrt(1 - (persistence * persistence))
                    * MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1)
                );
        }

        var means = values.Index().GroupBy(d => Month(d.Index)).ToDictionary(g => g.Key, g => g.Average(d => d.Item));
        return [.. values.Select((value, day) => value - means[Month(day)])];

        static int Month(int day) => new DateOnly(2017, 1, 1).AddDays(day).Month;
    }

    private static double Monthly(double[] values, double day) => Cyclic(values, (day / Days * 12) - 0.5);

    private static double Daily(double[] values, double day) => Cyclic(values, day - 0.5);

    private static double Cyclic(double[] values, double position)
    {
        var index = (int)Math.Floor(position) + values.Length;
        return double.Lerp(
            values[index % values.Length],
            values[(index + 1) % values.Length],
            position - Math.Floor(position)
        );
    }
}
