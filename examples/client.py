"""Creates a zone, steps it for a quarter of an hour, and deletes it, over gRPC.

Usage: python3 client.py [HOST:GRPC_PORT]. A token, if the service has one, comes from BUILDINGCONTROL_TOKEN.
"""

import sys
from datetime import datetime, timezone

import grpc
from stubs import METADATA

from buildingcontrol.v1 import step_pb2, zone_pb2, zone_service_pb2, zone_service_pb2_grpc

STEP_SECONDS = 300


def main(address: str) -> None:
    zone_id = "python-example"
    start_seconds = int(datetime(2026, 1, 5, 6, tzinfo=timezone.utc).timestamp())
    with grpc.insecure_channel(address) as channel:
        zones = zone_service_pb2_grpc.ZoneServiceStub(channel)
        zone = zone_pb2.Zone(emitter=zone_pb2.EMITTER_RADIATOR)
        zones.CreateZone(zone_service_pb2.CreateZoneRequest(zone_id=zone_id, zone=zone), metadata=METADATA)
        for step, zone_c in enumerate([20.4, 20.8, 21.2]):
            request = step_pb2.StepRequest(
                zone_id=zone_id,
                time={"seconds": start_seconds + STEP_SECONDS * step},
                measurement={"zone_temperature_c": zone_c, "outdoor_temperature_c": -2},
            )
            answer = zones.Step(request, metadata=METADATA)
            flow_kg_per_s = answer.setpoints.water_flow_kg_per_s
            inlet_c = answer.setpoints.inlet_temperature_c
            print(f"{flow_kg_per_s} kg/s at {inlet_c:.1f} C. {answer.explanation}")
        zones.DeleteZone(zone_service_pb2.DeleteZoneRequest(zone_id=zone_id), metadata=METADATA)


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "127.0.0.1:50051")
