using BuildingControl.Core.Circuits;
using BuildingControl.Core.Storage;
using BuildingControl.V1;
using Google.Protobuf;

namespace BuildingControl.Server.Zones;

/// <summary>
/// All that the service holds of one zone. The same steps always lead to the same state. Not thread-safe.
/// </summary>
internal sealed class ZoneState
{
    private ZoneClock _clock = new();
    private KpiTotals _kpis;
    private UnknownFields _unknownFields;

    public ZoneState(Zone settings, ZoneSettings checkedSettings)
    {
        Settings = settings;
        OwnSettings = checkedSettings;
        Controller = new ZoneController(checkedSettings);
    }

    /// <summary>With every default filled in, so that a later release's defaults do not change this zone.</summary>
    public Zone Settings { get; private set; }

    /// <summary>The same, checked. In a circuit, the controller's differ by what the zones share.</summary>
    public ZoneSettings OwnSettings { get; private set; }

    public string? CircuitId { get; set; }

    /// <summary>What steps it with the other zones of its circuit, or null outside one.</summary>
    public CircuitController? Circuit { get; set; }

    public ZoneController Controller { get; }

    /// <summary>Null unless the zone has steps that were stored without their usage.</summary>
    public EarlierSteps? Earlier { get; set; }

    /// <summary>The settings by which such steps are counted.</summary>
    public ZoneSettings EarlierSettings => Earlier?.Settings ?? Controller.Settings;

    public ref readonly ZoneClock Clock => ref _clock;

    public ref readonly KpiTotals Kpis => ref _kpis;

    public LatestStep Latest { get; } = new();

    public ZoneSummary ZoneSummary =>
        new()
        {
            Limits = ConditionLimits.Of(OwnSettings),
            DisplayName = Settings.DisplayName,
            IsOverridden = Controller.Override is not null,
            Last = Latest.InBrief,
        };

    /// <summary>Records a step that the controller has just taken.</summary>
    public StepRecord Record(long time, in ZoneInput input, in Receipt receipt, CircuitPart? circuit)
    {
        var record = StepRecords.Of(Controller, time, input, receipt, circuit);
        var before = Latest.Record;
        StepLedger.Enter(record, before, Controller.Settings);
        Book(new PastStep(record, input.Forecast, receipt.ForecastChecksum, receipt.UnixSeconds), before);
        return record;
    }

    /// <summary>Counts a step that the controller has taken, by its record alone.</summary>
    public void Book(in PastStep step) => Book(step, Latest.Record);

    public void Reconfigure(Zone settings, ZoneSettings checkedSettings)
    {
        // A circuit gives the controller its settings itself.
        if (CircuitId is null)
            Controller.Reconfigure(checkedSettings);

        Settings = settings;
        OwnSettings = checkedSettings;
    }

    public SavedZoneSnapshot Save()
    {
        var saved = new SavedZoneSnapshot
        {
            Settings = Settings.ToByteString(),
            Clock = _clock.Save(),
            Kpis = _kpis.Save(),
            Controller = Controller.ToSaved(),
            EarlierSettings = Earlier?.Save() ?? ByteString.Empty,
        };
        return _unknownFields.AddTo(saved);
    }

    public void Load(SavedZoneSnapshot saved)
    {
        _clock.Load(saved.Clock ?? new());
        _kpis.Load(saved.Kpis ?? new());
        Controller.Load(saved.Controller ?? new());
        Earlier = saved.HasEarlierSettings ? EarlierSteps.Load(saved.EarlierSettings) : EarlierSteps.Fix(Settings);
        _unknownFields = UnknownFields.TakeFrom(saved);
    }

    private void Book(in PastStep step, StepRecord? before)
    {
        var record = step.Record;
        StepLedger.Count(ref _kpis, record, before, EarlierSettings);
        _clock.Advance(record.Time.Seconds, record.ClockRestarted, Controller.Settings.StepSeconds, step.StoredClock);
        Latest.Take(step);
    }
}
