using System.Xml;
using System.Xml.Linq;
using BuildingControl.Input;

namespace BuildingControl.Fmi.Descriptions;

/// <summary>What <c>modelDescription.xml</c> says of an FMU for co-simulation.</summary>
/// <param name="Version">FMI's: 2 or 3.</param>
/// <param name="Identifier">The binary's name, without its ending.</param>
/// <param name="Token">What instantiating must repeat: the GUID in FMI 2.0.</param>
/// <param name="Variables">In the file's order. Binary values and clocks are left out.</param>
internal sealed record ModelDescription(
    int Version,
    string Identifier,
    string Token,
    IReadOnlyList<FmuVariable> Variables
)
{
    public const string FileName = "modelDescription.xml";

    private const string Export = "Export the model again, for co-simulation with FMI 2.0 or 3.0.";

    public string ModelName { get; private init; } = "";

    public string Tool { get; private init; } = "";

    /// <summary>That of its default experiment.</summary>
    public double? Tolerance { get; private init; }

    /// <param name="xml">The file's content.</param>
    /// <param name="path">The FMU, for messages.</param>
    /// <exception cref="BadInputException">It is broken, or describes nothing that can be run.</exception>
    public static ModelDescription Read(Stream xml, string path)
    {
        try
        {
            using var reader = XmlReader.Create(xml, new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore });
            return Read(XElement.Load(reader, LoadOptions.SetLineInfo), path);
        }
        catch (XmlException e)
        {
            throw new BadInputException(path, $"its {FileName} cannot be read. {e.Message} {Export}");
        }
    }

    private static ModelDescription Read(XElement root, string path)
    {
        var version = root.Text("fmiVersion") switch
        {
            ['2', '.', ..] => 2,
            ['3', '.', ..] => 3,
            null => throw new BadInputException(path, $"its {FileName} states no fmiVersion. {Export}"),
            var other => throw new BadInputException(path, $"it is for FMI {Spelling.Shorten(other)}. {Export}"),
        };
        if (root.Element("CoSimulation") is not { } coSimulation)
        {
            var kind = root.Element("ScheduledExecution") is null ? "model exchange" : "scheduled execution";
            throw new BadInputException(path, $"it is only for {kind}, so it brings no solver. {Export}");
        }

        var identifier = coSimulation.Required("modelIdentifier");
        var token = root.Required(version == 2 ? "guid" : "instantiationToken");
        return new ModelDescription(version, identifier, token, new VariableReader(root, version).ReadAll())
        {
            ModelName = root.Text("modelName") ?? identifier,
            Tool = root.Text("generationTool") ?? "",
            Tolerance = root.Element("DefaultExperiment")?.Number("tolerance"),
        };
    }
}
