using System.Text.Json.Nodes;
using Grpc.Core;

namespace BuildingControl.Simulation.Boptest;

/// <summary>A request's body. As in BOPTEST, a number may come as a text.</summary>
internal sealed class Arguments(JsonObject json)
{
    public IEnumerable<string> Names => json.Where(each => each.Value is not null).Select(each => each.Key);

    public static RpcException Invalid(string message) => Refusal.Of(StatusCode.InvalidArgument, message);

    public void RefuseAllBut(params IEnumerable<string> known)
    {
        if (Names.Except(known).FirstOrDefault() is { } name)
            throw Invalid($"Unexpected parameter {Spelling.Shorten(name)}. {Spelling.Suggest(name, known)}");
    }

    public string? Text(string name) => json[name]?.ToString();

    public double Number(string name, double min = double.MinValue, double max = double.MaxValue)
    {
        var text = Text(name) ?? throw Invalid($"The parameter {name} is missing.");
        if (bool.TryParse(text, out var isTrue))
            text = isTrue ? "1" : "0";
        if (double.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= min && number <= max)
            return number;

        var range = max == double.MaxValue ? "" : FormattableString.Invariant($" from {min} to {max}");
        throw Invalid($"Invalid value {Spelling.Shorten(text)} for {name}. It must be a number{range}.");
    }

    /// <summary>Null if it is left out.</summary>
    public string? Choice(string name, params IReadOnlyList<string> choices)
    {
        if (Text(name) is not { Length: > 0 } text)
            return null;
        return choices.Contains(text)
            ? text
            : throw Invalid($"Invalid value for {name}. {Spelling.Suggest(text, choices)}");
    }

    public List<string> PointNames(ICollection<string> known)
    {
        if (json["point_names"] is not JsonArray list)
            throw Invalid("The parameter point_names must be a list of names.");

        var names = list.Select(name => $"{name}").Distinct().ToList();
        if (names.Find(name => !known.Contains(name)) is { } unknown)
            throw Invalid($"Invalid point name {Spelling.Shorten(unknown)}. {Spelling.Suggest(unknown, known)}");
        return names;
    }
}
