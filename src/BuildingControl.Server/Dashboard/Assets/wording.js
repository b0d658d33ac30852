// What the overview and a zone's view both say of a zone, and how they put it on the page.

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
 * @param {number} hours
 * @returns {string}
 */
function hoursText(hours) {
  const decimals = hours < 1 ? 2 : 1;
  return `${hours.toLocaleString("en", { maximumFractionDigits: decimals })} h`;
}

/**
 * @param {Zone} zone
 * @returns {string}
 */
function nameOf(zone) {
  const isVisible = /[\p{L}\p{N}\p{P}\p{S}]/u.test(zone.display_name);
  return isVisible ? zone.display_name : zone.zone_id;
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
 * @param {Zone} zone
 * @returns {string}
 */
function ageText(zone) {
  const seconds = ageSeconds(zone);
  if (seconds === null) return zone.status.last_step ? "not since the upgrade" : "never";
  return `${durationText(seconds)} ago`;
}

/**
 * @param {Zone} zone
 * @returns {string} The override that is set, or else who decided its last step.
 */
function modeText({ status }) {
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
function conditionElement({ status }) {
  // The badge says "freezing" already.
  const alarms = status.alarms.filter((alarm) => alarm.warning !== "WARNING_FROST");
  const causes = alarms.map((alarm) => words(alarm.warning));
  const answer = status.last_step?.answer;
  if (answer) causes.push(...signalFaults(answer));
  if (answer && status.condition === "CONDITION_DEGRADED" && hasLostMpc(answer)) causes.push(words(answer.fallback));

  const className = `badge ${CONDITION_TONES[status.condition] ?? ""}`;
  return element("span", {}, element("b", { className }, words(status.condition)), ` ${causes.join(", ")}`);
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
