// One zone in full: how it is doing now, and its curves.

/** @typedef {{name: string, value: number | string | undefined, decimals: number, unit: string}} Tile */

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
  const { last_step, circuit_id, manual_override } = zone.status;
  setText(byId("name"), nameOf(zone));
  let explanation = last_step?.answer.explanation ?? "This zone has had no step yet.";

  // The alarms have a banner of their own, and what the step went without is among the notes.
  explanation = explanation.replace(/ (Missing|Left out): .*/s, "");
  for (const alarm of zone.status.alarms) explanation = explanation.replace(alarm.explanation, "");
  setText(byId("why"), isSilent(zone) ? `At its last step: ${explanation}` : explanation);

  const facts = [`Zone ${zone.zone_id}, under ${zone.controller}.`];
  if (circuit_id) facts.push(`In the circuit ${circuit_id}.`);
  if (last_step) facts.push(`Last step ${ageText(zone)}, for ${localTime(zone, last_step.time)} (${zone.time_zone}).`);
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
  byId("notes").replaceChildren(...items);
}

/** @param {Zone} zone */
function showCondition(zone) {
  const band = element("span", { className: "hint" }, zone.status.last_step ? ` Band: ${bandText(zone)}` : "");
  byId("condition").replaceChildren(conditionElement(zone), band);

  const lines = zone.status.alarms.map(
    (alarm) => `Alarm: ${words(alarm.warning)}, since ${localTime(zone, alarm.start_time)}. ${alarm.explanation}`,
  );
  setText(byId("alarms"), lines.join("\n"));
  byId("alarms").hidden = lines.length === 0;
}

/**
 * @param {Zone} zone
 * @param {Kpis} kpis
 */
function showTiles(zone, kpis) {
  const { last_step, accuracy } = zone.status;
  fillTiles(byId("latest-tiles"), [
    { name: "Zone", value: believedZoneC(zone), decimals: 1, unit: "°C" },
    { name: "Setpoint", value: last_step?.setpoint_c, decimals: 1, unit: "°C" },
    { name: "Error at 5 h", value: accuracy?.rmse_5h_k, decimals: 2, unit: "K" },
  ]);
  fillTiles(byId("total-tiles"), [
    { name: "Heat", value: kpis.heat_kwh, decimals: 0, unit: "kWh" },
    { name: "Bought", value: kpis.bought_kwh === kpis.heat_kwh ? undefined : kpis.bought_kwh, decimals: 0, unit: "kWh" },
    { name: "Cold", value: kpis.cold_kelvin_hours, decimals: 1, unit: "K·h" },
    { name: "Warm", value: kpis.warm_kelvin_hours, decimals: 1, unit: "K·h" },
    { name: "Pump starts", value: kpis.pump_starts, decimals: 0, unit: "" },
    { name: "Fallback steps", value: kpis.fallback_steps, decimals: 0, unit: "" },
    { name: "Energy cost", value: kpis.energy_cost, decimals: 2, unit: kpis.currency },
  ]);

  const steps = Number(kpis.steps);
  const extent = `${numberText(steps, 0)} steps, covering about ${durationText(steps * zone.step_seconds)}`;
  setText(byId("totals-period"), `Totals since the zone was created: ${steps === 1 ? "1 step" : extent}`);
  byId("figures").hidden = !last_step;
}

/**
 * @param {HTMLElement} list
 * @param {Tile[]} tiles Those without a value are left out.
 */
function fillTiles(list, tiles) {
  const known = tiles.filter((tile) => tile.value !== undefined);
  list.replaceChildren(...known.map(tileElement));
}

/** @param {Tile} tile */
function tileElement({ name, value, decimals, unit }) {
  const text = `${numberText(Number(value), decimals)} ${unit}`;
  return element("div", {}, element("dt", {}, name), element("dd", {}, text));
}

/**
 * @param {Zone} zone
 * @param {Record<string, Packed>} newSteps
 */
function showCharts(zone, newSteps) {
  const isNew = shown.charts === null;
  shown.charts ??= new ZoneCharts(byId("charts"), zone.time_zone, { live: true, stepSeconds: zone.step_seconds });
  shown.charts.append(newSteps);
  shown.charts.draw(zone.controller, zone.max_zone_temperature_c, zone.status.plan?.points ?? []);
  if (isNew) shown.charts.view.showSpan(FIRST_VIEW_SECONDS);
}

/**
 * Shows what the zone itself says. Another zone's curves and totals go at once.
 * @param {Zone} zone
 */
function showZoneNow(zone) {
  const keepsCharts = zone.zone_id === shown.zone?.zone_id && zone.time_zone === shown.zone.time_zone;
  if (!keepsCharts) startZoneView(zone);
  shown.zone = zone;

  showFacts(zone);
  if (JSON.stringify(zone) !== shown.drawnJson) {
    showCondition(zone);
    showNotes(zone);
  }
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
