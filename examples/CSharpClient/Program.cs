// Steps a zone over gRPC, and fits the heating curve to its answers by RLS.
// Usage: dotnet run -- [GRPC_URL]. A token, if the service has one, comes from BUILDINGCONTROL_TOKEN.
using BuildingControl.Core.Identification;
using BuildingControl.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Grpc.Net.Client;
using static System.FormattableString;

const string ZoneId = "csharp-example";
const int StepMinutes = 5;
var start = new DateTimeOffset(2026, 1, 5, 6, 0, 0, TimeSpan.Zero);
(double ZoneC, double OutdoorC)[] readings = [(20.4, -2), (20.8, 0), (21.2, 2)];

using var channel = GrpcChannel.ForAddress(args.FirstOrDefault("http://127.0.0.1:50051"));
var zones = new ZoneService.ZoneServiceClient(channel);
var token = Environment.GetEnvironmentVariable("BUILDINGCONTROL_TOKEN");
var headers = new Metadata { { "authorization", $"Bearer {token}" } };

var zone = new Zone { Controller = "thermostat", Emitter = Emitter.Radiator };
await zones.CreateZoneAsync(new CreateZoneRequest { ZoneId = ZoneId, Zone = zone }, headers);

// The heating curve: inlet = offset + slope × outdoor.
var curve = new RecursiveLeastSquares(parameterCount: 2);
foreach (var (step, reading) in readings.Index())
{
    var request = new StepRequest
    {
        ZoneId = ZoneId,
        Time = start.AddMinutes(StepMinutes * step).ToTimestamp(),
        Measurement = new Measurement { ZoneTemperatureC = reading.ZoneC, OutdoorTemperatureC = reading.OutdoorC },
    };
    var answer = await zones.StepAsync(request, headers);
    var flowKgPerS = answer.Setpoints.WaterFlowKgPerS;
    var inletC = answer.Setpoints.InletTemperatureC;
    Console.WriteLine(Invariant($"{flowKgPerS} kg/s at {inletC:0.0} C. {answer.Explanation}"));
    curve.Update([1, reading.OutdoorC], inletC);
}

await zones.DeleteZoneAsync(new DeleteZoneRequest { ZoneId = ZoneId }, headers);
var slope = curve.Parameters[1];
Console.WriteLine(Invariant($"The inlet changes by {slope:0.00} K for each kelvin outdoors."));
