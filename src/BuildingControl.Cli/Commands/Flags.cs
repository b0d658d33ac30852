using System.CommandLine.Parsing;
using System.Globalization;
using System.Net;
using BuildingControl.EnergyPlus.InputFiles;

namespace BuildingControl.Cli.Commands;

/// <summary>Flags that several commands share, and the kinds of value that they take.</summary>
internal static class Flags
{
    public static Option<string?> Text(string name, string valueName, string description, bool required = false) =>
        new(name)
        {
            HelpName = valueName,
            Description = description,
            Required = required,
        };

    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    /// <summary>The parser would take an unknown flag for a path.</summary>
    public static void RefuseUnknownFlags(ArgumentResult paths)
    {
        if (paths.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)) is { } flag)
            paths.AddError($"{flag.Value} is not a flag of this command.");
    }

    public static Option<bool> Json() => Switch("--json", "Print the result as JSON, alone on standard output.");

    /// <summary>A scenario may add names, so they are checked once that has been read.</summary>
    public static Option<string?> Controller() =>
        Parsed<string?>(
            "--controller",
            "NAME",
            $"Who decides: {string.Join(", ", OwnControl.AndControllers)}, or one that the scenario adds. "
                + "Default: the scenario's, else mpc.",
            parse: text => SplitList(text) is [var name] ? name : null,
            advice: _ => "Name one controller."
        );

    /// <summary>Several controllers, separated by commas.</summary>
    public static Option<List<string>?> Controllers(string description)
    {
        var option = Parsed<List<string>?>(
            "--controllers",
            "A,B",
            description,
            parse: text => SplitList(text) is { Length: > 0 } names ? [.. names.Distinct()] : null,
            advice: _ => "Name at least one controller."
        );
        option.Arity = ArgumentArity.ExactlyOne;
        return option;
    }

    public static Option<string?> EnergyPlus(string description) =>
        Text("--energyplus", "EXE", $"{description} Default: on the PATH, or where its installers put it.");

    public static Option<Version?> EnergyPlusVersion(string description) =>
        Parsed(
            "--energyplus-version",
            "X.Y",
            description,
            parse: text => Versions.Parse(text) is { } version && Versions.Exists(version) ? version : null,
            advice: _ => $"Use one of {string.Join(", ", Versions.Known)}, or a later one."
        );

    /// <summary>A flag whose text <c>parse</c> reads. If that gives null, the error ends with <c>advice</c>.</summary>
    public static Option<T?> Parsed<T>(
        string name,
        string valueName,
        string description,
        Func<string, T?> parse,
        Func<string, string> advice
    ) =>
        new(name)
        {
            HelpName = valueName,
            Description = description,
            CustomParser = result =>
            {
                var text = result.Tokens[^1].Value;
                var value = parse(text);
                if (value is null)
                    result.AddError($"{name} cannot be \"{Spelling.Shorten(text)}\". {advice(text)}");
                return value;
            },
        };

    public static Option<string?> Choice(string name, IReadOnlyList<string> choices, string description) =>
        Parsed<string?>(
            name,
            string.Join('|', choices),
            description,
            parse: text => choices.FirstOrDefault(choice => Spelling.Same(choice, text)),
            advice: text => Spelling.Suggest(text, choices)
        );

    /// <summary>Several of the choices, separated by commas.</summary>
    public static Option<List<string>?> Choices(string name, IReadOnlyList<string> choices, string description)
    {
        var option = Parsed<List<string>?>(
            name,
            "A,B",
            description,
            parse: text => ParseChoices(text, choices),
            advice: text => AdviseOnChoices(text, choices)
        );
        option.Arity = ArgumentArity.ExactlyOne;
        return option;
    }

    public static Option<double?> Number(string name, string description, double min, double max, bool whole = false)
    {
        var kind = whole ? "whole number" : "number";
        return Parsed<double?>(
            name,
            "N",
            description,
            parse: text => ParseNumber(text, min, max, whole),
            advice: _ => $"Use a {kind} from {min} to {max}."
        );
    }

    public static Option<double?> Port(string name, string description) =>
        Number(name, description, IPEndPoint.MinPort, IPEndPoint.MaxPort, whole: true);

    /// <summary>The list, or null if it was not given, in which case it parses as an empty one.</summary>
    public static List<string>? Given(this ParseResult parsed, Option<List<string>?> option) =>
        parsed.GetValue(option) is { Count: > 0 } names ? names : null;

    /// <summary>The member of an enum that a <see cref="Choice"/> names, or null if it was not given.</summary>
    public static T? GetEnum<T>(this ParseResult parsed, Option<string?> option)
        where T : struct, Enum => parsed.GetValue(option) is { } name ? Enum.Parse<T>(name, ignoreCase: true) : null;

    private static List<string>? ParseChoices(string text, IReadOnlyList<string> choices)
    {
        var names = SplitList(text);
        if (names.Length == 0 || !names.All(choices.Contains))
            return null;
        return [.. names.Distinct()];
    }

    private static string AdviseOnChoices(string text, IReadOnlyList<string> choices)
    {
        var firstUnknown = SplitList(text).Except(choices).FirstOrDefault(defaultValue: "");
        return Spelling.Suggest(firstUnknown, choices);
    }

    private static string[] SplitList(string text) =>
        text.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static double? ParseNumber(string text, double min, double max, bool whole)
    {
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
            return null;

        var isInRange = value >= min && value <= max;
        var isOfKind = !whole || double.IsInteger(value);
        return isInRange && isOfKind ? value : null;
    }
}
