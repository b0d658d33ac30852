using System.Collections;
using BuildingControl.Input;
using Microsoft.Extensions.Configuration;

namespace BuildingControl.Server.Settings;

/// <summary>Gathers the settings from a file, the environment and flags. Each overrules the one before.</summary>
internal static class ServerSettings
{
    public const string TokenVariable = EnvironmentPrefix + "TOKEN";

    private const string EnvironmentPrefix = "BUILDINGCONTROL_";
    private const string DefaultFile = "appsettings.json";

    private static readonly string[] Names = [.. typeof(ServerOptions).GetProperties().Select(p => p.Name)];

    /// <param name="file">A JSON file, or null for <c>appsettings.json</c> in the working directory if it is there.</param>
    /// <param name="flags">Values by the name of their setting; null where the flag was not given.</param>
    /// <exception cref="BadInputException">A setting is unknown or not allowed.</exception>
    public static (ServerOptions Options, IConfiguration Configuration) Load(
        string? file,
        IReadOnlyDictionary<string, string?> flags
    )
    {
        file ??= File.Exists(DefaultFile) ? DefaultFile : null;
        var builder = new ConfigurationBuilder();
        if (file is not null)
        {
            builder.AddJsonStream(
                new MemoryStream(System.Text.Encoding.UTF8.GetBytes(TextFile.Read(file, maxMegabytes: 1)))
            );
        }

        // Besides ASP.NET's BuildingControl__ReadToken, the plainer BUILDINGCONTROL_READ_TOKEN.
        var plain = Environment
            .GetEnvironmentVariables()
            .Cast<DictionaryEntry>()
            .Select(e => (Key: (string)e.Key, Value: (string?)e.Value))
            .Where(e => e.Key.StartsWith(EnvironmentPrefix, StringComparison.Ordinal) && e.Value?.Length > 0)
            .Select(e => (Key: e.Key[EnvironmentPrefix.Length..].Replace("_", "", StringComparison.Ordinal), e.Value))
            .Where(e => Names.Contains(e.Key, StringComparer.OrdinalIgnoreCase));
        var given = plain
            .Concat(flags.Where(f => f.Value is not null).Select(f => (f.Key, f.Value)))
            .GroupBy(e => e.Key, StringComparer.OrdinalIgnoreCase)
            .Select(g => KeyValuePair.Create($"{ServerOptions.Section}:{g.Key}", g.Last().Value));

        try
        {
            var configuration = builder.AddEnvironmentVariables().AddInMemoryCollection(given).Build();
            var section = configuration.GetSection(ServerOptions.Section);
            if (
                section.GetChildren().FirstOrDefault(s => !Names.Contains(s.Key, StringComparer.OrdinalIgnoreCase)) is
                { } unknown
            )
            {
                throw new BadInputException(
                    file ?? "the environment",
                    $"\"{unknown.Key}\" is not a setting. {Spelling.Suggest(unknown.Key, Names)}"
                );
            }

            var options = section.Get<ServerOptions>() ?? new();
            options.Data = string.IsNullOrEmpty(options.Data)
                ? throw new BadInputException(nameof(options.Data), "name a folder.")
                : options.Data;
            return (options, configuration);
        }
        catch (Exception e)
            when (e
                    is System.Text.Json.JsonException
                        or FormatException
                        or InvalidDataException
                        or InvalidOperationException
            )
        {
            throw new BadInputException(file ?? "the environment", $"the settings cannot be read. {e.Message}");
        }
    }
}
