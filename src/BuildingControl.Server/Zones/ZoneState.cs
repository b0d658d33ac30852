using System.Buffers;
using BuildingControl.Api.Messages;
using BuildingControl.Core.Kpis;
using BuildingControl.Core.Settings;
using BuildingControl.Core.Storage;
using BuildingControl.Core.Zones;
using BuildingControl.Server.Storage;
using BuildingControl.V1;
using Google.Protobuf;

namespace BuildingControl.Server.Zones;

/// <summary>All that the service holds of one zone. The same steps always lead to the same state. Not thread-safe.</summary>
internal sealed class ZoneState
{
    private const int SnapshotVersion = 1;

    [ThreadStatic]
    private static ArrayBufferWriter<byte>? _buffer;

    private ZoneClock _clock = new();
    private KpiTotals _kpis;
    private byte[] _last = [];
    private int _lastLength;

    public ZoneState(Zone settings, ZoneSettings checkedSettings) =>
        (Settings, Controller) = (settings, new(checkedSettings));

    /// <summary>With every default filled in, so that a later release's defaults do not change this zone.</summary>
    public Zone Settings { get; private set; }

    public ZoneController Controller { get; }

    public ref readonly ZoneClock Clock => ref _clock;

    public ref readonly KpiTotals Kpis => ref _kpis;

    /// <summary>
    /// A copy of the latest step. It is kept as bytes in one buffer: as objects, ten thousand zones' steps would
    /// survive every garbage collection, and the pauses would set the service's latency.
    /// </summary>
    public StepRecord? Last => _lastLength == 0 ? null : StepRecord.Parser.ParseFrom(LastBytes);

    public ReadOnlySpan<byte> LastBytes => _last.AsSpan(0, _lastLength);

    public long LastForecastChecksum { get; private set; }

    /// <summary>The last snapshot, and the steps since it.</summary>
    /// <exception cref="StoreException">They cannot be read.</exception>
    public static ZoneState Load(IZoneStore store, long key)
    {
        try
        {
            var state = FromSnapshot(store.ReadSnapshot(key));
            var (forecasts, snapshotClock) = (store.ReadForecasts(key), state._clock.Now);
            foreach (var step in store.ReadSteps(key, snapshotClock, int.MaxValue))
            {
                var record = StepRecord.Parser.ParseFrom(step.Record);
                if (step.Clock > snapshotClock)
                {
                    var forecast =
                        step.ForecastChecksum == 0
                            ? null
                            : V1.Forecast.Parser.ParseFrom(
                                Checksum.Verified(
                                    forecasts.GetValueOrDefault(step.Clock, []),
                                    step.ForecastChecksum - 1
                                )
                            );
                    state.Apply(
                        record.Time.Seconds,
                        record.Measurement,
                        forecast?.ToCore(),
                        step.ForecastChecksum,
                        record.ClockRestarted
                    );
                    var answered = record.Answer.Setpoints;
                    state.Controller.AssumeAnswered(answered.WaterFlowKgPerS, answered.InletTemperatureC);
                }

                // What was answered stands, even if another release or processor would now decide otherwise.
                state.Remember(record, step.ForecastChecksum);
            }

            return state;
        }
        catch (Exception e) when (e is InvalidDataException or InvalidProtocolBufferException)
        {
            throw new StoreException(
                StoreFault.Damaged,
                $"The zone's stored state cannot be read, and has been left as it is. {e.Message}"
            );
        }
    }

    /// <summary>Counts the interval that a record reports, as it is counted when the step arrives.</summary>
    public static void Count(ref KpiTotals kpis, ZoneSettings settings, StepRecord record, StepRecord? before)
    {
        kpis.AddStep(record.Answer.Fallback != Fallback.Unspecified);
        if (before is null || record.ClockRestarted)
            return;
        // A reading speaks for a short gap, but not for a long one.
        var seconds = record.Time.Seconds - before.Time.Seconds;
        var hours = (seconds <= Math.Max(3600, 2 * settings.StepSeconds) ? seconds : settings.StepSeconds) / 3600.0;
        kpis.AddInterval(
            settings,
            AsApplied(record, before),
            new(record.Occupied, record.SetpointC, record.LowerLimitC),
            hours,
            before.HasPricePerKwh ? before.PricePerKwh : null
        );
    }

    /// <summary>The measurement, with the command before it in the place of water sensors that do not exist.</summary>
    public static Core.Signals.Measurement AsApplied(StepRecord record, StepRecord? before)
    {
        var m = record.Measurement.ToCore();
        m.WaterFlowKgPerS ??= before?.Answer.Setpoints.WaterFlowKgPerS;
        m.InletTemperatureC ??= before?.Answer.Setpoints.InletTemperatureC;
        return m;
    }

    /// <summary>Takes a step that has been checked.</summary>
    public StepRecord Apply(
        long time,
        Measurement measurement,
        Core.Forecasting.Forecast? forecast,
        long forecastChecksum,
        bool restart
    )
    {
        var m = measurement.ToCore();
        var answer = Controller.StepChecked(time, m, forecast, restart).ToMessage();
        var comfort = Controller.Schedule.Before(time, m.Occupancy);
        answer.Explanation = "";
        var record = new StepRecord
        {
            Time = StepMessages.ToTimestamp(time),
            Measurement = m.ToMessage(), // Without any unknown fields.
            Answer = answer,
            ClockRestarted = restart,
            Occupied = comfort.Occupied,
            SetpointC = comfort.SetpointC,
            LowerLimitC = comfort.LowerC,
        };
        if (Controller.Plan.TemperatureAtC(time + 3600) is { } predictedC)
            record.PredictedInOneHourC = Math.Round(predictedC, 3);
        if (forecast is { PricePerKwh.Count: > 0 })
            record.PricePerKwh = forecast.PricePerKwh[0];

        Count(ref _kpis, Controller.Settings, record, Last);
        _clock.Advance(time, restart, Controller.Settings.StepSeconds);
        Remember(record, forecastChecksum);
        return record;
    }

    public void Reconfigure(Zone settings, ZoneSettings checkedSettings)
    {
        Controller.Reconfigure(checkedSettings);
        Settings = settings;
    }

    public byte[] ToSnapshot()
    {
        var buffer = _buffer ??= new();
        buffer.ResetWrittenCount();
        var (archive, settings, version) = (new StateArchive(buffer), Settings.ToByteArray(), SnapshotVersion);
        var length = settings.Length;
        archive.Value(ref version);
        archive.Value(ref length);
        archive.Values<byte>(settings);
        Transfer(archive);
        return buffer.WrittenSpan.ToArray();
    }

    private static ZoneState FromSnapshot(byte[] snapshot)
    {
        var (archive, version, length) = (new StateArchive(snapshot), 0, 0);
        archive.Value(ref version);
        if (version != SnapshotVersion)
        {
            throw new InvalidDataException(
                $"It has format {version}, and this release reads {SnapshotVersion}. Use a newer release."
            );
        }

        archive.Value(ref length);
        var bytes = new byte[Math.Clamp(length, 0, snapshot.Length)];
        archive.Values<byte>(bytes);

        List<Violation> violations = [];
        var settings = Zone.Parser.ParseFrom(bytes);
        var checkedSettings = settings.ToSettings(violations);
        var state =
            violations.Count == 0
                ? new ZoneState(settings, checkedSettings)
                : throw new InvalidDataException($"On this machine its {violations[0]}.");
        state.Transfer(archive);
        return state;
    }

    private void Remember(StepRecord record, long forecastChecksum)
    {
        (_lastLength, LastForecastChecksum) = (record.CalculateSize(), forecastChecksum);
        _last = _last.Length < _lastLength ? new byte[2 * _lastLength] : _last;
        record.WriteTo(_last.AsSpan(0, _lastLength));
    }

    private void Transfer(StateArchive archive)
    {
        archive.Value(ref _clock);
        archive.Value(ref _kpis);
        Controller.Transfer(archive);
    }
}
