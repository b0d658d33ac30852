namespace BuildingControl.Server.Zones;

/// <summary>A circuit, as its zones see it: it holds their states, and is their one writer.</summary>
internal interface IZoneKeeper
{
    string Id { get; }

    /// <summary>Runs the work on a zone's state, in the circuit's turn.</summary>
    Task<T> WithZoneAsync<T>(string zoneId, Func<ZoneState, ValueTask<T>> work, CancellationToken cancellation);

    /// <summary>Within that turn, makes a change to a zone and stores it.</summary>
    ValueTask<T> ChangeZoneAsync<T>(ZoneState zone, Func<ZoneState, T> change);
}
