using BuildingControl.V1;
using Google.Protobuf.WellKnownTypes;

namespace BuildingControl.Cluster.Grains;

/// <summary>What can be asked of a zone or a circuit. The names travel between nodes, so they must stay.</summary>
internal static class UnitMethods
{
    public static readonly MethodTable<Unit> Table = new();

    public static readonly RemoteMethod<Unit, CreateZoneRequest, Zone> CreateZone = new(Table, unit =>
        unit.ZoneService.CreateZone
    );

    public static readonly RemoteMethod<Unit, GetZoneRequest, Zone> GetZone = new(Table, unit =>
        unit.ZoneService.GetZone
    )
    {
        IsRepeatable = true,
    };

    public static readonly RemoteMethod<Unit, GetZoneRequest, Zone> GetZoneWithoutPlan = new(Table, unit =>
        unit.GetZoneWithoutPlan
    )
    {
        IsRepeatable = true,
    };

    public static readonly RemoteMethod<Unit, GetZoneRequest, ZoneCopy> CopyZone = new(Table, unit => unit.CopyZone)
    {
        IsRepeatable = true,
    };

    public static readonly RemoteMethod<Unit, UpdateZoneRequest, Zone> UpdateZone = new(Table, unit =>
        unit.ZoneService.UpdateZone
    );

    public static readonly RemoteMethod<Unit, DeleteZoneRequest, Empty> DeleteZone = new(Table, unit =>
        unit.ZoneService.DeleteZone
    );

    public static readonly RemoteMethod<Unit, StepRequest, StepResponse> Step = new(Table, unit =>
        unit.ZoneService.Step
    )
    {
        IsRepeatable = true,
    };

    public static readonly RemoteMethod<Unit, PredictRequest, PredictResponse> Predict = new(Table, unit =>
        unit.ZoneService.Predict
    )
    {
        IsRepeatable = true,
    };

    public static readonly RemoteMethod<Unit, GetModelRequest, Model> GetModel = new(Table, unit =>
        unit.ZoneService.GetModel
    )
    {
        IsRepeatable = true,
    };

    public static readonly RemoteMethod<Unit, ExportModelRequest, Model> ExportModel = new(Table, unit =>
        unit.ZoneService.ExportModel
    )
    {
        IsRepeatable = true,
    };

    public static readonly RemoteMethod<Unit, ImportModelRequest, Model> ImportModel = new(Table, unit =>
        unit.ZoneService.ImportModel
    );

    public static readonly RemoteMethod<Unit, SetOverrideRequest, Zone> SetOverride = new(Table, unit =>
        unit.ZoneService.SetOverride
    );

    public static readonly RemoteMethod<Unit, ClearOverrideRequest, Zone> ClearOverride = new(Table, unit =>
        unit.ZoneService.ClearOverride
    );

    public static readonly RemoteMethod<Unit, CreateCircuitRequest, Circuit> CreateCircuit = new(Table, unit =>
        unit.CircuitService.CreateCircuit
    );

    public static readonly RemoteMethod<Unit, GetCircuitRequest, Circuit> GetCircuit = new(Table, unit =>
        unit.CircuitService.GetCircuit
    )
    {
        IsRepeatable = true,
    };

    public static readonly RemoteMethod<Unit, UpdateCircuitRequest, Circuit> UpdateCircuit = new(Table, unit =>
        unit.CircuitService.UpdateCircuit
    );

    public static readonly RemoteMethod<Unit, DeleteCircuitRequest, Empty> DeleteCircuit = new(Table, unit =>
        unit.CircuitService.DeleteCircuit
    );

    public static readonly RemoteMethod<Unit, StepCircuitRequest, StepCircuitResponse> StepCircuit = new(Table, unit =>
        unit.CircuitService.StepCircuit
    )
    {
        IsRepeatable = true,
    };
}
