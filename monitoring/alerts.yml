# Prometheus alert rules for BuildingControl. They expect its scrape job to be named buildingcontrol.
# No metric names a zone: the live page and ListZones say which ones are meant.
groups:
  - name: buildingcontrol
    rules:
      - alert: BuildingControlServiceDown
        expr: up{job="buildingcontrol"} == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "The service does not answer. Outside a cluster, no zone is controlled."
          description: Start it, and see that the token of the scrape is right.

      - alert: BuildingControlStoreNotWritable
        expr: buildingcontrol_store_writable == 0
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "The service cannot store steps, so it refuses them."
          description: Ask /healthz for the cause, such as a full disk or a database that is down.

      # This is the frost alarm's rule too: a room with that alarm counts as freezing, and is to raise one alert.
      - alert: BuildingControlZoneFreezing
        expr: >-
          buildingcontrol_conditions{condition="freezing"} > 0
          or on (job, instance)
          buildingcontrol_alarms{alarm="frost"} > 0
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: "Zones below their frost limit: {{ $value }}."
          description: >-
            Check for an open window or door, a failed source, pump or valve, and an override that ignores the limits.

      - alert: BuildingControlZoneDamaged
        expr: buildingcontrol_conditions{condition="damaged"} > 0
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "Zones whose stored state cannot be read: {{ $value }}."
          description: Restore a backup, or delete them and create them again.

      - alert: BuildingControlNoHeat
        expr: buildingcontrol_alarms{alarm="no_heat"} > 0
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: "Zones that ask for heat and get none: {{ $value }}."
          description: Check the boiler or heat pump, the pump, the valve and the water pressure.

      # After an outage of the service every zone is silent until its next step, which this waits for.
      - alert: BuildingControlZoneSilent
        expr: buildingcontrol_alarms{alarm="silent"} > 0
        for: 10m
        labels:
          severity: critical
        annotations:
          summary: "Zones that have stopped sending steps: {{ $value }}."
          description: Check their controllers, the network, and whether their steps are refused.

      - alert: BuildingControlSensorStuck
        expr: buildingcontrol_alarms{alarm="stuck_sensor"} > 0
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: "Zones with a stuck or lost temperature sensor: {{ $value }}."
          description: Check the sensor, its battery and its connection.

      - alert: BuildingControlZoneOverheated
        expr: buildingcontrol_alarms{alarm="overheated"} > 0
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: "Zones well above their upper limit: {{ $value }}."
          description: >-
            Check for a valve that does not shut, an override that ignores the limits, strong sun or another heater.

      - alert: BuildingControlValveStuckOpen
        expr: buildingcontrol_alarms{alarm="valve_stuck_open"} > 0
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: "Zones that are heated although their valve is told to shut: {{ $value }}."
          description: Check the valve, its actuator and any bypass, and that the flow or heat meter is the zone's own.

      - alert: BuildingControlZoneUnderheated
        expr: buildingcontrol_alarms{alarm="underheated"} > 0
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: "Zones that stay cold at full output: {{ $value }}."
          description: Check for an open window, air in the emitter or a throttled flow.

      - alert: BuildingControlInletIgnored
        expr: buildingcontrol_alarms{alarm="inlet_ignored"} > 0
        for: 1h
        labels:
          severity: warning
        annotations:
          summary: "Zones that do not get the inlet temperature asked for: {{ $value }}."
          description: Check the mixing valve and the setting of the source.

      # A warm-up after a setback is cold for a while too.
      - alert: BuildingControlZoneCold
        expr: buildingcontrol_conditions{condition="cold"} > 0
        for: 3h
        labels:
          severity: warning
        annotations:
          summary: "Zones below their comfort band: {{ $value }}."
          description: The live page lists them under Cold.

      - alert: BuildingControlZoneDegraded
        expr: buildingcontrol_conditions{condition="degraded"} > 0
        for: 3h
        labels:
          severity: warning
        annotations:
          summary: "Zones that lack a signal or their MPC: {{ $value }}."
          description: The live page names the signal or the cause.
