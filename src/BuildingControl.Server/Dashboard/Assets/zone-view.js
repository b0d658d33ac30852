// One zone in full: how it is doing now, and its curves.

/**
 * @typedef {object} ShownZone
 * @property {Zone | null} zone As it was last read.
 * @property {ZoneCharts | null} charts Null until it has a step.
 * @property {number | null} cursor How far its history has been read.
 * @property {string | null} mark What tells the step at the cursor from that of another zone with the same id.
 * @property {string} drawnJson The zone as it was last drawn.
 */

/**
 * @typedef {object} NewSteps
 * @property {string | null} follows_mark That of the step at the cursor that was asked for, if there is such a step.
 * @property {number | null} cursor
 * @property {string | null} mark
 * @property {Record<string, Packed>} series
 */

const FIRST_VIEW_SECONDS = 3 * DAY;

let shown = notYetDrawn(null);

/**
 * @param {Zone | null} zone
 * @returns {ShownZone}
 */
function notYetDrawn(zone) {
  return { zone, charts: null, cursor: null, mark: null, drawnJson: "" };
}

/**
 * Drops the curves and the figures.
 * @param {Zone | null} zone The one to show from now on.
 */
function startZoneView(zone) {
  shown.charts?.view.destroy();
  shown = notYetDrawn(zone);
  byId("figures").hidden = true;
}

/** @param {Zone} zone */
function showFacts(zone) {
  const { last_step, manual_override } = zone.status;
  setText(byId("name"), nameOf(zone));
  let explanation = last_step?.answer.explanation ?? "This zone has had no step yet.";

  // The alarms have a banner of their own, and what the step went without is among the notes.
  explanation = explanation.replace(/ (Missing|Left out): .*/s, "");
  for (const alarm of zone.status.alarms) explanation = explanation.replace(alarm.explanation, "");
  if (zone.valve_moves_per_day !== undefined) {
    explanation = explanation.replace("valve_moves_per_day", `its ${zone.valve_moves_per_day} moves a day`);
  }
  setText(byId("why"), isSilent(zone) ? `At its last step: ${explanation}` : explanation);

  const facts = [`Zone ${zone.zone_id}, under ${zone.controller}.`];
  if (last_step) facts.push(lastStepText(zone, zone));
  if (manual_override) facts.push(`Override: ${describeOverride(zone)}.`);
  setText(byId("facts"), facts.join(" "));
}

/**
 * For those who get no forms.
 * @param {Zone} zone
 */
function showSettings(zone) {
  const comfort = `Setpoint ${zone.setpoint_c} °C, and may be ${zone.comfort_band_k} K below.`;
  const limits = `Frost limit ${zone.frost_limit_c} °C, upper limit ${zone.max_zone_temperature_c} °C.`;
  setText(byId("settings"), `${comfort} ${limits} Times are in the time zone ${zone.time_zone}.`);

  const hasSchedule = zone.schedule.length > 0 || !isOccupiedAtOtherTimes(zone);
  const lines = zone.dates.map(describeDated);
  if (hasSchedule) lines.unshift(describeSchedule(zone));
  setText(byId("periods"), lines.length > 0 ? `Schedule and dates: ${lines.join("; ")}.` : "");
}

/** @param {Zone} zone */
function showNotes(zone) {
  const items = zoneNotes(zone).map(({ text, isFault }) => element("li", { className: isFault ? "poor" : "" }, text));
  setChildren(byId("notes"), ...items);
}

/** @param {Zone} zone */
function showCondition(zone) {
  const band = element("span", { className: "hint" }, zone.status.last_step ? ` Band: ${bandText(zone)}` : "");
  setChildren(byId("condition"), conditionElement(zone), band);
  showAlarmBanner(byId("alarms"), ownAlarms(zone), zone);
  byId("zone-shadow").hidden = !isInShadow(zone);
}

/** @param {Zone} zone */
function showCircuitLink(zone) {
  const circuit = circuitOf(zone);
  const link = linkToCircuitOf(zone, circuit ? nameOf(circuit) : zone.status.circuit_id);
  setChildren(byId("zone-circuit"), "In the circuit ", link, ", which sets its inlet and its shadow mode.");
  byId("zone-circuit").hidden = !zone.status.circuit_id;
}

/**
 * @param {Zone} zone
 * @param {Kpis} kpis
 */
function showTiles(zone, kpis) {
  const { last_step, accuracy } = zone.status;
  fillTiles(byId("latest-tiles"), [
    { name: "Zone", text: quantityText(believedZoneC(zone), 1, "°C") },
    { name: "Setpoint", text: quantityText(last_step?.setpoint_c, 1, "°C") },
    ...zoneCommandTiles(zone),
    { name: "Error at 5 h", text: quantityText(accuracy?.rmse_5h_k, 2, "K") },
  ]);
  fillTiles(byId("total-tiles"), [
    ...energyTiles(kpis),
    { name: "Cold", text: quantityText(kpis.cold_kelvin_hours, 1, "K·h") },
    { name: "Warm", text: quantityText(kpis.warm_kelvin_hours, 1, "K·h") },
    { name: "Pump starts", text: quantityText(kpis.pump_starts, 0) },
    { name: "Fallback steps", text: quantityText(kpis.fallback_steps, 0) },
    { name: "Energy cost", text: quantityText(kpis.energy_cost, 2, kpis.currency) },
  ]);

  setText(byId("totals-period"), `Totals since the zone was created: ${extentText(kpis, zone.step_seconds)}`);
  byId("figures").hidden = !last_step;
}

/**
 * @param {Zone} zone
 * @param {Record<string, Packed>} newSteps
 */
function showCharts(zone, newSteps) {
  const isNew = shown.charts === null;
  const options = { live: true, stepSeconds: zone.step_seconds, planIsAdvice: gaveAdvice(zone) };
  shown.charts ??= new ZoneCharts(byId("charts"), zone.time_zone, options);
  shown.charts.append(newSteps);
  shown.charts.draw(zone.controller, zone.max_zone_temperature_c, zone.status.plan?.points ?? []);
  if (isNew) shown.charts.view.showSpan(FIRST_VIEW_SECONDS);
}

/**
 * @param {Zone} zone
 * @returns {boolean} Whether the charts that are there have the right times and labels for it.
 */
function fitsCharts(zone) {
  const before = shown.zone;
  if (zone.zone_id !== before?.zone_id) return false;
  return zone.time_zone === before.time_zone && gaveAdvice(zone) === gaveAdvice(before);
}

/**
 * Shows what the zone itself says. Another zone's curves and totals go at once.
 * @param {Zone} zone
 */
function showZoneNow(zone) {
  if (!fitsCharts(zone)) startZoneView(zone);
  shown.zone = zone;

  showFacts(zone);
  showCondition(zone);
  showCircuitLink(zone);
  showNotes(zone);
  /** @type {HTMLAnchorElement} */ (byId("export")).href = urlOf(`${zonePath(zone.zone_id)}/history.csv`);
}

/**
 * @param {Zone} zone
 * @returns {Promise<NewSteps>}
 */
function readNewSteps(zone) {
  return getJson(`page/zones/${zone.zone_id}`, { after: shown.cursor ?? "" });
}

/**
 * Adds the steps since the last time, if there are any. A zone that has been created again starts over.
 * @param {Zone} zone
 */
async function showZoneSteps(zone) {
  const zoneJson = JSON.stringify(zone);
  if (zoneJson === shown.drawnJson) return;

  let [kpis, steps] = await Promise.all([getJson(`${zonePath(zone.zone_id)}/kpis`), readNewSteps(zone)]);
  if (steps.follows_mark !== shown.mark) {
    startZoneView(zone);
    steps = await readNewSteps(zone);
  }

  showTiles(zone, kpis);
  if (steps.cursor !== null) showCharts(zone, steps.series);
  shown.cursor = steps.cursor;
  shown.mark = steps.mark;
  shown.drawnJson = zoneJson;
}
