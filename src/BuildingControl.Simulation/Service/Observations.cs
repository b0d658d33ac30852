using BuildingControl.V1;
using Grpc.Core;

namespace BuildingControl.Simulation.Service;

/// <summary>What a client is shown of a simulation.</summary>
internal static class Observations
{
    private const int MaxForecastSteps = Core.Forecasting.Forecast.MaxLength;

    public static Observation Of(SimulationSession session, bool zonesOnly = false)
    {
        var setup = session.Setup;
        var exchange = session.Latest;
        var uncounted = session.Overridden.Where(input => !SimulationSignals.IsDriven(input, setup));
        var observation = new Observation
        {
            Time = StepMessages.ToTimestamp(setup.Calendar.UnixSeconds(exchange.Local)),
            Kpis = session.Kpis(),
            Done = session.IsDone,
            UncountedInputs = { uncounted.Select(input => setup.Wiring.Names!.Inputs[input]) },
        };
        foreach (var (zone, bridged) in setup.Zones.Zip(exchange.Zones))
        {
            observation.Zones[zone.Name] = bridged.Sensed.ToMessage();
            observation.Comfort[zone.Name] = bridged.ComfortAhead;
        }

        if (!zonesOnly)
            AddSignals(observation, exchange, setup);
        return observation;
    }

    /// <summary>
    /// The control steps that a forecast is to have. Where nothing is stated, to ask is to grant the weather, and that
    /// far, to every controller of the simulation.
    /// </summary>
    /// <exception cref="RpcException">It may not reach so far.</exception>
    public static int GrantForecast(SimulationSession session, int askedSteps, string field)
    {
        if (askedSteps is < 0 or > MaxForecastSteps)
            throw Refusal.Field(field, $"must be from 1 to {MaxForecastSteps}, or left out");

        var setup = session.Setup;
        var stepsPerHour = (double)TimeSpan.SecondsPerHour / setup.ControlStepSeconds;
        var steps = askedSteps > 0 ? askedSteps : (int)(TimeSpan.HoursPerDay * stepsPerHour);
        if (setup is { Scenario.Forecasts: null, Options.Forecasts: null })
        {
            foreach (var zone in session.Latest.Run.Zones)
            {
                zone.Knowledge = zone.Knowledge with
                {
                    Weather = setup.Plant.TakesWeather ? Foresight.Perfect : zone.Knowledge.Weather,
                    Hours = Math.Max(zone.Knowledge.Hours, (int)Math.Ceiling(steps / stepsPerHour)),
                };
            }
        }

        var mostSteps = session.Latest.Zones[0].MostForecastSteps;
        return askedSteps > mostSteps
            ? throw Refusal.Field(field, $"must be at most {mostSteps}, or the forecasts need more hours")
            : Math.Min(steps, mostSteps);
    }

    /// <summary>Each zone's, by its name.</summary>
    public static Dictionary<string, ZoneForecast> ForecastsOf(SimulationSession session, int steps)
    {
        try
        {
            var zones = session.Setup.Zones.Zip(session.Latest.Zones);
            return zones.ToDictionary(zone => zone.First.Name, zone => zone.Second.ForecastOf(steps));
        }
        catch (RunFailedException error)
        {
            throw Refusal.Of(StatusCode.Aborted, error.Message);
        }
    }

    private static void AddSignals(Observation observation, Exchange exchange, RunSetup setup)
    {
        var names = setup.Wiring.Names!;
        foreach (var (i, output) in names.Outputs.Index())
            observation.Outputs[output] = exchange.Outputs.Span[i];
        foreach (var (i, input) in names.Inputs.Index())
            observation.Inputs[input] = exchange.Inputs[i];
        if (setup.Scenario.Noise is null)
            return;

        foreach (var (zone, bridged) in setup.Zones.Zip(exchange.Zones))
        {
            var sensor = Array.Find(zone.Wires.Sensors, wire => wire.Signal == Signal.ZoneTemperature);
            if (sensor.Index != Wire.NoIndex)
                observation.Outputs[names.Outputs[sensor.Index]] = sensor.ToSimulator(bridged.LastReadingC);
        }
    }
}
