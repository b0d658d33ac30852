using BuildingControl.Bcvtb;
using BuildingControl.EnergyPlus.Idf;
using BuildingControl.Input;

namespace BuildingControl.EnergyPlus.Coupling;

/// <summary>A <see cref="CoupledModel"/> in the making, to which each step of the coupling adds.</summary>
internal sealed class ModelDraft(IdfFile original)
{
    /// <summary>Begins the name of everything that is added to the model.</summary>
    public const string Prefix = "BuildingControl";

    /// <summary>The name of the <c>ScheduleTypeLimits</c> that all added schedules share.</summary>
    public const string ScheduleType = Prefix;

    private readonly List<InputVariable> _inputs = [];
    private readonly List<OutputVariable> _outputs = [];

    public IdfFile Original { get; } = original;

    public IdfEditor Editor { get; } = new(original);

    public IReadOnlyList<InputVariable> Inputs => _inputs;

    public IReadOnlyList<OutputVariable> Outputs => _outputs;

    public List<CoupledZone> Zones { get; } = [];

    /// <summary>What was changed, for the user to read.</summary>
    public List<string> Changes { get; } = [];

    /// <summary>What stays outside the controller's reach.</summary>
    public List<string> Limits { get; } = [];

    public void AddConstantSchedule(string name, double value) =>
        Editor.Add("Schedule:Constant", name, ScheduleType, value);

    public void AddActuator(string name, string component, string type, string control, double warmUpValue)
    {
        Editor.Add("ExternalInterface:Actuator", name, component, type, control, warmUpValue);
        _inputs.Add(new InputVariable(InputKind.Actuator, name));
    }

    /// <summary>Adds those of a zone's outputs that no earlier zone has asked for.</summary>
    public void AddOutputs(IEnumerable<OutputVariable> outputs)
    {
        var missing = outputs.Where(output => !HasOutput(output)).ToList();
        _outputs.AddRange(missing);
    }

    public CoupledModel Finish()
    {
        var variables = new VariablesConfig(_outputs, _inputs);
        return new CoupledModel(Editor.ToString(), variables.ToXml(), Zones, Changes, Limits);
    }

    private bool HasOutput(OutputVariable output) =>
        _outputs.Exists(known => Spelling.Same(known.FullName, output.FullName));
}
