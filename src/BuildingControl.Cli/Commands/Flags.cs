using System.CommandLine;
using System.Globalization;
using BuildingControl.Core.Settings;
using BuildingControl.Formats.TimeSeries;
using BuildingControl.Input;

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

    public static Option<bool> Json() => Switch("--json", "Print the result as JSON, alone on standard output.");

    public static Option<string?> Controller() =>
        Choice("--controller", ControllerNames.All, "Who decides. Default: the scenario's, else mpc.");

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
            text => choices.FirstOrDefault(c => Spelling.Same(c, text)),
            text => Spelling.Suggest(text, choices)
        );

    public static Option<List<string>?> Choices(string name, IReadOnlyList<string> choices, string description)
    {
        static string[] Split(string text) =>
            text.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        var option = Parsed<List<string>?>(
            name,
            "A,B",
            description,
            text => Split(text) is { Length: > 0 } names && names.All(choices.Contains) ? [.. names.Distinct()] : null,
            text => Spelling.Suggest(Split(text).Except(choices).FirstOrDefault(""), choices)
        );
        option.Arity = ArgumentArity.ExactlyOne;
        return option;
    }

    /// <summary>A list that was not given parses as an empty one.</summary>
    public static List<string>? Given(this ParseResult parsed, Option<List<string>?> option) =>
        parsed.GetValue(option) is { Count: > 0 } names ? names : null;

    public static Option<double?> Number(string name, string description, double min, double max, bool whole = false) =>
        Parsed<double?>(
            name,
            "N",
            description,
            text =>
                double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                && value >= min
                && value <= max
                && (!whole || value % 1 == 0)
                    ? value
                    : null,
            _ => $"Use a {(whole ? "whole " : "")}number from {min} to {max}."
        );

    public static Option<double?> Port(string name, string description) =>
        Number(name, description, 0, 65535, whole: true);

    /// <summary>How to read a file of times and numbers, where the file cannot tell.</summary>
    internal sealed class Reading
    {
        private readonly Option<string?> _dateOrder = Choice(
            "--date-order",
            ["dmy", "mdy", "ymd"],
            "How to read a date such as 01/02/2024 in a log or price file."
        );
        private readonly Option<string?> _decimalMark = Choice(
            "--decimal-mark",
            ["point", "comma"],
            "How to read a number such as 1,234 there."
        );
        private readonly Option<TimeZoneInfo?> _timeZone = Parsed(
            "--time-zone",
            "ZONE",
            "The zone of its times that have no offset.",
            TimeZones.Find,
            _ => $"Use {TimeZones.Expected}."
        );

        public Option[] Options => [_dateOrder, _decimalMark, _timeZone];

        public LogOptions Read(ParseResult parsed) =>
            new()
            {
                DateOrder = parsed.GetValue(_dateOrder) is { } order
                    ? Enum.Parse<DateOrder>(order, ignoreCase: true)
                    : null,
                DecimalMark = parsed.GetValue(_decimalMark) switch
                {
                    "point" => '.',
                    "comma" => ',',
                    _ => null,
                },
                TimeZone = parsed.GetValue(_timeZone),
            };
    }
}
