"""BuildingControl's gRPC client in `v1`, and its buildings as the Gymnasium environment `BuildingControl-v0`."""

import gymnasium

gymnasium.register("BuildingControl-v0", entry_point="buildingcontrol.environment:BuildingEnv")
