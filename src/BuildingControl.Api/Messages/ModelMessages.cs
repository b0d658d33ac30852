using BuildingControl.Core.Identification.Catalogue;
using BuildingControl.Core.Identification.Estimation;
using BuildingControl.Input;
using Google.Protobuf;

namespace BuildingControl.Api.Messages;

/// <summary>Models in the API and in model files, which hold the API's message as JSON.</summary>
internal static class ModelMessages
{
    private const int MaxFileMegabytes = 20;

    public static V1.Model ToMessage(this FittedModel model)
    {
        var message = new V1.Model
        {
            Version = FittedModel.FormatVersion,
            Name = model.Shape.Name,
            StepSeconds = model.Shape.StepSeconds,
            NeighbourCount = model.Shape.NeighbourCount,
            FullFlowKgPerS = model.Shape.FullFlowKgPerS,
            Estimates =
            {
                model.Estimates.Select(e => new V1.Estimate
                {
                    Name = e.Name,
                    Terms = { e.Terms },
                    Parameters = { e.Parameters },
                    Information = { e.Information },
                }),
            },
            Accuracy = new(),
        };
        if (model.Rmse1hK is { } hour and < double.PositiveInfinity)
            message.Accuracy.Rmse1HK = hour;
        if (model.Rmse5hK is { } hours and < double.PositiveInfinity)
            message.Accuracy.Rmse5HK = hours;
        return message;
    }

    /// <summary>The model, or else why the message is none.</summary>
    public static (FittedModel? Model, string? Fault) ToCore(this V1.Model message)
    {
        if (message.Version is < 1 or > FittedModel.FormatVersion)
            return (null, VersionFault(message.Version));
        var model = new FittedModel(
            new(message.Name, message.StepSeconds, message.NeighbourCount, message.FullFlowKgPerS),
            [.. message.Estimates.Select(e => new Estimate(e.Name, e.Terms, [.. e.Parameters], [.. e.Information]))]
        );
        if (message.Version == 1)
            model = model.FromFormatOne();
        return model.FindFault() is { } fault ? (null, fault) : (model, null);
    }

    public static string ToFileText(IEnumerable<FittedModel> models) =>
        new JsonFormatter(JsonFormatter.Settings.Default.WithPreserveProtoFieldNames(true).WithIndentation(" ")).Format(
            new V1.ModelFile { Version = FittedModel.FormatVersion, Models = { models.Select(ToMessage) } }
        ) + "\n";

    /// <exception cref="BadInputException">It is not a model file that this release reads.</exception>
    public static IReadOnlyList<FittedModel> ReadFile(string path) =>
        ParseFile(path, TextFile.Read(path, MaxFileMegabytes));

    public static IReadOnlyList<FittedModel> ParseFile(string path, string text)
    {
        V1.ModelFile file;
        try
        {
            // Unknown fields are let through, so that a newer file is refused for its version.
            var parser = new JsonParser(JsonParser.Settings.Default.WithIgnoreUnknownFields(true));
            file = parser.Parse<V1.ModelFile>(text);
            // What ExportModel returns is a model file too.
            if (file.Models.Count == 0 && parser.Parse<V1.Model>(text) is { Estimates.Count: > 0 } single)
                file.Models.Add(single);
        }
        catch (Exception e) when (e is IOException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw new BadInputException(
                path,
                $"this is not a model file ({Spelling.Shorten(e.Message)}). Use one that `identify --out` wrote."
            );
        }

        if (file.Version is < 1 or > FittedModel.FormatVersion)
            throw new BadInputException(path, $"the file cannot be used: {VersionFault(file.Version)}.");
        return
        [
            .. file
                .Models.Select(ToCore)
                .Select(
                    (m, i) =>
                        m.Model
                        ?? throw new BadInputException(
                            path,
                            $"model {i + 1} cannot be used: {m.Fault}. Fit it again with `identify --out`."
                        )
                ),
        ];
    }

    private static string VersionFault(int version) =>
        version > FittedModel.FormatVersion
            ? $"it has format version {version}, and this release reads up to {FittedModel.FormatVersion}. "
                + "Use a newer release"
            : "it states no format version";
}
