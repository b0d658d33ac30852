using System.Runtime.InteropServices;
using BuildingControl.Simulation.Runs;

namespace BuildingControl.Simulation.Service;

/// <summary>
/// A preview that runs only as far as it is read. A client may stop after an hour of a year, and should not wait for
/// the rest. One reader at a time.
/// </summary>
internal sealed class PacedPreview(CoSimulation presence, CancellationToken stop) : IPreview, IAsyncDisposable
{
    private readonly SemaphoreSlim _mayRun = new(initialCount: 0);
    private readonly SemaphoreSlim _hasPaused = new(initialCount: 0);
    private Task? _running;
    private RunResult? _result;
    private int _wantedExchanges;
    private bool _hasEnded;

    public ReadOnlySpan<ZoneStep> StepsUpTo(int exchange, int zone)
    {
        if (!_hasEnded && exchange >= _wantedExchanges)
        {
            _wantedExchanges = exchange + presence.Setup.Calendar.StepsPerDay;
            if (_running is null)
                _running = RunAsync();
            else
                _mayRun.Release();
            _hasPaused.Wait(CancellationToken.None);
        }

        return _result!.Failure is { } failure
            ? throw new RunFailedException($"The presence run, which tells the future, failed. {failure}")
            : CollectionsMarshal.AsSpan(_result.Zones[zone].Steps);
    }

    /// <summary>Its token must have been cancelled.</summary>
    public async ValueTask DisposeAsync()
    {
        await (_running ?? Task.CompletedTask);
        _mayRun.Dispose();
        _hasPaused.Dispose();
    }

    private async Task RunAsync()
    {
        try
        {
            _result = await (presence with { OnExchange = Pace, WritesSteps = false }).RunAsync(stop);
        }
        finally
        {
            _hasEnded = true;
            _hasPaused.Release();
        }
    }

    private void Pace(Exchange exchange)
    {
        if (exchange.Run.Exchanges < _wantedExchanges)
            return;

        _result = exchange.Run;
        _hasPaused.Release();
        _mayRun.Wait(stop);
    }
}
