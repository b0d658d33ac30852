// A circuit's source at its last step, and the circuit's totals.

/**
 * What the source takes, by its actuator. Under any other, that is a temperature.
 * @type {Record<string, string>}
 */
const SOURCE_INPUTS = {
  "curve-offset": "an offset on its own heating curve",
  "sg-ready": "an SG-Ready state",
};

/** @type {Record<string, string>} */
const SOURCE_STATES = {
  SOURCE_STATE_ROOMS: "space heating",
  SOURCE_STATE_HOT_WATER: "hot water",
  SOURCE_STATE_DEFROST: "defrosting",
};

/**
 * @param {Circuit} circuit
 * @returns {string}
 */
function sourceText({ heat_pump, actuator, status }) {
  const source = heat_pump ? "A heat pump" : "A boiler";
  const input = SOURCE_INPUTS[actuator] ?? "a supply temperature";
  const limits = `${status.min_inlet_temperature_c} to ${status.max_inlet_temperature_c} °C`;
  return `${source}, which takes ${input}. The rooms allow a supply of ${limits}.`;
}

/**
 * @param {Circuit} circuit
 * @returns {Tile[]}
 */
function sourceTiles({ status }) {
  if (!status.last_step) return [];

  const { answer, shared, rooms_heat_w } = status.last_step;
  const heatKw = rooms_heat_w === undefined ? undefined : rooms_heat_w / WATTS_PER_KW;
  return [
    { name: `Supply, ${askedWord(answer)}`, text: quantityText(answer.inlet_temperature_c, 1, "°C") },
    { name: "Supply, measured", text: quantityText(shared.inlet_temperature_c, 1, "°C") ?? "–" },
    ...sourceSettingTiles(answer, answer),
    { name: commandName("Pump", answer), text: answer.pump_on ? "on" : "off" },
    { name: "Source state", text: SOURCE_STATES[shared.source_state] },
    { name: "Heat to the rooms", text: quantityText(heatKw, 1, "kW") },
    { name: "Outdoors", text: quantityText(shared.outdoor_temperature_c, 1, "°C") },
    { name: "Changes left today", text: quantityText(status.inlet_changes_left, 0) },
  ];
}

/** @param {Circuit} circuit */
function showSource(circuit) {
  setText(byId("source-kind"), sourceText(circuit));
  fillTiles(byId("source-tiles"), sourceTiles(circuit));
}

/**
 * @param {Circuit} circuit
 * @param {Kpis} kpis
 * @returns {Tile[]}
 */
function circuitTotalTiles(circuit, kpis) {
  // The service counts only its own commands, so in shadow mode these would hide what the other control does.
  const commands = [
    { name: "Pump starts", text: quantityText(kpis.pump_starts, 0) },
    { name: "Source changes", text: quantityText(kpis.inlet_changes, 0) },
  ];
  const besideRooms = [
    { name: "Hot water", text: quantityText(kpis.hot_water_kwh, 0, "kWh") },
    { name: "Defrosting", text: quantityText(kpis.defrost_kwh, 0, "kWh") },
  ];
  const hasServedOnlyRooms = !kpis.hot_water_kwh && !kpis.defrost_kwh;
  return [
    ...energyTiles(kpis),
    { name: "Energy cost", text: quantityText(kpis.energy_cost, 2, kpis.currency) },
    ...(hasServedOnlyRooms ? [] : besideRooms),
    { name: "Cold", text: quantityText(kpis.cold_kelvin_hours, 1, "K·h") },
    { name: "Warm", text: quantityText(kpis.warm_kelvin_hours, 1, "K·h") },
    ...(gaveAdvice(circuit) ? [] : commands),
  ];
}

/**
 * @param {Circuit} circuit
 * @param {Kpis} kpis
 * @param {number} stepSeconds
 */
function showCircuitTotals(circuit, kpis, stepSeconds) {
  const extent = extentText(kpis, stepSeconds);
  setText(byId("circuit-totals-period"), `Of all rooms, since the circuit was created: ${extent}`);
  fillTiles(byId("circuit-total-tiles"), circuitTotalTiles(circuit, kpis));
  byId("circuit-totals").hidden = !circuit.status.last_step;
}
