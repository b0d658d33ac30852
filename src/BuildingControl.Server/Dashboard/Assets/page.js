// The live page: the list of zones, and one zone in full. It polls, so it picks up again when the server comes back.

/** @typedef {{mode: string, fallback: string, explanation: string, warnings: string[], setpoints: PlanPoint["setpoints"]}} Answer */
/**
 * @typedef {{
 *   fault: string,
 *   alarms: {warning: string, start_time: string}[],
 *   last_step?: {time: string, answer: Answer, measurement: {zone_temperature_c: number}},
 *   accuracy?: {rmse_5h_k?: number},
 *   plan?: {points: PlanPoint[]},
 * }} Status
 */
/** @typedef {{zone_id: string, display_name: string, controller: string, time_zone: string, max_zone_temperature_c: number, status: Status}} Zone */

const POLL_MILLISECONDS = 1500;

/** The token of each page of the list up to the one shown. */
const pageTokens = [""];
let nextPageToken = "";
/** @type {{id: string, charts: ZoneCharts | null, cursor: number | null, drawn: string}} */
let shown = { id: "", charts: null, cursor: null, drawn: "" };
let wake = () => {};

/** @param {string} id @returns {HTMLElement} */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} path @returns {Promise<any>} */
async function get(path) {
  const response = await fetch(location.origin + location.pathname + path, { signal: AbortSignal.timeout(20000) });
  const body = await response.json();
  if (!response.ok) throw new RangeError(body.message);
  return body;
}

/** MODE_MPC becomes "mpc". @param {string} value @returns {string} */
function words(value) {
  return value.toLowerCase().split("_").slice(1).join(" ");
}

/** @param {Zone} zone @returns {{text: string, good: boolean}} */
function health({ status }) {
  const answer = status.last_step?.answer;
  if (!answer) return { text: status.fault ? "damaged" : "no steps yet", good: false };
  const troubles = [...answer.warnings, answer.fallback].map(words).filter((text) => text !== "unspecified");
  return { text: `${words(answer.mode)} · ${troubles.join(", ") || "healthy"}`, good: troubles.length === 0 };
}

/** Changes the links in place, so that the keyboard's focus stays where it is. @param {Zone[]} zones @param {string} chosen */
function showList(zones, chosen) {
  const list = byId("zones");
  while (list.children.length > zones.length) list.lastElementChild?.remove();
  zones.forEach((zone, i) => {
    const link = /** @type {HTMLAnchorElement} */ ((list.children[i] ?? list.appendChild(element("li", {}, element("a", {}, element("b", {}), element("span", {}))))).firstChild);
    const { text, good } = health(zone);
    link.href = `#${zone.zone_id}`;
    link.ariaCurrent = zone.zone_id === chosen ? "page" : null;
    link.children[0].textContent = zone.display_name || zone.zone_id;
    Object.assign(link.children[1], { textContent: text, className: good ? "good" : "poor" });
  });
}

/** @param {Zone} zone @param {Record<string, number | string | undefined>} kpis */
function showFacts(zone, kpis) {
  const last = zone.status.last_step;
  byId("name").textContent = zone.display_name || zone.zone_id;
  byId("why").textContent = last?.answer.explanation ?? "This zone has had no step yet.";
  const format = uPlot.fmtDate("{WWW} {D} {MMM} {YYYY} {HH}:{mm}");
  const local = (/** @type {string} */ instant) => format(clockOf(zone.time_zone)(Date.parse(instant) / 1000));
  const alarms = zone.status.alarms.map((alarm) => `Alarm: ${words(alarm.warning)}, since ${local(alarm.start_time)}.`);
  if (byId("alarms").textContent !== alarms.join(" ")) byId("alarms").textContent = alarms.join(" ");
  byId("alarms").hidden = alarms.length === 0;
  const time = last && local(last.time);
  byId("facts").textContent = `Controller ${zone.controller}.${last ? ` Last step ${time} (${zone.time_zone}).` : ""}`;

  /** @type {[string, number | string | undefined, number, string][]} */
  const tiles = [
    ["Zone", last?.measurement.zone_temperature_c, 1, "°C"],
    ["Heat", kpis.heat_kwh, 0, "kWh"],
    ["Cold", kpis.cold_kelvin_hours, 1, "K·h"],
    ["Warm", kpis.warm_kelvin_hours, 1, "K·h"],
    ["Pump starts", kpis.pump_starts, 0, ""],
    ["Fallback steps", kpis.fallback_steps, 0, ""],
    ["Energy cost", kpis.energy_cost, 2, ""],
    ["Error at 5 h", zone.status.accuracy?.rmse_5h_k, 2, "K"],
  ];
  byId("kpis").replaceChildren(...tiles.filter(([, value]) => value !== undefined).map(([name, value, digits, unit]) =>
    element("div", {}, element("dt", {}, name), element("dd", {}, `${Number(value).toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits })} ${unit}`))));
}

/** @param {string} id */
async function showZone(id) {
  const path = `zones/${encodeURIComponent(id)}`;
  /** @type {Zone} */
  const zone = await get(`v1/${path}`);
  const state = JSON.stringify(zone);
  if (id === shown.id && state === shown.drawn) return;
  if (id !== shown.id || !zone.status.last_step) {
    shown.charts?.view.destroy();
    shown = { id, charts: null, cursor: null, drawn: "" };
  }

  const [kpis, history] = await Promise.all([get(`v1/${path}/kpis`), get(`page/${path}${shown.cursor === null ? "" : `?after=${shown.cursor}`}`)]);
  byId("zone").hidden = false;
  showFacts(zone, kpis);
  if (history.cursor !== null) {
    const isNew = shown.charts === null;
    shown.charts ??= new ZoneCharts(byId("charts"), zone.time_zone, true);
    shown.charts.append(history.series);
    shown.charts.draw(zone.controller, zone.max_zone_temperature_c, zone.status.plan?.points ?? []);
    if (isNew) shown.charts.view.showSpan(3 * DAY);
  }
  [shown.cursor, shown.drawn] = [history.cursor, state];
}

async function refresh() {
  /** @type {{zones: Zone[], next_page_token: string, total_size: number}} */
  const page = await get(`v1/zones?page_size=50&page_token=${pageTokens[pageTokens.length - 1]}`);
  const chosen = page.total_size > 0 ? location.hash.slice(1) || page.zones[0]?.zone_id || "" : "";
  nextPageToken = page.next_page_token;
  byId("count").textContent = String(page.total_size);
  byId("next").hidden = !nextPageToken;
  byId("previous").hidden = pageTokens.length === 1;
  byId("empty").hidden = page.total_size > 0;
  showList(page.zones, chosen);
  if (chosen) await showZone(chosen);
  else byId("zone").hidden = true;
}

async function poll() {
  for (;;) {
    const woken = new Promise((resolve) => (wake = () => resolve(null)));
    try {
      await refresh();
      byId("lost").hidden = true;
    } catch (error) {
      const text = error instanceof RangeError ? `The server says: ${error.message}` : "The connection to the server is lost. What is shown may be old. Trying again…";
      if (byId("lost").textContent !== text) byId("lost").textContent = text;
      byId("lost").hidden = false;
    }
    await Promise.race([woken, new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS))]);
  }
}

byId("example").textContent = `curl ${location.origin}/v1/zones --json '{"zone_id": "living"}'`;
byId("next").onclick = () => (pageTokens.push(nextPageToken), wake());
byId("previous").onclick = () => (pageTokens.length > 1 && pageTokens.pop(), wake());
addEventListener("hashchange", () => wake());
poll();
