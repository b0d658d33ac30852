namespace BuildingControl.Api.Calls;

/// <summary>
/// Runs long reads and fits on threads of their own, and only a few at once, so that they hold up no step.
/// </summary>
internal sealed class SideWork : IDisposable
{
    private const int MinPlaces = 2;
    private const int ProcessorsPerPlace = 2;

    private readonly SemaphoreSlim _places = new(Math.Max(MinPlaces, Environment.ProcessorCount / ProcessorsPerPlace));

    public async Task<T> RunAsync<T>(Func<T> work, CancellationToken cancellation)
    {
        await _places.WaitAsync(cancellation);
        try
        {
            return await Task.Factory.StartNew(
                work,
                cancellation,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }
        finally
        {
            _places.Release();
        }
    }

    public void Dispose() => _places.Dispose();
}
