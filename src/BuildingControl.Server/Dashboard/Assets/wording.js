// What several parts of the page say of a zone, and how they put it there.

/**
 * How loudly each condition is shown.
 * @type {Record<string, string>}
 */
const CONDITION_TONES = {
  CONDITION_DAMAGED: "bad",
  CONDITION_FREEZING: "bad",
  CONDITION_ALARM: "bad",
  CONDITION_COLD: "poor",
  CONDITION_DEGRADED: "poor",
  CONDITION_GOOD: "good",
};

const PERCENT = 100;

/** The gauge shows this much on either side of the band. */
const GAUGE_REACH_K = 3;

/** The share of the gauge that each of those sides takes. The style sheet draws the band between them. */
const GAUGE_SIDE_SHARE = 0.3;

/** A span of time is shown in the largest unit of which it has this many. */
const LEAST_UNITS_OF_TIME = 2;

/** @type {[seconds: number, name: string][]} */
const TIME_UNITS = [
  [DAY, "days"],
  [HOUR, "h"],
  [MINUTE, "min"],
];

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {string} id
 * @returns {HTMLInputElement}
 */
function inputById(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/**
 * Leaves the same text alone, or a screen reader would announce it at every poll, and a selection would be lost.
 * @param {Element} node
 * @param {string} text
 */
function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/**
 * Leaves the same content alone, as setText does, so that a link in it also keeps the keyboard.
 * @param {Element} node
 * @param {...(Node | string)} children
 */
function setChildren(node, ...children) {
  const wanted = /** @type {Element} */ (node.cloneNode());
  wanted.append(...children);
  if (!node.isEqualNode(wanted)) node.replaceChildren(...wanted.childNodes);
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
 * @param {number} value
 * @param {number} decimals
 * @returns {string}
 */
function numberText(value, decimals) {
  /** @type {Intl.NumberFormatOptions} */
  const format = { minimumFractionDigits: decimals, maximumFractionDigits: decimals, signDisplay: "negative" };
  return value.toLocaleString("en", format);
}

/**
 * @param {number | string | undefined} value JSON has the API's counts as strings.
 * @param {number} decimals
 * @param {string} [unit]
 * @returns {string | undefined} Undefined if the value is.
 */
function quantityText(value, decimals, unit = "") {
  return value === undefined ? undefined : `${numberText(Number(value), decimals)} ${unit}`.trim();
}

/**
 * @param {number} count
 * @param {string} noun In the singular.
 * @returns {string}
 */
function countText(count, noun) {
  return count === 1 ? `1 ${noun}` : `${numberText(count, 0)} ${noun}s`;
}

/**
 * @param {number} hours
 * @returns {string}
 */
function hoursText(hours) {
  const decimals = hours < 1 ? 2 : 1;
  return `${hours.toLocaleString("en", { maximumFractionDigits: decimals })} h`;
}

/**
 * @param {Zone | Circuit} subject
 * @returns {string}
 */
function idOf(subject) {
  return "zone_id" in subject ? subject.zone_id : subject.circuit_id;
}

/**
 * @param {Zone | Circuit} subject
 * @returns {string}
 */
function nameOf(subject) {
  const isVisible = /[\p{L}\p{N}\p{P}\p{S}]/u.test(subject.display_name);
  return isVisible ? subject.display_name : idOf(subject);
}

/**
 * @param {Zone | Circuit} subject
 * @returns {HTMLAnchorElement} Its name, which leads to its view.
 */
function linkTo(subject) {
  const address = "zone_id" in subject ? subject.zone_id : circuitAddress(subject.circuit_id);
  return element("a", { href: `#${address}` }, nameOf(subject));
}

/**
 * @param {Zone} zone One that is in a circuit.
 * @param {string} text
 * @returns {HTMLAnchorElement}
 */
function linkToCircuitOf({ status }, text) {
  return element("a", { href: `#${circuitAddress(status.circuit_id)}` }, text);
}

/**
 * @param {Zone | Circuit} subject
 * @returns {HTMLElement[]} Its link, and its id where that is not its name.
 */
function nameCell(subject) {
  const id = nameOf(subject) === idOf(subject) ? "" : idOf(subject);
  return [linkTo(subject), element("span", { className: "hint" }, id)];
}

/**
 * @param {Zone} zone
 * @param {string} instant
 * @param {string} [pattern] In uPlot's notation.
 * @returns {string}
 */
function localTime(zone, instant, pattern = "{WWW} {D} {MMM} {YYYY} {HH}:{mm}") {
  const clock = clockOf(zone.time_zone);
  return uPlot.fmtDate(pattern)(clock(secondsOf(instant)));
}

/**
 * @param {number} seconds
 * @returns {string}
 */
function durationText(seconds) {
  const [unitSeconds, name] = TIME_UNITS.find(([length]) => seconds >= LEAST_UNITS_OF_TIME * length) ?? [1, "s"];
  return `${Math.floor(seconds / unitSeconds)} ${name}`;
}

/**
 * @param {Zone | Circuit} subject
 * @returns {string}
 */
function ageText(subject) {
  const seconds = ageSeconds(subject);
  if (seconds === null) return subject.status.last_step ? "not since the upgrade" : "never";
  return `${durationText(seconds)} ago`;
}

/**
 * @param {Zone | Circuit} subject
 * @param {Zone} zone The one whose time zone counts.
 * @returns {string} A sentence, or "" before the first step.
 */
function lastStepText(subject, zone) {
  const step = subject.status.last_step;
  return step ? `Last step ${ageText(subject)}, for ${localTime(zone, step.time)} (${zone.time_zone}).` : "";
}

/**
 * @param {HTMLElement} banner
 * @param {Alarm[]} alarms
 * @param {Zone} zone The one whose time zone counts.
 */
function showAlarmBanner(banner, alarms, zone) {
  const lines = alarms.map(
    (alarm) => `Alarm: ${words(alarm.warning)}, since ${localTime(zone, alarm.start_time)}. ${alarm.explanation}`,
  );
  setText(banner, lines.join("\n"));
  banner.hidden = lines.length === 0;
}

/**
 * @param {Zone} zone
 * @returns {string}
 */
function modeText(zone) {
  const parts = [deciderText(zone), isInShadow(zone) ? "advice only" : ""];
  return parts.filter(Boolean).join(", ");
}

/**
 * @param {Zone} zone
 * @returns {string} The override that is set, or else who decided its last step.
 */
function deciderText({ status }) {
  if (status.manual_override) return status.manual_override.ignore_limits ? "override, no limits" : "override";

  const answer = status.last_step?.answer;
  if (!answer) return "";
  if (answer.reason === "REASON_TESTING_EMITTER") return words(answer.reason);

  const isLearning = answer.fallback === "FALLBACK_MODEL_UNTRAINED";
  return isLearning ? `${words(answer.mode)}, learning` : words(answer.mode);
}

/**
 * @param {Answer} answer
 * @returns {boolean} A model that is still learning is no fault.
 */
function hasLostMpc({ fallback }) {
  return !["FALLBACK_UNSPECIFIED", "FALLBACK_MODEL_UNTRAINED"].includes(fallback);
}

/**
 * @param {LeftOut} value
 * @returns {string}
 */
function leftOutName({ field }) {
  return field.replace(/^measurement\./, "");
}

/**
 * @param {Answer} answer
 * @returns {string[]} The signals that the step lacked or could not use.
 */
function signalFaults(answer) {
  const faulty = answer.left_out.filter((value) => !isUnusedForecast(value));
  const causes = [
    ...faulty.map((value) => `${leftOutName(value)} left out`),
    ...absentSignals(answer).map((name) => `${name} missing`),
  ];

  // A step that an earlier release stored does not name its missing signals.
  if (causes.length === 0 && answer.warnings.includes("WARNING_MISSING_SIGNAL")) causes.push("missing signal");
  return causes;
}

/**
 * @param {Zone} zone
 * @returns {HTMLElement} Its condition as a badge, and then what is wrong with it.
 */
function conditionElement(zone) {
  if (!isSilentWithCircuit(zone)) return element("span", {}, ...badgeWithCauses(zone));

  const pointer = linkToCircuitOf(zone, "its circuit is silent");
  const hasOwnAlarm = ownAlarms(zone).length > 0 || zone.status.condition === "CONDITION_FREEZING";
  return hasOwnAlarm ? element("span", {}, ...badgeWithCauses(zone), " ", pointer) : element("span", {}, pointer);
}

/**
 * @param {Zone} zone
 * @returns {(Node | string)[]}
 */
function badgeWithCauses(zone) {
  const { status } = zone;

  // The badge says "freezing" already.
  const alarms = ownAlarms(zone).filter((alarm) => alarm.warning !== "WARNING_FROST");
  const causes = alarms.map((alarm) => words(alarm.warning));
  const answer = status.last_step?.answer;
  if (answer) causes.push(...signalFaults(answer));
  if (answer && status.condition === "CONDITION_DEGRADED" && hasLostMpc(answer)) causes.push(words(answer.fallback));

  return [badge(words(status.condition), CONDITION_TONES[status.condition]), ` ${causes.join(", ")}`];
}

/**
 * @param {string} text
 * @param {string} [tone]
 * @returns {HTMLElement}
 */
function badge(text, tone = "") {
  return element("b", { className: `badge ${tone}` }, text);
}

/**
 * @param {Zone} zone
 * @returns {string} What its temperature should be.
 */
function bandText(zone) {
  const step = zone.status.last_step;
  if (!step) return "";
  const lowerC = numberText(step.lower_limit_c, 1);
  return step.occupied ? `${lowerC} to ${numberText(zone.max_zone_temperature_c, 1)} °C` : `empty, from ${lowerC} °C`;
}

/**
 * @param {number} zoneC
 * @param {number} lowerC
 * @param {number} upperC
 * @returns {number} Where the temperature lies on the gauge, from 0 to 1.
 */
function gaugeShare(zoneC, lowerC, upperC) {
  const outside = (/** @type {number} */ kelvin) => GAUGE_SIDE_SHARE * Math.min(1, kelvin / GAUGE_REACH_K);
  if (zoneC <= lowerC) return GAUGE_SIDE_SHARE - outside(lowerC - zoneC);
  if (zoneC >= upperC) return 1 - GAUGE_SIDE_SHARE + outside(zoneC - upperC);
  return GAUGE_SIDE_SHARE + ((1 - 2 * GAUGE_SIDE_SHARE) * (zoneC - lowerC)) / (upperC - lowerC);
}

/**
 * @param {Zone} zone
 * @returns {(Node | string)[]}
 */
function bandCell(zone) {
  const step = zone.status.last_step;
  const zoneC = believedZoneC(zone);
  if (!step || zoneC === undefined) return [bandText(zone)];

  const mark = element("i", {});
  mark.style.left = `${100 * gaugeShare(zoneC, step.lower_limit_c, zone.max_zone_temperature_c)}%`;
  return [element("span", { className: "gauge", ariaHidden: "true" }, mark), bandText(zone)];
}

/**
 * @param {Zone} zone
 * @returns {string}
 */
function zoneTemperatureText(zone) {
  return quantityText(believedZoneC(zone), 1, "°C") ?? "–";
}
