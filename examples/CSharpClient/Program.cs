// Steps a zone over gRPC, and fits the heating curve to its answers by RLS.
// Usage: dotnet run -- [GRPC_URL]. A token, if the service has one, comes from BUILDINGCONTROL_TOKEN.
using BuildingControl.Core.Identification;
using BuildingControl.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Grpc.Net.Client;

const string ZoneId = "csharp-example";
using var channel = GrpcChannel.ForAddress(args.FirstOrDefault("http://127.0.0.1:50051"));
var zones = new ZoneService.ZoneServiceClient(channel);
var headers = new Metadata
{
    { "authorization", $"Bearer {Environment.GetEnvironmentVariable("BUILDINGCONTROL_TOKEN")}" },
};
var curve = new RecursiveLeastSquares(parameterCount: 2);

await zones.CreateZoneAsync(
    new()
    {
        ZoneId = ZoneId,
        Zone = new() { Emitter = Emitter.Radiator },
    },
    headers
);
foreach (var (step, zoneC, outdoorC) in new[] { (0, 20.4, -2.0), (1, 20.8, 0), (2, 21.2, 2) })
{
    var answer = await zones.StepAsync(
        new()
        {
            ZoneId = ZoneId,
            Time = new DateTimeOffset(2026, 1, 5, 6, 5 * step, 0, TimeSpan.Zero).ToTimestamp(),
            Measurement = new() { ZoneTemperatureC = zoneC, OutdoorTemperatureC = outdoorC },
        },
        headers
    );
    Console.WriteLine(
        FormattableString.Invariant(
            $"{answer.Setpoints.WaterFlowKgPerS} kg/s at {answer.Setpoints.InletTemperatureC:0.0} C. {answer.Explanation}"
        )
    );
    curve.Update([1, outdoorC], answer.Setpoints.InletTemperatureC);
}

await zones.DeleteZoneAsync(new() { ZoneId = ZoneId }, headers);
Console.WriteLine(
    FormattableString.Invariant($"The inlet changes by {curve.Parameters[1]:0.00} K for each kelvin outdoors.")
);
