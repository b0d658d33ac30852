# Run with: promtool test rules monitoring/alerts.test.yml
rule_files:
  - alerts.yml

tests:
  - name: Every fault fires once it has lasted, and ends with its cause
    interval: 1m
    input_series:
      - series: up{job="buildingcontrol"}
        values: 1x9 0x199 1x10
      - series: buildingcontrol_store_writable
        values: 1x9 0x199 1x10
      - series: buildingcontrol_conditions{condition="freezing"}
        values: 0x9 2x199 0x10
      - series: buildingcontrol_conditions{condition="damaged"}
        values: 0x9 2x199 0x10
      - series: buildingcontrol_alarms{alarm="no_heat"}
        values: 0x9 2x199 0x10
      - series: buildingcontrol_alarms{alarm="silent"}
        values: 0x9 2x199 0x10
      - series: buildingcontrol_alarms{alarm="stuck_sensor"}
        values: 0x9 2x199 0x10
      - series: buildingcontrol_alarms{alarm="underheated"}
        values: 0x9 2x199 0x10
      - series: buildingcontrol_alarms{alarm="inlet_ignored"}
        values: 0x9 2x199 0x10
      - series: buildingcontrol_alarms{alarm="frost"}
        values: 0x9 2x199 0x10
      - series: buildingcontrol_alarms{alarm="overheated"}
        values: 0x9 2x199 0x10
      - series: buildingcontrol_alarms{alarm="valve_stuck_open"}
        values: 0x9 2x199 0x10
      - series: buildingcontrol_conditions{condition="cold"}
        values: 0x9 2x199 0x10
      - series: buildingcontrol_conditions{condition="degraded"}
        values: 0x9 2x199 0x10
    promql_expr_test:
      - expr: count by (severity) (ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples: []
      - expr: count by (severity) (ALERTS{alertstate="firing"})
        eval_time: 16m
        exp_samples:
          - labels: '{severity="critical"}'
            value: 5
      - expr: count by (severity) (ALERTS{alertstate="firing"})
        eval_time: 21m
        exp_samples:
          - labels: '{severity="critical"}'
            value: 6
      - expr: count by (severity) (ALERTS{alertstate="firing"})
        eval_time: 200m
        exp_samples:
          - labels: '{severity="critical"}'
            value: 6
          - labels: '{severity="warning"}'
            value: 7
      - expr: count by (severity) (ALERTS{alertstate="firing"})
        eval_time: 215m
        exp_samples: []
    alert_rule_test:
      - eval_time: 20m
        alertname: BuildingControlNoHeat
        exp_alerts:
          - exp_labels:
              alarm: no_heat
              severity: critical
            exp_annotations:
              summary: "Zones that ask for heat and get none: 2."
              description: Check the boiler or heat pump, the pump, the valve and the water pressure.
      - eval_time: 35m
        alertname: BuildingControlZoneOverheated
      - eval_time: 41m
        alertname: BuildingControlZoneOverheated
        exp_alerts:
          - exp_labels:
              alarm: overheated
              severity: warning
            exp_annotations:
              summary: "Zones well above their upper limit: 2."
              description: >-
                Check for a valve that does not shut, an override that ignores the limits, strong sun or another heater.
      - eval_time: 41m
        alertname: BuildingControlValveStuckOpen
        exp_alerts:
          - exp_labels:
              alarm: valve_stuck_open
              severity: warning
            exp_annotations:
              summary: "Zones that are heated although their valve is told to shut: 2."
              description: >-
                Check the valve, its actuator and any bypass, and that the flow or heat meter is the zone's own.

  - name: Freezing rooms raise one alert on each node, by their condition, their alarm or both
    interval: 1m
    input_series:
      - series: buildingcontrol_conditions{instance="both",condition="freezing"}
        values: 3x10
      - series: buildingcontrol_alarms{instance="both",alarm="frost"}
        values: 2x10
      - series: buildingcontrol_conditions{instance="condition",condition="freezing"}
        values: 1x10
      - series: buildingcontrol_alarms{instance="condition",alarm="frost"}
        values: 0x10
      - series: buildingcontrol_conditions{instance="alarm",condition="freezing"}
        values: 0x10
      - series: buildingcontrol_alarms{instance="alarm",alarm="frost"}
        values: 1x10
    alert_rule_test:
      - eval_time: 6m
        alertname: BuildingControlZoneFreezing
        exp_alerts:
          - exp_labels: { instance: both, condition: freezing, severity: critical }
            exp_annotations:
              summary: "Zones below their frost limit: 3."
              description: &frost_advice >-
                Check for an open window or door, a failed source, pump or valve, and an override that ignores the
                limits.
          - exp_labels: { instance: condition, condition: freezing, severity: critical }
            exp_annotations:
              summary: "Zones below their frost limit: 1."
              description: *frost_advice
          - exp_labels: { instance: alarm, alarm: frost, severity: critical }
            exp_annotations:
              summary: "Zones below their frost limit: 1."
              description: *frost_advice

  - name: Zones that are silent for one step after a restart wake nobody
    interval: 1m
    input_series:
      - series: buildingcontrol_alarms{alarm="silent"}
        values: 100x5 0x20
    alert_rule_test:
      - eval_time: 5m
        alertname: BuildingControlZoneSilent
      - eval_time: 11m
        alertname: BuildingControlZoneSilent
