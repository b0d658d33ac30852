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
            value: 5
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
