// A saving, or in shadow mode a potential, in words and as a table.

/**
 * @typedef {object} Potential
 * @property {number} heat_share
 * @property {number} heat_share_low
 * @property {number} heat_share_high
 * @property {number} bought_share
 * @property {number} [cost_share]
 * @property {Kpis} mpc
 */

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
 * @property {Potential} [potential]
 */

const POTENTIAL_NEEDS = "A potential needs 7 days of steps in shadow mode, within the period chosen here.";

/**
 * @param {number} share
 * @returns {string}
 */
function percentText(share) {
  return `${numberText(PERCENT * Math.abs(share), 0)} %`;
}

/**
 * @param {number} share What is saved.
 * @returns {string} Such as "12 % less".
 */
function shareText(share) {
  return `${percentText(share)} ${share < 0 ? "more" : "less"}`;
}

/**
 * @param {Potential} potential
 * @returns {string}
 */
function rangeText({ heat_share_low: low, heat_share_high: high }) {
  if (low >= 0) return `between ${percentText(low)} and ${shareText(high)}`;
  if (high < 0) return `between ${percentText(high)} and ${shareText(low)}`;
  return `between ${shareText(low)} and ${shareText(high)}`;
}

/**
 * @param {number} share
 * @param {string} ofWhat
 * @returns {HTMLElement}
 */
function shareElement(share, ofWhat) {
  return element("p", { className: "why" }, element("b", {}, `About ${shareText(share)}`), ` ${ofWhat}`);
}

/**
 * @param {SavingEstimate} saving
 * @param {Record<string, Kpis>} columns By their headings.
 * @returns {HTMLElement}
 */
function comparisonTable({ actual, heat_measured }, columns) {
  const costLabel = actual.currency ? `Cost, ${actual.currency}` : "Cost";

  /** @type {[label: string, field: string, decimals: number, isKnown: boolean][]} */
  const figures = [
    ["Heat, kWh", "heat_kwh", 0, heat_measured],
    [costLabel, "energy_cost", 2, heat_measured && actual.energy_cost !== undefined],
    ["Cold, K·h", "cold_kelvin_hours", 1, true],
  ];
  const rows = figures
    .filter(([, , , isKnown]) => isKnown)
    .map(([label, field, decimals]) => {
      const texts = Object.values(columns).map((kpis) => quantityText(kpis[field], decimals) ?? "–");
      const cells = texts.map((text) => element("td", {}, text));
      return element("tr", {}, element("th", { scope: "row" }, label), ...cells);
    });
  const headings = ["", ...Object.keys(columns)].map((text) => element("th", { scope: "col" }, text));
  const head = element("thead", {}, element("tr", {}, ...headings));
  const table = element("table", { className: "numbers" }, head, element("tbody", {}, ...rows));
  return element("div", { className: "scroll" }, table);
}

/**
 * @param {SavingSubject} subject
 * @param {SavingEstimate} saving
 * @returns {HTMLElement} How the estimate came about, and what it lacks.
 */
function methodElement({ kind, zone, hasHeatPump }, saving) {
  const { potential } = saving;
  const [first, last] = [saving.start_time, saving.end_time].map((time) => localTime(zone, time, "{D} {MMM} {YYYY}"));
  const control = potential ? "mpc" : "the thermostat";
  const weather = `in the weather from ${first} to ${last}`;
  const sentences = [`Estimated by replaying ${control} on the learned model, ${weather}.`];
  if (!saving.heat_measured) sentences.push(`The ${kind} does not measure its heat, so there are no kWh.`);

  const hasCost = (potential ?? saving).cost_share !== undefined;
  if (hasHeatPump && potential) sentences.push("A heat pump's electricity and cost are far less certain than heat.");
  else if (hasHeatPump && hasCost) sentences.push("A heat pump's cost is far less certain than heat.");
  if (kind === "room") sentences.push("This is for the room by itself. Its circuit has the estimate for the plant.");
  return element("p", { className: "hint" }, sentences.join(" "));
}

/**
 * @param {SavingSubject} subject
 * @param {SavingEstimate} saving
 * @returns {HTMLElement[]}
 */
function achievedElements({ kind }, saving) {
  const { heat_share, cost_share, actual, thermostat } = saving;
  const noHeat = element("p", {}, "The thermostat would have needed no heat.");
  return [
    heat_share === undefined ? noHeat : shareElement(heat_share, "heat than the thermostat"),
    ...(cost_share === undefined ? [] : [shareElement(cost_share, "cost than the thermostat")]),
    comparisonTable(saving, { [`This ${kind}`]: actual, Thermostat: thermostat }),
  ];
}

/**
 * @param {SavingSubject} subject
 * @param {SavingEstimate} saving
 * @param {Potential} potential
 * @returns {HTMLElement[]}
 */
function potentialElements({ hasHeatPump }, saving, potential) {
  const { heat_share, bought_share, cost_share, mpc } = potential;
  return [
    shareElement(heat_share, "heat under mpc than under the present control"),
    element("p", {}, `It is likely to be ${rangeText(potential)}.`),
    ...(hasHeatPump ? [shareElement(bought_share, "electricity")] : []),
    ...(cost_share === undefined ? [] : [shareElement(cost_share, "cost")]),
    comparisonTable(saving, { Actual: saving.actual, "Under mpc": mpc }),
  ];
}

/**
 * @param {SavingSubject} subject
 * @param {SavingEstimate} saving
 * @returns {HTMLElement[]}
 */
function savingElements(subject, saving) {
  const { withheld, potential } = saving;
  if (withheld) {
    const needs = subject.endsInShadow ? [element("p", { className: "hint" }, POTENTIAL_NEEDS)] : [];
    return [element("p", {}, `No estimate. ${withheld}`), ...needs];
  }

  const figures = potential ? potentialElements(subject, saving, potential) : achievedElements(subject, saving);
  return [...figures, methodElement(subject, saving)];
}
