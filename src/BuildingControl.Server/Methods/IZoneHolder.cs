using BuildingControl.Server.Circuits;
using BuildingControl.V1;

namespace BuildingControl.Server.Methods;

/// <summary>
/// Holds zones and circuits, in this process or all over a cluster. Its <see cref="IApi"/> is the methods that take the
/// turn of one of them.
/// </summary>
internal interface IZoneHolder : IApi, IZoneReader
{
    /// <summary>Adds every zone to the query.</summary>
    Task SurveyAsync(ZoneQuery query, CancellationToken cancellation);

    /// <summary>Like <see cref="IZoneReader.ReadAsync"/>, for a circuit and the keys of its zones.</summary>
    Task<T> ReadCircuitAsync<T>(
        string id,
        Func<IReadOnlyDictionary<string, long>, CircuitState, T> read,
        CancellationToken cancellation
    );

    Task<Zone> ReadWithoutPlanAsync(string id, CancellationToken cancellation);

    /// <summary>Shows the zone now and after each change, until that fails or is cancelled.</summary>
    Task WatchAsync(string id, Func<Zone, CancellationToken, Task> show, CancellationToken stopping);

    Task<CircuitIds> FindCircuitsAsync(string afterId, int count);
}
