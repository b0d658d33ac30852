using BuildingControl.Core.Settings;
using BuildingControl.Core.Zones;

namespace BuildingControl.Testing.ProvingGround;

/// <summary>What lets the water into a plant's rooms.</summary>
public enum RoomFitting
{
    /// <summary>Valves that the controller sets.</summary>
    Valves,

    /// <summary>Thermostatic heads that take a target, and misread their rooms.</summary>
    Heads,

    /// <summary>Thermostats that people have set by hand.</summary>
    OwnThermostats,

    /// <summary>Nothing: the rooms are balanced once.</summary>
    Nothing,
}

/// <summary>A building of several rooms on one circuit, with the limits of real plants.</summary>
internal sealed record PlantDesign
{
    /// <summary>How far a source on its own curve lets that be shifted.</summary>
    public const double OffsetK = 5;

    private const int SeedOffset = 3_000_000;
    private const double DesignDayColderK = 12;
    private const double CurveReserveK = 2;
    private const double MildestCurveC = 25;

    public required int Seed { get; init; }

    /// <summary>They share their weather, their hours and the kind of their emitters.</summary>
    public required IReadOnlyList<HouseDesign> Rooms { get; init; }

    public required RoomFitting Fitting { get; init; }

    /// <summary>For 100 m², or null for a boiler.</summary>
    public required HeatPumpDesign? HeatPump { get; init; }

    public required string Actuator { get; init; }

    public required int? InletChangesPerDay { get; init; }

    public required int? ValveMovesPerDay { get; init; }

    public required bool HasTank { get; init; }

    public required bool TellsState { get; init; }

    /// <summary>Whether the circuit's flow and heat are measured.</summary>
    public required bool HasMeter { get; init; }

    public double Size => Rooms.Sum(room => room.Size);

    private double DesignOutdoorC => Rooms[0].WinterC - DesignDayColderK;

    private double DesignInletC => Rooms.Max(room => room.DesignInletC) + CurveReserveK;

    /// <summary>The plant of a seed. A change to the order of the draws gives every seed another plant.</summary>
    public static PlantDesign Draw(int seed)
    {
        var dice = new Dice(seed + SeedOffset);
        var house = HouseDesign.Draw(seed);
        house = dice.Chance(0.6) ? house.OnHeatPump() : house;
        var hasRadiators = house.Emitter is EmitterKind.Radiator or EmitterKind.FanCoil;
        var fitting = dice.Pick(
            (RoomFitting.Valves, 35),
            (hasRadiators ? RoomFitting.Heads : RoomFitting.Valves, 20),
            (RoomFitting.OwnThermostats, 30),
            (RoomFitting.Nothing, 15)
        );
        var isOnPump = house.HeatPump is not null;
        var actuator = dice.Pick((ZoneSettings.DefaultActuator, 50), ("curve-offset", 30), ("sg-ready", 20));
        var hasTank = dice.Chance(0.6);
        return new PlantDesign
        {
            Seed = seed,
            Rooms = [.. Enumerable.Range(0, (int)dice.Between(2, 6)).Select(_ => DrawRoom(house, fitting, dice))],
            Fitting = fitting,
            HeatPump = isOnPump ? house.HeatPump! with { IsBlockedDaily = false } : null,
            Actuator = isOnPump ? actuator : ZoneSettings.DefaultActuator,
            InletChangesPerDay = dice.Pick<int?>((null, 60), (12, 25), (48, 15)),
            ValveMovesPerDay = dice.Chance(0.5) && fitting is RoomFitting.Valves or RoomFitting.Heads ? 48 : null,
            HasTank = hasTank,
            TellsState = dice.Chance(0.6) || !isOnPump,
            HasMeter = dice.Chance(0.7),
        };
    }

    /// <summary>The source's own heating curve, as an installer has set it.</summary>
    public double CurveC(double outdoorC)
    {
        var load = (HouseDesign.DesignRoomC - outdoorC) / (HouseDesign.DesignRoomC - DesignOutdoorC);
        return double.Lerp(MildestCurveC, DesignInletC, Math.Clamp(load, 0, 1));
    }

    /// <summary>All that the circuit is told of its source.</summary>
    public CircuitSettings Source()
    {
        var isOnOwnCurve = Actuator != ZoneSettings.DefaultActuator;
        return new CircuitSettings(HeatPump?.Settings(Size))
        {
            Actuator = Actuator,
            SourceCurve = isOnOwnCurve ? [PointAt(DesignOutdoorC), PointAt(HouseDesign.DesignRoomC)] : [],
            InletChangesPerDay = InletChangesPerDay,
        };
    }

    /// <summary>All that it is told of a room.</summary>
    public ZoneSettings Zone(HouseDesign room, string controller) =>
        room.Settings(controller) with
        {
            Valve = Fitting switch
            {
                RoomFitting.Valves => room.Valve,
                RoomFitting.Heads => ValveKind.Thermostatic,
                _ => ValveKind.None,
            },
            ValveMovesPerDay = ValveMovesPerDay,
            MinInletTemperatureC = MildestCurveC,
            MaxInletTemperatureC = Math.Ceiling(DesignInletC + OffsetK),
        };

    public string Describe() =>
        $"{Rooms.Count} rooms, {Rooms[0].Emitter}, {Fitting}, {Rooms[0].Use}, "
        + $"{(HeatPump is null ? "boiler" : "heat pump")}, {Actuator}, {InletChangesPerDay}/{ValveMovesPerDay} a day"
        + $"{(HasTank ? ", tank" : "")}{(TellsState ? "" : ", untold")}{(HasMeter ? ", meter" : "")}";

    private static HouseDesign DrawRoom(HouseDesign house, RoomFitting fitting, Dice dice)
    {
        // Rooms that nothing throttles are only habitable if their emitters are balanced.
        var spreadK = fitting == RoomFitting.Nothing ? 0.5 : 4;
        return house with
        {
            Size = dice.Scale(0.15, 0.6),
            LossWPerK = house.LossWPerK * dice.Between(0.85, 1.15),
            MassJPerK = house.MassJPerK * dice.Between(0.7, 1.3),
            PeakSunW = house.PeakSunW * dice.Between(0.3, 1),
            DesignInletC = house.DesignInletC - dice.Between(0, spreadK),
            HeatPump = null,
            Source = SourceKind.Follows,
            WaterSensors = WaterSensors.All,
            Use = house.Use is Use.PunctualPeople or Use.ErraticPeople ? Use.Always : house.Use,
            StepSeconds = 300,
            NamesEmitter = true,
            StatesFlow = true,
        };
    }

    private HeatingCurvePoint PointAt(double outdoorC) =>
        new() { OutdoorTemperatureC = outdoorC, InletTemperatureC = CurveC(outdoorC) };
}
