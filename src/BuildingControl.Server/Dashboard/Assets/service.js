// The page's calls to the service, and the parts of its messages that the page reads.

/** @typedef {{field: string, description: string, cause: string}} LeftOut */

/**
 * @typedef {object} Answer
 * @property {Setpoints} setpoints
 * @property {boolean} shadow
 * @property {string} mode
 * @property {string} reason
 * @property {string} fallback
 * @property {string} explanation
 * @property {string[]} warnings
 * @property {LeftOut[]} left_out
 * @property {string[]} missing_signals
 */

/**
 * @typedef {object} StepRecord
 * @property {string} time
 * @property {Answer} answer
 * @property {{zone_temperature_c?: number, occupancy?: number}} measurement
 * @property {string[]} rejected_signals
 * @property {boolean} occupied
 * @property {number} setpoint_c
 * @property {number} lower_limit_c
 */

/** @typedef {{warning: string, start_time: string, end_time?: string, explanation: string}} Alarm */
/** @typedef {Setpoints & {expire_time: string, ignore_limits: boolean}} ManualOverride */

/**
 * @typedef {object} Status
 * @property {string} fault
 * @property {string} condition
 * @property {string} etag
 * @property {string} step_count
 * @property {string} circuit_id
 * @property {Alarm[]} alarms
 * @property {number} inlet_limit_c
 * @property {number} empty_hours_per_week
 * @property {string[]} notes
 * @property {string} [last_receive_time]
 * @property {StepRecord} [last_step]
 * @property {ManualOverride} [manual_override]
 * @property {{rmse_5h_k?: number, trusted: boolean}} [accuracy]
 * @property {{points: PlanPoint[]}} [plan]
 */

/** @typedef {{setpoint_c?: number, comfort_band_k?: number, occupied?: boolean}} PeriodComfort */
/** @typedef {PeriodComfort & {days: string[], from: string, to: string}} SchedulePeriod */
/** @typedef {PeriodComfort & {from: string, until: string}} DatedPeriod */

/**
 * @typedef {object} Zone
 * @property {string} zone_id
 * @property {string} display_name
 * @property {string} controller
 * @property {number} step_seconds
 * @property {string} time_zone
 * @property {number} setpoint_c
 * @property {number} comfort_band_k
 * @property {number} frost_limit_c
 * @property {number} max_zone_temperature_c
 * @property {string} emitter
 * @property {string} valve
 * @property {number} [valve_moves_per_day]
 * @property {boolean} [shadow]
 * @property {number} max_water_flow_kg_per_s
 * @property {number} min_inlet_temperature_c
 * @property {number} max_inlet_temperature_c
 * @property {object} [heat_pump]
 * @property {SchedulePeriod[]} schedule
 * @property {boolean} [occupied_outside_schedule]
 * @property {DatedPeriod[]} dates
 * @property {Status} status
 */

/**
 * @typedef {object} ZonePage
 * @property {Zone[]} zones
 * @property {string} next_page_token
 * @property {number} total_size
 * @property {Record<string, number>} counts
 * @property {string} read_time
 */

/**
 * @typedef {object} CircuitAnswer
 * @property {number} inlet_temperature_c
 * @property {boolean} pump_on
 * @property {boolean} shadow
 * @property {string} leading_zone_id
 * @property {number} [curve_offset_k]
 * @property {string} [sg_ready]
 */

/**
 * @typedef {object} CircuitStep
 * @property {string} time
 * @property {{inlet_temperature_c?: number, outdoor_temperature_c?: number, source_state: string}} shared
 * @property {CircuitAnswer} answer
 * @property {number} [rooms_heat_w]
 */

/**
 * @typedef {object} CircuitStatus
 * @property {string} fault
 * @property {string} step_count
 * @property {Alarm[]} alarms
 * @property {number} min_inlet_temperature_c
 * @property {number} max_inlet_temperature_c
 * @property {{zone_id: string, hours: number}[]} leading_zones
 * @property {number} [inlet_changes_left]
 * @property {string} [last_receive_time]
 * @property {CircuitStep} [last_step]
 */

/**
 * @typedef {object} Circuit
 * @property {string} circuit_id
 * @property {string} display_name
 * @property {string[]} zone_ids
 * @property {object} [heat_pump]
 * @property {string} actuator
 * @property {boolean} shadow
 * @property {CircuitStatus} status
 */

/** @typedef {{heat_kwh?: number, cold_kelvin_hours: number, energy_cost?: number} & Record<string, any>} Kpis */

const REQUEST_TIMEOUT_MILLISECONDS = 20000;
const HTTP_UNAUTHORIZED = 401;
const HTTP_NOT_FOUND = 404;
const HTTP_CONFLICT = 409;

/** The service has answered, and said no. */
class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** How far the server's clock was ahead of the browser's at the last list. The browser's may be far off. */
let serverLeadSeconds = 0;

/** @returns {number} The server's clock, in seconds since 1970. It goes on while the server does not answer. */
function serverSeconds() {
  return Date.now() / MILLISECONDS_PER_SECOND + serverLeadSeconds;
}

/**
 * @param {unknown} error
 * @param {number} status
 * @returns {boolean}
 */
function isRefusal(error, status) {
  return error instanceof Refusal && error.status === status;
}

/**
 * @param {string} path
 * @param {Record<string, string | number | boolean>} [query]
 * @returns {string} It leaves out any password in the page's own address, which fetch would refuse.
 */
function urlOf(path, query = {}) {
  const url = new URL(location.origin + location.pathname + path);
  for (const [name, value] of Object.entries(query)) {
    if (value !== "") url.searchParams.set(name, String(value));
  }
  return url.href;
}

/**
 * @param {string} id
 * @returns {string}
 */
function zonePath(id) {
  return `v1/zones/${encodeURIComponent(id)}`;
}

/**
 * @param {string} id
 * @returns {string}
 */
function circuitPath(id) {
  return `v1/circuits/${encodeURIComponent(id)}`;
}

/**
 * @param {string} url
 * @param {RequestInit} request
 * @param {number} [timeoutMilliseconds]
 * @returns {Promise<any>}
 */
async function call(url, request, timeoutMilliseconds = REQUEST_TIMEOUT_MILLISECONDS) {
  const response = await fetch(url, { ...request, signal: AbortSignal.timeout(timeoutMilliseconds) });
  const body = await response.json();
  if (!response.ok) throw new Refusal(response.status, body.message);
  return body;
}

/**
 * @param {string} path
 * @param {Record<string, string | number | boolean>} [query]
 * @param {number} [timeoutMilliseconds]
 * @returns {Promise<any>}
 */
function getJson(path, query, timeoutMilliseconds) {
  return call(urlOf(path, query), { cache: "no-store" }, timeoutMilliseconds);
}

/**
 * @param {string} method
 * @param {string} path
 * @param {Record<string, string>} query
 * @param {object} body
 * @returns {Promise<any>} The zone or the circuit as it is afterwards.
 */
function sendJson(method, path, query, body) {
  const headers = { "Content-Type": "application/json" };
  return call(urlOf(path, query), { method, headers, body: JSON.stringify(body) });
}

/**
 * @param {Record<string, string | number | boolean>} query
 * @returns {Promise<ZonePage>}
 */
async function listZones(query) {
  /** @type {ZonePage} */
  const page = await getJson("v1/zones", query);
  serverLeadSeconds = secondsOf(page.read_time) - Date.now() / MILLISECONDS_PER_SECOND;
  return page;
}

/**
 * @param {Zone | Circuit} subject
 * @returns {number | null} The seconds since its last step came, if that is known.
 */
function ageSeconds({ status }) {
  return status.last_receive_time ? Math.max(0, serverSeconds() - secondsOf(status.last_receive_time)) : null;
}

/**
 * Overrides and dates end in the zone's step time, which for a simulation is not the clock's.
 * @param {Zone} zone
 * @returns {number} That time now, in seconds since 1970.
 */
function stepTimeNow(zone) {
  const last = zone.status.last_step;
  return last ? secondsOf(last.time) + (ageSeconds(zone) ?? 0) : serverSeconds();
}

/**
 * @param {Alarm} alarm
 * @returns {boolean}
 */
function isSilence({ warning }) {
  return warning === "WARNING_SILENT";
}

/**
 * @param {Zone | Circuit} subject
 * @returns {boolean}
 */
function isSilent({ status }) {
  return status.alarms.some(isSilence);
}

/**
 * @param {Zone | Circuit} subject
 * @returns {boolean} Whether its last answer was given in shadow mode, which may have been switched since.
 */
function gaveAdvice({ status }) {
  return status.last_step?.answer.shadow ?? false;
}

/**
 * @param {Zone} zone
 * @returns {boolean} Whether it has no valve.
 */
function isWatched({ valve }) {
  return valve === "VALVE_NONE";
}

/**
 * @param {Zone} zone
 * @returns {number | undefined} The room's temperature at its last step, unless the zone did not believe the reading.
 */
function believedZoneC({ status }) {
  const step = status.last_step;
  return step?.rejected_signals.includes("zone_temperature_c") ? undefined : step?.measurement.zone_temperature_c;
}

/**
 * Tells a sound forecast that the zone has no use for, which is no fault, from a value that cannot be right.
 * @param {LeftOut} value
 * @returns {boolean}
 */
function isUnusedForecast({ cause }) {
  return cause === "LEFT_OUT_CAUSE_UNUSED";
}

/**
 * @param {Answer} answer
 * @returns {string[]} The missing signals, but for those that came and were left out.
 */
function absentSignals({ missing_signals, left_out }) {
  return missing_signals.filter((name) => !left_out.some(({ field }) => field === `measurement.${name}`));
}

/**
 * @param {number} seconds Since 1970.
 * @returns {string} The time as the API reads and writes it.
 */
function instantOf(seconds) {
  return new Date(Math.round(seconds) * MILLISECONDS_PER_SECOND).toISOString().replace(".000Z", "Z");
}
