namespace BuildingControl.Simulation.Scenarios;

/// <summary>A circuit as a scenario describes it.</summary>
/// <param name="Line">Where its table starts.</param>
/// <param name="Message">Its source, with its name as the display name.</param>
/// <param name="SettingLines">The line of each setting, by field path.</param>
/// <param name="Zones">The names of its zones, or null for all.</param>
internal sealed record ScenarioCircuit(
    int Line,
    V1.Circuit Message,
    Dictionary<string, int> SettingLines,
    IReadOnlyList<string>? Zones
)
{
    public const string ZonesKey = "zones";
    public const string NoShadow = "left out, since in a simulation no other control runs the plant";

    /// <summary>The fields of the API's circuit that are not keys of the table.</summary>
    private static readonly string[] SkippedFields = ["circuit_id", "display_name", "zone_ids", "status"];

    public static ScenarioCircuit Read(TomlSection section)
    {
        var message = new V1.Circuit { DisplayName = section.Text("name") ?? "Circuit" };
        Dictionary<string, int> lines = new() { [ZonesKey] = section.LineOf(ZonesKey) };
        new MessageFiller(lines).Fill(message, section, SkippedFields);
        var names = section.Get(ZonesKey)?.AsList().Select(item => item.Value).ToList();
        if (names is not null && (names.Count == 0 || !names.TrueForAll(name => name is string)))
            section.Refuse(ZonesKey, "a list of zones' names, such as [\"Living\", \"Attic\"]");

        if (message.Shadow)
            section.Refuse("shadow", NoShadow);
        section.RefuseUnknownKeys();
        return new ScenarioCircuit(section.Line, message, lines, names?.OfType<string>().ToList());
    }
}
