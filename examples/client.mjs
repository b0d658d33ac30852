// Creates a zone, steps it for a quarter of an hour, and deletes it, over gRPC.
// Usage: node client.mjs [HOST:GRPC_PORT]. A token, if the service has one, comes from BUILDINGCONTROL_TOKEN.
import { fileURLToPath } from "node:url";
import grpc from "@grpc/grpc-js";
import protoLoader from "@grpc/proto-loader";

const START_SECONDS = Date.parse("2026-01-05T06:00:00Z") / 1000;
const STEP_SECONDS = 300;

const definition = protoLoader.loadSync("buildingcontrol/v1/zone_service.proto", {
  includeDirs: [fileURLToPath(new URL("../protos", import.meta.url))],
  keepCase: true,
  enums: String,
  defaults: true,
});
const service = /** @type {grpc.ServiceDefinition} */ (definition["buildingcontrol.v1.ZoneService"]);
const ZoneService = grpc.makeClientConstructor(service, "ZoneService");

const address = process.argv[2] ?? "127.0.0.1:50051";
const client = new ZoneService(address, grpc.credentials.createInsecure());
const token = process.env.BUILDINGCONTROL_TOKEN ?? "";
const metadata = new grpc.Metadata();
metadata.set("authorization", `Bearer ${token}`);

/**
 * @param {string} method
 * @param {object} request
 * @returns {Promise<any>}
 */
function call(method, request) {
  return new Promise((resolve, reject) => {
    /** @type {grpc.requestCallback<object>} */
    const settle = (error, answer) => (error ? reject(error) : resolve(answer));
    client[method](request, metadata, settle);
  });
}

const zone_id = "node-example";
await call("CreateZone", { zone_id, zone: { emitter: "EMITTER_RADIATOR" } });
for (const [step, zone_temperature_c] of [20.4, 20.8, 21.2].entries()) {
  const time = { seconds: START_SECONDS + STEP_SECONDS * step };
  const measurement = { zone_temperature_c, outdoor_temperature_c: -2 };
  const { setpoints, explanation } = await call("Step", { zone_id, time, measurement });
  console.log(`${setpoints.water_flow_kg_per_s} kg/s at ${setpoints.inlet_temperature_c.toFixed(1)} C. ${explanation}`);
}
await call("DeleteZone", { zone_id });
client.close();
