// What a zone's history says: its alarms, and what it has saved. Each reads that history, so they are asked seldom.

/**
 * @typedef {object} SavingEstimate
 * @property {string} withheld
 * @property {Kpis} actual
 * @property {Kpis} thermostat
 * @property {number} [heat_share]
 * @property {number} [cost_share]
 * @property {boolean} heat_measured
 * @property {string} start_time
 * @property {string} end_time
 */

const ALARMS_SHOWN = 20;

/** While only steps come, the past is read again at most this often. */
const PAST_REFRESH_MILLISECONDS = 15000;

/** @type {[label: string, seconds: number][]} */
const SAVING_SPANS = [
  ["the last 30 days", 30 * DAY],
  ["the last 7 days", 7 * DAY],
  ["all the history", Infinity],
];

/**
 * @param {string} what
 * @param {number} share
 * @returns {HTMLElement}
 */
function shareElement(what, share) {
  const direction = share < 0 ? "more" : "less";
  const percent = element("b", {}, `About ${numberText(PERCENT * Math.abs(share), 0)} % ${direction}`);
  return element("p", { className: "why" }, percent, ` ${what} than the thermostat`);
}

/**
 * @param {SavingEstimate} saving
 * @returns {HTMLElement}
 */
function savingTable({ actual, thermostat, heat_measured }) {
  /** @type {[label: string, field: string, decimals: number, isKnown: boolean][]} */
  const figures = [
    ["Heat, kWh", "heat_kwh", 0, heat_measured],
    [actual.currency ? `Cost, ${actual.currency}` : "Cost", "energy_cost", 2, heat_measured && actual.energy_cost !== undefined],
    ["Cold, K·h", "cold_kelvin_hours", 1, true],
  ];
  const rows = figures
    .filter(([, , , isKnown]) => isKnown)
    .map(([label, field, decimals]) => {
      const cells = [actual, thermostat].map((kpis) => element("td", {}, numberText(kpis[field], decimals)));
      return element("tr", {}, element("th", { scope: "row" }, label), ...cells);
    });
  const headings = ["", "This zone", "Thermostat"].map((text) => element("th", { scope: "col" }, text));
  const head = element("thead", {}, element("tr", {}, ...headings));
  return element("table", { className: "numbers" }, head, element("tbody", {}, ...rows));
}

/**
 * @param {Zone} zone
 * @param {SavingEstimate} saving
 * @returns {HTMLElement[]}
 */
function savingElements(zone, saving) {
  if (saving.withheld) return [element("p", {}, `No estimate. ${saving.withheld}`)];

  const [first, last] = [saving.start_time, saving.end_time].map((time) => localTime(zone, time, "{D} {MMM} {YYYY}"));
  let method = `Estimated by replaying the thermostat on the learned model, in the weather from ${first} to ${last}.`;
  if (!saving.heat_measured) method += " The zone does not measure its heat, so there are no kWh.";
  const mayHaveHeatPump = zone.heat_pump !== undefined || zone.status.circuit_id !== "";
  if (mayHaveHeatPump && saving.cost_share !== undefined) {
    method += " A heat pump's cost is far less certain than heat.";
  }

  const noHeat = element("p", {}, "The thermostat would have needed no heat.");
  return [
    saving.heat_share === undefined ? noHeat : shareElement("heat", saving.heat_share),
    ...(saving.cost_share === undefined ? [] : [shareElement("cost", saving.cost_share)]),
    element("div", { className: "scroll" }, savingTable(saving)),
    element("p", { className: "hint" }, method),
  ];
}

/**
 * @param {Zone} zone
 * @param {Alarm} alarm
 * @returns {HTMLElement}
 */
function alarmRow(zone, alarm) {
  const timeText = (/** @type {string} */ time) => localTime(zone, time, "{D} {MMM} {YYYY} {HH}:{mm}");
  const end = alarm.end_time ? timeText(alarm.end_time) : element("b", { className: "bad" }, "still raised");
  const name = element("th", { scope: "row", title: alarm.explanation }, words(alarm.warning));
  return element("tr", {}, name, element("td", {}, timeText(alarm.start_time)), element("td", {}, end));
}

class ZonePast {
  /** What was last read for: a change of the first is shown at once, and one of the second in a while. */
  shown = { urgent: "", steps: "", milliseconds: 0 };

  /**
   * The view whose past this is. The view starts over for another zone, and for one that has been created again.
   * @type {ShownZone | null}
   */
  view = null;

  /** @param {() => void} onChange Called when another span is wanted. */
  constructor(onChange) {
    this.span = /** @type {HTMLSelectElement} */ (byId("saving-span"));
    this.span.append(...SAVING_SPANS.map(([label]) => new Option(label)));
    this.span.onchange = onChange;
  }

  /** @param {Zone} zone */
  async follow(zone) {
    const { alarms, accuracy, step_count } = zone.status;
    const urgent = JSON.stringify([zone.zone_id, alarms, accuracy?.trusted, this.span.selectedIndex]);
    const isOld = step_count !== this.shown.steps && Date.now() - this.shown.milliseconds > PAST_REFRESH_MILLISECONDS;
    if (urgent === this.shown.urgent && !isOld) return;

    await Promise.all([this.showAlarms(zone), this.showSaving(zone)]);
    this.shown = { urgent, steps: step_count, milliseconds: Date.now() };
  }

  /** @param {ShownZone} view */
  clearUnlessOf(view) {
    if (view === this.view) return;

    this.view = view;
    this.shown.urgent = "";
    byId("saving").replaceChildren();
    byId("alarm-table").hidden = true;
    setText(byId("alarm-note"), "");
  }

  /** @param {Zone} zone */
  async showAlarms(zone) {
    /** @type {{alarms: Alarm[], next_page_token: string}} */
    const { alarms, next_page_token } = await getJson(`${zonePath(zone.zone_id)}/alarms`, { page_size: ALARMS_SHOWN });
    byId("alarm-log").replaceChildren(...alarms.map((alarm) => alarmRow(zone, alarm)));
    byId("alarm-table").hidden = alarms.length === 0;

    const ifCut = next_page_token ? `The latest ${ALARMS_SHOWN}.` : "";
    setText(byId("alarm-note"), alarms.length === 0 ? "None in the history that is kept." : ifCut);
  }

  /** @param {Zone} zone */
  async showSaving(zone) {
    const [, seconds] = SAVING_SPANS[this.span.selectedIndex];
    const last = zone.status.last_step;
    const start_time = last && seconds < Infinity ? instantOf(secondsOf(last.time) - seconds) : "";
    const saving = await getJson(`${zonePath(zone.zone_id)}/saving`, { start_time });
    byId("saving").replaceChildren(...savingElements(zone, saving));
  }
}
