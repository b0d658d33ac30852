using BuildingControl.Core.Signals;

namespace BuildingControl.Core.Identification.Study;

/// <summary>Feeds a log to a model, row by row, and breaks off across long gaps.</summary>
internal sealed class Replay(ThermalModel model, Series log)
{
    private readonly long _startUnixSeconds = log.Start.ToUnixTimeSeconds();
    private readonly int _longGap = log.RowsIn(hours: 3);
    private int _next;
    private int _gap;

    /// <summary>Observes the rows before <paramref name="end"/> that it has not observed yet.</summary>
    public void AdvanceTo(int end, bool learn, CancellationToken cancellation)
    {
        var rows = log.Rows.Span;
        for (; _next < end; _next++)
        {
            cancellation.ThrowIfCancellationRequested();
            var measured = rows[_next].Has(Signal.ZoneTemperature);
            if (measured && _gap > _longGap)
                model.Interrupt();
            _gap = measured ? 0 : _gap + 1;
            model.Observe(
                _startUnixSeconds + ((long)_next * log.StepSeconds),
                rows[_next],
                learn && measured && _next > 0
            );
        }
    }
}
