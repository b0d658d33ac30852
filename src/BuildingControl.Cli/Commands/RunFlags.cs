using BuildingControl.Core.Settings;
using BuildingControl.EnergyPlus.Metering;
using BuildingControl.Formats.Dates;
using BuildingControl.Formats.TimeSeries;
using BuildingControl.Simulation.Loading;
using BuildingControl.Simulation.Scenarios;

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
    private readonly Option<string?> _energyPlus = Flags.EnergyPlus("The EnergyPlus to run.");
    private readonly Option<Version?> _energyPlusVersion = Flags.EnergyPlusVersion(
        "The version of EnergyPlus that is to run. The shipped house takes its form."
    );
    private readonly Option<MonthDay?> _from = Day("--from", "The first day.");
    private readonly Option<MonthDay?> _to = Day("--to", "The last day.");
    private readonly Option<double?> _seed = Flags.Number(
        "--seed",
        "The seed of the generated weather, the sensor's noise, the forecasts' errors and a drawn start.",
        min: 0,
        max: int.MaxValue,
        whole: true
    );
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
        "Energy prices, matched by month, day and time of day."
    );
    private readonly Option<string?> _priceUnit = Flags.Text(
        "--price-unit",
        "UNIT",
        "EUR/MWh, ct/kWh or the like, if the price file does not say. Its currency chooses among columns."
    );
    private readonly Option<string[]> _priceColumns = new("--price-column")
    {
        HelpName = "NAME",
        Description = "The header or the area of the prices, in a file with several. Repeat it to give both.",
    };
    private readonly Option<double?> _priceYear = Flags.Number(
        "--price-year",
        "The year of the price file in which the run begins. Default: the run's own, or else the earliest.",
        min: Stamp.MinYear,
        max: Stamp.MaxYear,
        whole: true
    );
    private readonly Option<Fuel?> _priceFuel = Flags.Parsed(
        BillingReader.PriceFuelFlag,
        "FUEL",
        "The fuel that --prices is for, in a building with meters. Default: electricity.",
        Fuel.Find,
        advice: _ => $"Use one of: {Spelling.Listed(Fuel.All.Select(fuel => fuel.Name))}"
    );
    private readonly Option<string[]> _fuelPrices = new(FuelPrice.Flag)
    {
        HelpName = "FUEL=PRICE",
        Description =
            "The price of a kWh, as in natural_gas=0.11 or \"natural_gas=11 ct/kWh\". Repeat it for each fuel.",
    };
    private readonly Option<bool> _heatPump = Flags.Switch(
        "--heat-pump",
        "Make the heat with a heat pump, so that a cooler inlet costs less."
    );
    private readonly Option<string?> _out = Flags.Text(
        "--out",
        "DIR",
        "Where the results go. Default: a new folder under runs."
    );
    private readonly ReadingFlags _reading = new();
    private readonly bool _external;

    /// <param name="external">Whether the simulator is started elsewhere, as for <c>bridge</c>.</param>
    public RunFlags(bool external = false)
    {
        _external = external;
        _scenario.Arity = external ? ArgumentArity.ExactlyOne : ArgumentArity.ZeroOrOne;
        if (!external)
            _scenario.Description += " Default: the built-in house, October to April.";
        _scenario.Validators.Add(Flags.RefuseUnknownFlags);
    }

    /// <summary>Adds the flags in the order in which the help lists them.</summary>
    public void AddTo(Command command)
    {
        command.Add(_scenario);
        command.Add(_weather);
        if (!_external)
        {
            command.Add(_energyPlus);
            command.Add(_forecast);
            command.Add(_coldStart);
        }

        command.Add(_energyPlusVersion);
        command.Add(_from);
        command.Add(_to);
        command.Add(_seed);
        command.Add(_out);
        command.Add(_model);
        command.Add(_hourly);
        command.Add(_startModel);
        command.Add(_heatPump);
        command.Add(_prices);
        command.Add(_priceUnit);
        command.Add(_priceColumns);
        command.Add(_priceYear);
        command.Add(_priceFuel);
        command.Add(_fuelPrices);
        _reading.AddTo(command);
    }

    public string? OutFolder(ParseResult parsed) => parsed.GetValue(_out);

    public RunOptions Read(ParseResult parsed) =>
        new()
        {
            ScenarioPath = parsed.GetValue(_scenario),
            WeatherPath = parsed.GetValue(_weather),
            EnergyPlusPath = parsed.GetValue(_energyPlus),
            EnergyPlusVersion = parsed.GetValue(_energyPlusVersion),
            From = parsed.GetValue(_from),
            To = parsed.GetValue(_to),
            Seed = (int?)parsed.GetValue(_seed),
            Forecast = parsed.GetEnum<ForecastSource>(_forecast),
            ColdStart = parsed.GetValue(_coldStart),
            PlanHourly = parsed.GetValue(_hourly),
            Model = parsed.GetValue(_model),
            StartModelPath = parsed.GetValue(_startModel),
            PricesPath = parsed.GetValue(_prices),
            PriceReading = _reading.Read(parsed) with
            {
                PriceUnit = parsed.GetValue(_priceUnit),
                PriceColumns = parsed.GetValue(_priceColumns) ?? [],
                PriceYear = (int?)parsed.GetValue(_priceYear),
            },
            PriceFuel = parsed.GetValue(_priceFuel),
            FuelPrices = ReadFuelPrices(parsed.GetValue(_fuelPrices) ?? []),
            HeatPump = parsed.GetValue(_heatPump),
            IsExternal = _external,
        };

    /// <summary>Reads and checks the set-up of each controller. Null stands for the scenario's own.</summary>
    public List<RunSetup> Load(ParseResult parsed, params IEnumerable<string?> controllers) =>
        SetupLoader.LoadEach(Read(parsed), controllers);

    public List<RunSetup> LoadAsInPaper(ParseResult parsed, IEnumerable<string?> controllers) =>
        SetupLoader.LoadEach(Read(parsed) with { FollowsPaper = true }, controllers);

    private static List<FuelPrice> ReadFuelPrices(string[] texts)
    {
        var prices = texts.Select(ReadFuelPrice).ToList();
        if (prices.CountBy(price => price.Fuel).FirstOrDefault(fuel => fuel.Value > 1).Key is { } twice)
            throw new BadInputException(FuelPrice.Flag, $"{twice.Name} has two prices. Give it one.");

        return prices;
    }

    private static FuelPrice ReadFuelPrice(string text)
    {
        if (text.Split('=') is not [var name, var price])
            throw new BadInputException(FuelPrice.Flag, "it needs a fuel and a price, as in natural_gas=0.11.");

        var fuel = Fuel.Find(name) ?? throw new BadInputException(FuelPrice.Flag, Fuel.Complaint(name));
        return FuelPrice.Parse(fuel, price)
            ?? throw new BadInputException(
                FuelPrice.Flag,
                $"\"{Spelling.Shorten(price)}\" must be {FuelPrice.Expected}."
            );
    }

    private static Option<MonthDay?> Day(string name, string description) =>
        Flags.Parsed(name, "MM-DD", description, MonthDay.Parse, advice: _ => $"Use {MonthDay.Expected}.");
}
