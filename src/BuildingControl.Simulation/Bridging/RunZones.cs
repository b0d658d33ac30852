using BuildingControl.V1;
using Google.Protobuf;
using Grpc.Core;

namespace BuildingControl.Simulation.Bridging;

/// <summary>A run's zones and circuits in the service, and their ids there.</summary>
internal sealed class RunZones(ServiceChannel service, RunResult run, Action<string> note)
{
    private const int MaxSlugLength = 50;

    private readonly string?[] _zoneIds = new string?[run.Zones.Count];
    private readonly string?[] _circuitIds = new string?[run.Setup.Circuits.Count];

    public string ZoneId(int zone) => _zoneIds[zone]!;

    public string CircuitId(int circuit) => _circuitIds[circuit]!;

    /// <summary>
    /// One of the same name is somebody's, so the run takes a new id. Its own it makes again only if that was lost.
    /// </summary>
    public void Create()
    {
        foreach (var (zone, trace) in run.Zones.Index())
        {
            var setup = trace.Setup;
            if (_zoneIds[zone] is not { } ownId)
            {
                _zoneIds[zone] = FreeId(setup.Name, id => TryCreate(id, setup));
                note($"Zone \"{setup.Name}\" has the id {_zoneIds[zone]} in the service.");
            }
            else if (TryCreate(ownId, setup))
            {
                note($"The service had lost zone {ownId} by step {run.Exchanges + 1}, so it started again.");
            }
        }

        foreach (var (circuit, setup) in run.Setup.Circuits.Index())
        {
            if (_circuitIds[circuit] is { } ownId)
                TryCreate(ownId, setup);
            else
                _circuitIds[circuit] = FreeId(setup.Message.DisplayName, id => TryCreate(id, setup));
        }
    }

    public void Delete()
    {
        try
        {
            foreach (var id in _circuitIds.OfType<string>())
                service.CallRegardless(new DeleteCircuitRequest { CircuitId = id });
            foreach (var id in _zoneIds.OfType<string>())
                service.CallRegardless(new DeleteZoneRequest { ZoneId = id });
        }
        catch (RpcException)
        {
            // The service is going away, and its zones with it.
        }
    }

    /// <summary>The first id for a name that can be created.</summary>
    private static string FreeId(string name, Func<string, bool> tryCreate)
    {
        var slug = Slug(name);
        var id = slug;
        for (var number = 2; !tryCreate(id); number++)
            id = $"{slug}-{number}";

        return id;
    }

    /// <summary>They would tell the future. The schedule that the zone is told stands in for them.</summary>
    private static Zone WithoutDates(Zone zone)
    {
        var undated = zone.Clone();
        undated.Dates.Clear();
        return undated;
    }

    private static string Slug(string name)
    {
        var characters = name.Take(MaxSlugLength)
            .Select(c => char.IsAsciiLetterOrDigit(c) ? char.ToLowerInvariant(c) : '-');
        var slug = string.Concat(characters).Trim('-');
        return slug.Length > 0 ? slug : "zone";
    }

    private bool TryCreate(string id, ZoneSetup setup) =>
        TryCreate(
            new CreateZoneRequest
            {
                ZoneId = id,
                Zone = setup.Knowledge.Comfort == Foresight.Perfect ? setup.Message : WithoutDates(setup.Message),
                Model = setup.StartModel?.ToMessage(),
            }
        );

    private bool TryCreate(string id, CircuitSetup setup)
    {
        var circuit = new Circuit(setup.Message) { ZoneIds = { setup.Zones.Select(ZoneId) } };
        return TryCreate(new CreateCircuitRequest { CircuitId = id, Circuit = circuit });
    }

    /// <summary>False if the id is taken.</summary>
    private bool TryCreate(IMessage request)
    {
        try
        {
            service.Call(request);
            return true;
        }
        catch (RpcException error) when (error.StatusCode == StatusCode.AlreadyExists)
        {
            return false;
        }
    }
}
