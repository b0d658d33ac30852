using System.CommandLine;
using BuildingControl.Core.Settings;
using BuildingControl.Formats.Dates;
using BuildingControl.Simulation.Loading;
using BuildingControl.Simulation.Scenarios;
using BuildingControl.Simulation.Setups;

namespace BuildingControl.Cli.Commands;

/// <summary>What <c>simulate</c>, <c>compare</c> and <c>bridge</c> have in common.</summary>
internal sealed class RunFlags
{
    private readonly Argument<string?> _scenario = new("SCENARIO.toml") { Description = "The building and its zones." };
    private readonly Option<string?> _weather = Flags.Text(
        "--weather",
        "FILE.epw",
        "The weather. Default: the scenario's, else a generated Linz-like year."
    );
    private readonly Option<string?> _energyPlus = Flags.Text(
        "--energyplus",
        "EXE",
        "The EnergyPlus to run. Default: on the PATH, or where its installers put it."
    );
    private readonly Option<MonthDay?> _from = Day("--from", "The first day."),
        _to = Day("--to", "The last day.");
    private readonly Option<string?> _forecast = Flags.Choice(
        "--forecast",
        ["perfect", "learned"],
        "Perfect takes the future from a presence run. Default: learned, but perfect for the paper's MPCs."
    );
    private readonly Option<bool> _coldStart = Flags.Switch(
        "--cold-start",
        "Do not train the paper's MPCs on a presence run first."
    );
    private readonly Option<bool> _hourly = Flags.Switch(
        "--hourly",
        "Let the paper's MPCs plan once an hour, not at every step."
    );
    private readonly Option<string?> _model = Flags.Choice(
        "--model",
        ModelNames.Paper,
        "The model under mpc-nrm. Default: nrm-mi."
    );
    private readonly Option<string?> _startModel = Flags.Text(
        "--start-model",
        "FILE",
        "Start the MPC from a model file of `identify --out`."
    );
    private readonly Option<string?> _prices = Flags.Text(
        "--prices",
        "FILE",
        "Energy prices, matched by month, day and hour."
    );
    private readonly Option<string?> _priceUnit = Flags.Text(
        "--price-unit",
        "UNIT",
        "EUR/MWh, EUR/kWh or ct/kWh, if the price file does not say."
    );
    private readonly Option<bool> _heatPump = Flags.Switch(
        "--heat-pump",
        "Make the heat with a heat pump, so that a cooler inlet costs less."
    );
    private readonly Option<string?> _out = Flags.Text(
        "--out",
        "DIR",
        "Where the results go. Default: a new folder under runs."
    );
    private readonly Flags.Reading _reading = new();
    private readonly bool _external;

    public RunFlags(Command command, bool external = false)
    {
        _external = external;
        _scenario.Arity = external ? ArgumentArity.ExactlyOne : ArgumentArity.ZeroOrOne;
        _scenario.Description += external ? "" : " Default: the built-in house, October to April.";
        _scenario.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: ['-', '-', ..] flag }])
                result.AddError($"{flag} is not a flag of this command.");
        });
        command.Add(_scenario);
        Option[] own = external ? [] : [_energyPlus, _forecast, _coldStart];
        foreach (
            var option in (Option[])
                [
                    _weather,
                    .. own,
                    _from,
                    _to,
                    _out,
                    _model,
                    _hourly,
                    _startModel,
                    _heatPump,
                    _prices,
                    _priceUnit,
                    .. _reading.Options,
                ]
        )
        {
            command.Add(option);
        }
    }

    public string? OutFolder(ParseResult parsed) => parsed.GetValue(_out);

    public RunOptions Read(ParseResult parsed) =>
        new()
        {
            ScenarioPath = parsed.GetValue(_scenario),
            WeatherPath = parsed.GetValue(_weather),
            EnergyPlusPath = parsed.GetValue(_energyPlus),
            From = parsed.GetValue(_from),
            To = parsed.GetValue(_to),
            Forecast = parsed.GetValue(_forecast) is { } forecast
                ? Enum.Parse<ForecastSource>(forecast, ignoreCase: true)
                : null,
            ColdStart = parsed.GetValue(_coldStart),
            PlanHourly = parsed.GetValue(_hourly),
            Model = parsed.GetValue(_model),
            StartModelPath = parsed.GetValue(_startModel),
            PricesPath = parsed.GetValue(_prices),
            PriceReading = _reading.Read(parsed) with { PriceUnit = parsed.GetValue(_priceUnit) },
            HeatPump = parsed.GetValue(_heatPump),
            IsExternal = _external,
        };

    /// <summary>Reads and checks the set-up of each controller. Null stands for the scenario's own.</summary>
    public List<RunSetup> Load(ParseResult parsed, params IEnumerable<string?> controllers) =>
        SetupLoader.LoadEach(Read(parsed), controllers);

    private static Option<MonthDay?> Day(string name, string description) =>
        Flags.Parsed(name, "MM-DD", description, MonthDay.Parse, _ => $"Use {MonthDay.Expected}.");
}
