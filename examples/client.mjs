// Creates a zone, steps it for a quarter of an hour, and deletes it, over gRPC.
// Usage: node client.mjs [HOST:GRPC_PORT]. A token, if the service has one, comes from BUILDINGCONTROL_TOKEN.
import { fileURLToPath } from "node:url";
import grpc from "@grpc/grpc-js";
import protoLoader from "@grpc/proto-loader";

const protos = fileURLToPath(new URL("../protos", import.meta.url));
const definition = protoLoader.loadSync("buildingcontrol/v1/zone_service.proto", { includeDirs: [protos], keepCase: true, enums: String, defaults: true });
const ZoneService = grpc.makeClientConstructor(/** @type {grpc.ServiceDefinition} */ (definition["buildingcontrol.v1.ZoneService"]), "ZoneService");
const client = new ZoneService(process.argv[2] ?? "127.0.0.1:50051", grpc.credentials.createInsecure());
const metadata = new grpc.Metadata();
metadata.set("authorization", `Bearer ${process.env.BUILDINGCONTROL_TOKEN ?? ""}`);

/** @param {string} method @param {object} request @returns {Promise<any>} */
function call(method, request) {
  return new Promise((resolve, reject) =>
    client[method](request, metadata, (/** @type {Error | null} */ error, /** @type {object} */ answer) => (error ? reject(error) : resolve(answer))));
}

const zone_id = "node-example";
await call("CreateZone", { zone_id, zone: { emitter: "EMITTER_RADIATOR" } });
for (const [step, zone_temperature_c] of [20.4, 20.8, 21.2].entries()) {
  const time = { seconds: Date.parse("2026-01-05T06:00:00Z") / 1000 + 300 * step };
  const { setpoints, explanation } = await call("Step", { zone_id, time, measurement: { zone_temperature_c, outdoor_temperature_c: -2 } });
  console.log(`${setpoints.water_flow_kg_per_s} kg/s at ${setpoints.inlet_temperature_c.toFixed(1)} C. ${explanation}`);
}
await call("DeleteZone", { zone_id });
client.close();
