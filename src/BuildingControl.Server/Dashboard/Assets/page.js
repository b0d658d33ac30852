// The live page: the list of zones, and one zone in full. It polls, so it picks up again when the server comes back.

/**
 * @typedef {object} Answer
 * @property {string} mode
 * @property {string} fallback
 * @property {string} explanation
 * @property {string[]} warnings
 * @property {Setpoints} setpoints
 */

/**
 * @typedef {object} Status
 * @property {string} fault
 * @property {{warning: string, start_time: string}[]} alarms
 * @property {{time: string, answer: Answer, measurement: {zone_temperature_c: number}}} [last_step]
 * @property {{rmse_5h_k?: number}} [accuracy]
 * @property {{points: PlanPoint[]}} [plan]
 */

/**
 * @typedef {object} Zone
 * @property {string} zone_id
 * @property {string} display_name
 * @property {string} controller
 * @property {string} time_zone
 * @property {number} max_zone_temperature_c
 * @property {Status} status
 */

/** @typedef {{zones: Zone[], next_page_token: string, total_size: number}} ZonePage */
/** @typedef {Record<string, number | string | undefined>} Kpis */
/** @typedef {{name: string, value: number | string | undefined, decimals: number, unit: string}} Tile */

/**
 * @typedef {object} ShownZone
 * @property {string} id
 * @property {ZoneCharts | null} charts Null until it has a step.
 * @property {number | null} cursor How far its history has been read.
 * @property {string} drawnJson The zone as it was last drawn.
 */

const POLL_MILLISECONDS = 1500;
const REQUEST_TIMEOUT_MILLISECONDS = 20000;
const ZONES_PER_PAGE = 50;
const FIRST_VIEW_SECONDS = 3 * DAY;

/** The token of each page of the list up to the one shown. */
const pageTokens = [""];
let nextPageToken = "";
let shown = notYetDrawn("");

/** Ends the wait for the next poll. */
let wake = () => {};

/**
 * @param {string} id
 * @returns {ShownZone}
 */
function notYetDrawn(id) {
  return { id, charts: null, cursor: null, drawnJson: "" };
}

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Leaves the same text alone, or a screen reader would announce the alert at every poll.
 * @param {HTMLElement} banner
 * @param {string} text
 */
function setAlertText(banner, text) {
  if (banner.textContent !== text) banner.textContent = text;
}

/**
 * @param {string} path
 * @returns {Promise<any>}
 */
async function getJson(path) {
  const url = location.origin + location.pathname + path;
  const response = await fetch(url, { signal: AbortSignal.timeout(REQUEST_TIMEOUT_MILLISECONDS) });
  const body = await response.json();
  if (!response.ok) throw new RangeError(body.message);
  return body;
}

/**
 * MODE_MPC becomes "mpc".
 * @param {string} enumValue
 * @returns {string}
 */
function words(enumValue) {
  return enumValue.toLowerCase().split("_").slice(1).join(" ");
}

/**
 * @param {Zone} zone
 * @returns {string}
 */
function nameOf(zone) {
  return zone.display_name || zone.zone_id;
}

/**
 * @param {Zone} zone
 * @param {string} instant
 * @returns {string}
 */
function localTime(zone, instant) {
  const format = uPlot.fmtDate("{WWW} {D} {MMM} {YYYY} {HH}:{mm}");
  const clock = clockOf(zone.time_zone);
  return format(clock(secondsOf(instant)));
}

/**
 * @param {Zone} zone
 * @returns {{text: string, good: boolean}}
 */
function health({ status }) {
  const answer = status.last_step?.answer;
  if (!answer) return { text: status.fault ? "damaged" : "no steps yet", good: false };

  const troubles = [...answer.warnings, answer.fallback].map(words).filter((text) => text !== "unspecified");
  const verdict = troubles.join(", ") || "healthy";
  return { text: `${words(answer.mode)} · ${verdict}`, good: troubles.length === 0 };
}

function emptyListItem() {
  const link = element("a", {}, element("b", {}), element("span", {}));
  return element("li", {}, link);
}

/**
 * Changes the links in place, so that the keyboard's focus stays where it is.
 * @param {Zone[]} zones
 * @param {string} chosenId
 */
function showList(zones, chosenId) {
  const list = byId("zones");
  while (list.children.length > zones.length) list.lastElementChild?.remove();
  while (list.children.length < zones.length) list.append(emptyListItem());
  zones.forEach((zone, i) => {
    const link = /** @type {HTMLAnchorElement} */ (list.children[i].firstChild);
    link.href = `#${zone.zone_id}`;
    link.ariaCurrent = zone.zone_id === chosenId ? "page" : null;

    const [nameLine, healthLine] = link.children;
    const { text, good } = health(zone);
    nameLine.textContent = nameOf(zone);
    healthLine.textContent = text;
    healthLine.className = good ? "good" : "poor";
  });
}

/** @param {Zone} zone */
function showFacts(zone) {
  const lastStep = zone.status.last_step;
  byId("name").textContent = nameOf(zone);
  byId("why").textContent = lastStep?.answer.explanation ?? "This zone has had no step yet.";

  let facts = `Controller ${zone.controller}.`;
  if (lastStep) facts += ` Last step ${localTime(zone, lastStep.time)} (${zone.time_zone}).`;
  byId("facts").textContent = facts;
}

/** @param {Zone} zone */
function showAlarms(zone) {
  const sentences = zone.status.alarms.map(
    (alarm) => `Alarm: ${words(alarm.warning)}, since ${localTime(zone, alarm.start_time)}.`,
  );
  const banner = byId("alarms");
  setAlertText(banner, sentences.join(" "));
  banner.hidden = sentences.length === 0;
}

/**
 * @param {Zone} zone
 * @param {Kpis} kpis
 */
function showTiles({ status }, kpis) {
  /** @type {Tile[]} */
  const tiles = [
    { name: "Zone", value: status.last_step?.measurement.zone_temperature_c, decimals: 1, unit: "°C" },
    { name: "Heat", value: kpis.heat_kwh, decimals: 0, unit: "kWh" },
    { name: "Cold", value: kpis.cold_kelvin_hours, decimals: 1, unit: "K·h" },
    { name: "Warm", value: kpis.warm_kelvin_hours, decimals: 1, unit: "K·h" },
    { name: "Pump starts", value: kpis.pump_starts, decimals: 0, unit: "" },
    { name: "Fallback steps", value: kpis.fallback_steps, decimals: 0, unit: "" },
    { name: "Energy cost", value: kpis.energy_cost, decimals: 2, unit: "" },
    { name: "Error at 5 h", value: status.accuracy?.rmse_5h_k, decimals: 2, unit: "K" },
  ];
  const known = tiles.filter((tile) => tile.value !== undefined);
  byId("kpis").replaceChildren(...known.map(tileElement));
}

/** @param {Tile} tile */
function tileElement({ name, value, decimals, unit }) {
  const format = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  const number = Number(value).toLocaleString("en", format);
  return element("div", {}, element("dt", {}, name), element("dd", {}, `${number} ${unit}`));
}

/**
 * @param {Zone} zone
 * @param {Record<string, Packed>} newSteps
 */
function showCharts(zone, newSteps) {
  const isNew = shown.charts === null;
  shown.charts ??= new ZoneCharts(byId("charts"), zone.time_zone, { live: true });
  shown.charts.append(newSteps);
  shown.charts.draw(zone.controller, zone.max_zone_temperature_c, zone.status.plan?.points ?? []);
  if (isNew) shown.charts.view.showSpan(FIRST_VIEW_SECONDS);
}

/** @param {string} id */
async function showZone(id) {
  const path = `zones/${encodeURIComponent(id)}`;
  /** @type {Zone} */
  const zone = await getJson(`v1/${path}`);
  const zoneJson = JSON.stringify(zone);
  if (id === shown.id && zoneJson === shown.drawnJson) return;
  if (id !== shown.id || !zone.status.last_step) {
    shown.charts?.view.destroy();
    shown = notYetDrawn(id);
  }

  const query = shown.cursor === null ? "" : `?after=${shown.cursor}`;
  const [kpis, history] = await Promise.all([getJson(`v1/${path}/kpis`), getJson(`page/${path}${query}`)]);
  byId("zone").hidden = false;
  showFacts(zone);
  showAlarms(zone);
  showTiles(zone, kpis);
  if (history.cursor !== null) showCharts(zone, history.series);
  shown.cursor = history.cursor;
  shown.drawnJson = zoneJson;
}

/**
 * @param {ZonePage} page
 * @returns {string} The zone that the address names, or else the first of the page. Empty if there is none.
 */
function chosenZoneId(page) {
  const hasZones = page.total_size > 0;
  if (!hasZones) return "";
  const namedId = location.hash.slice(1);
  return namedId || page.zones[0]?.zone_id || "";
}

async function refresh() {
  const pageToken = pageTokens[pageTokens.length - 1];
  /** @type {ZonePage} */
  const page = await getJson(`v1/zones?page_size=${ZONES_PER_PAGE}&page_token=${pageToken}`);
  nextPageToken = page.next_page_token;
  byId("count").textContent = String(page.total_size);
  byId("next").hidden = !nextPageToken;
  byId("previous").hidden = pageTokens.length === 1;
  byId("empty").hidden = page.total_size > 0;

  const chosenId = chosenZoneId(page);
  showList(page.zones, chosenId);
  if (chosenId) await showZone(chosenId);
  else byId("zone").hidden = true;
}

/** @param {unknown} error A RangeError if the server has answered with an error, as getJson throws it. */
function showError(error) {
  const text =
    error instanceof RangeError
      ? `The server says: ${error.message}`
      : "The connection to the server is lost. What is shown may be old. Trying again…";
  const banner = byId("lost");
  setAlertText(banner, text);
  banner.hidden = false;
}

async function poll() {
  for (;;) {
    // This comes before the refresh, so that a click during it is not lost.
    const woken = new Promise((resolve) => {
      wake = () => resolve(null);
    });
    try {
      await refresh();
      byId("lost").hidden = true;
    } catch (error) {
      showError(error);
    }
    const due = new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
    await Promise.race([woken, due]);
  }
}

function showNextPage() {
  pageTokens.push(nextPageToken);
  wake();
}

function showPreviousPage() {
  if (pageTokens.length > 1) pageTokens.pop();
  wake();
}

byId("example").textContent = `curl ${location.origin}/v1/zones --json '{"zone_id": "living"}'`;
byId("next").onclick = showNextPage;
byId("previous").onclick = showPreviousPage;
addEventListener("hashchange", () => wake());
poll();
