using BuildingControl.V1;
using Google.Protobuf;

namespace BuildingControl.Simulation.Outside;

/// <summary>Takes a run's steps to the user's own controller, and holds its answers to the zones' limits.</summary>
internal sealed class OutsideLink(
    OutsideController controller,
    RunResult run,
    string folder,
    CancellationToken cancellation
) : IControlLink
{
    private static readonly JsonFormatter Formatter = new(
        JsonFormatter.Settings.Default.WithPreserveProtoFieldNames(true).WithFormatDefaultValues(true)
    );

    private readonly string _runId = Guid.NewGuid().ToString("N");
    private readonly IOutsideChannel _channel = controller.Address is { } address
        ? new AddressChannel(address)
        : new ProgramChannel(controller, folder);

    private readonly HardwareLimits[] _limits = [.. run.Setup.Zones.Select(zone => new HardwareLimits(zone))];

    private bool _knowsSettings;

    public bool TryStep(StepRequest?[] requests, StepResponse?[] answers, IReadOnlyList<BridgedZone> zones)
    {
        if (Array.Find(requests, request => request is not null) is not { Time: var time })
            return true;

        var request = new ControlRequest { RunId = _runId, Time = time };
        request.Zones.AddRange(zones.Select((zone, i) => Observe(zone, run.Setup.Zones[i])));
        _knowsSettings = true;
        try
        {
            var commands = Parse(Ask(Formatter.Format(request))).Zones;
            if (commands.Count != zones.Count)
            {
                throw new InvalidDataException(
                    $"it answered for {commands.Count} zones, and the scenario has {zones.Count}"
                );
            }

            for (var i = 0; i < zones.Count; i++)
                answers[i] = Checked(commands[i], i, request.Zones[i]);
            return true;
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            var step = $"step {run.Exchanges + 1} ({zones[0].Step.LocalTime:MM-dd HH:mm})";
            throw new RunFailedException(
                $"The controller {controller.Name} failed in {step}: {error.Message}.{_channel.Diagnose()}"
            );
        }
    }

    public void Dispose()
    {
        _channel.Dispose();
        if (_limits.Sum(limits => limits.HeldSteps) is > 0 and var held)
        {
            run.Notes.Add(
                $"{held:N0} commands of {controller.Name} had to wait for a least time or a budget of changes."
            );
        }
    }

    private static ControlResponse Parse(string answer)
    {
        try
        {
            return ControlResponse.Parser.ParseJson(answer);
        }
        catch (Exception error)
            when (error is InvalidJsonException or InvalidProtocolBufferException or InvalidOperationException)
        {
            throw new InvalidDataException(
                $"its answer \"{Spelling.Shorten(answer)}\" is no ControlResponse. {error.Message.TrimEnd('.')}. "
                    + "It may hold only the fields of controller.proto, with finite numbers. Print all else to standard error"
            );
        }
    }

    private StepResponse Checked(ZoneCommand command, int zone, ZoneObservation seen)
    {
        if (!Enum.IsDefined(command.Mode) || !Enum.IsDefined(command.Reason))
            throw new InvalidDataException($"the mode or the reason of zone \"{seen.Name}\" is not known");

        var setpoints = _limits[zone].Apply(command, seen.Measurement.ZoneTemperatureC, seen.Comfort);
        return new StepResponse
        {
            Setpoints = setpoints,
            Mode = command.Mode,
            Reason = command.Reason,
        };
    }

    private ZoneObservation Observe(BridgedZone zone, ZoneSetup setup) =>
        new()
        {
            Name = setup.Name,
            Measurement = (zone.Sensed with { ZoneTemperatureC = zone.LastReadingC }).ToMessage(),
            ReadingLost = zone.Sensed.ZoneTemperatureC is null,
            Comfort = zone.ComfortAhead,
            Forecast = zone.ForecastOf(zone.MostForecastSteps),
            Settings = _knowsSettings ? null : SettingsOf(setup),
        };

    /// <summary>With the limits that its circuit sets, and without what would tell more than its forecasts.</summary>
    private static Zone SettingsOf(ZoneSetup setup)
    {
        var settings = setup.Message.WithDefaults();
        settings.MinInletTemperatureC = setup.Settings.MinInletTemperatureC;
        settings.MaxInletTemperatureC = setup.Settings.MaxInletTemperatureC;
        if (setup.Knowledge.Comfort != Foresight.Perfect)
        {
            settings.Schedule.Clear();
            settings.Dates.Clear();
        }

        return settings;
    }

    private string Ask(string request)
    {
        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            var asking = Task.Run(() => _channel.AskAsync(request, abandon.Token), CancellationToken.None);
            return asking.WaitAsync(controller.Timeout, cancellation).GetAwaiter().GetResult();
        }
        catch (TimeoutException)
        {
            abandon.Cancel();
            throw new IOException(
                FormattableString.Invariant($"it did not answer within {controller.Timeout.TotalSeconds} s. ")
                    + "Raise its timeout_seconds, or make a program flush its output after each line"
            );
        }
    }
}
