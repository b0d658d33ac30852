using System.Text.RegularExpressions;
using BuildingControl.Core.Signals;
using BuildingControl.Formats.Tables;

namespace BuildingControl.Formats.Logs;

/// <summary>The words by which people's headers name the signals, in English and German and some more.</summary>
internal static partial class SignalWords
{
    /// <summary>The surest signals come first, so that "outdoor temperature" is not taken for the room's.</summary>
    private static readonly (Signal Signal, Regex Sure, Regex? Likely)[] Rules =
    [
        (Signal.OutdoorTemperature, Outdoor(), null),
        (Signal.OutletTemperature, Outlet(), null),
        (Signal.InletTemperature, Inlet(), null),
        (Signal.ZoneTemperature, Room(), Temperature()),
        (Signal.WaterFlow, Flow(), Valve()),
        (Signal.SolarGain, Solar(), null),
        (Signal.Heat, Heat(), Power()),
        (Signal.Occupancy, People(), null),
    ];

    public static IEnumerable<Signal> Signals => Rules.Select(rule => rule.Signal);

    /// <summary>Whether the name tells of something that no signal is, such as a setpoint or a humidity.</summary>
    public static bool NamesSomethingElse(string name) => Other().IsMatch(HeaderText.Words(name));

    /// <summary>Whether it is a mere code or number, so that only the values can tell.</summary>
    public static bool SaysNothing(string name) => Code().IsMatch(HeaderText.Words(HeaderText.Bare(name)));

    public static bool NamesTemperature(string name) => Temperature().IsMatch(HeaderText.Words(name));

    public static bool NamesValve(string name) => Valve().IsMatch(HeaderText.Words(name));

    /// <summary>2 if the name surely means the signal, 1 if it may, and else 0.</summary>
    public static int Score(Signal signal, string name)
    {
        var words = HeaderText.Words(name);
        var (_, sure, likely) = Array.Find(Rules, rule => rule.Signal == signal);
        if (sure.IsMatch(words))
            return 2;

        return likely?.IsMatch(words) == true ? 1 : 0;
    }

    [GeneratedRegex(
        @"setpoint|soll|target|humid|feucht|batter|dew|wetbulb|pressure|"
            + @"druck|cool|price|\b(set|sp|rh|co 2|wind|offset|rssi)\b"
    )]
    private static partial Regex Other();

    [GeneratedRegex(
        @"outdoor|outside|ambient|au(ss|ß)en|ext[eé]ri|external|buiten|"
            + @"\b(oat?|t ?(a|e|ext|amb|out)|ute|ext|amb|dry ?bulb)\b"
    )]
    private static partial Regex Outdoor();

    [GeneratedRegex(@"return|outlet|r(ü|ue)cklauf|retour|\b(t ?ret|ret|rl|h?wrt?)\b")]
    private static partial Regex Outlet();

    [GeneratedRegex(@"supply|inlet|vorlauf|aanvoer|d[ée]part|flow temp|\b(t ?sup|sup|vl|h?wst?)\b")]
    private static partial Regex Inlet();

    [GeneratedRegex(
        @"room|zone|indoor|inside|living|raum|innen|zimmer|int[ée]ri|binnen|"
            + @"current temp|\b(t ?(i|in|int|zon)|zn t|space|inne)\b"
    )]
    private static partial Regex Room();

    [GeneratedRegex(@"temp|^t\b")]
    private static partial Regex Temperature();

    [GeneratedRegex(@"flow|durchfluss|(volumen|massen)strom|d[ée]bit|\b(vfr|mdot)\b")]
    private static partial Regex Flow();

    [GeneratedRegex(
        @"valve|stellantrieb|actuator|boiler on|burner|brenner|\bhtg\b|ventil\b|vanne|(?<!heat )\bpumpe?\b|hvac action"
    )]
    private static partial Regex Valve();

    [GeneratedRegex(@"solar|radiation|irradian|strahlung|\b(ghi|sun)\b")]
    private static partial Regex Solar();

    [GeneratedRegex(@"heat(?! ?pump)|thermal|w(ä|ae)rme(?!pumpe)|heiz|\b(ph|q)\b")]
    private static partial Regex Heat();

    [GeneratedRegex(@"power|energy|leistung|\bmeter\b")]
    private static partial Regex Power();

    [GeneratedRegex(@"occupan|people|person|presence|anwesen")]
    private static partial Regex People();

    [GeneratedRegex(@"^(\p{L}{0,3}|col(umn)?|value|channel|sensor|field|feed|temp(erature)?)( ?[0-9]+)?\z")]
    private static partial Regex Code();
}
