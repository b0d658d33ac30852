// What a saved schedule or saved dates do that a person may not expect, above all where they switch the heating off.

const HOURS_PER_WEEK = 168;
const HEATS_WHOEVER_IS_IN = ["thermostat", "steady"];

/**
 * @param {Zone} zone
 * @returns {string} What being empty means for the room.
 */
function emptyConsequence(zone) {
  const cooling = `the room may then cool to its frost limit, ${zone.frost_limit_c} °C`;
  if (!HEATS_WHOEVER_IS_IN.includes(zone.controller)) return `The heating may be off, and ${cooling}.`;

  const asUsual = `${zone.controller} heats an empty zone as usual, unless a period has a lower setpoint`;
  return `The controller ${asUsual}. Under one that heeds who is in, ${cooling}.`;
}

/**
 * @param {Zone} zone
 * @returns {boolean}
 */
function hasOccupancySensor({ status }) {
  return status.last_step?.measurement.occupancy !== undefined;
}

/**
 * @template T
 * @param {T[]} periods
 * @param {(period: T) => boolean} matches
 * @returns {string[]} Those that match, by the names that the form gives them.
 */
function namesOfPeriods(periods, matches) {
  return periods.flatMap((period, i) => (matches(period) ? [`Period ${i + 1}`] : []));
}

/**
 * @template {PeriodComfort} T
 * @param {T[]} before
 * @param {T[]} saved
 * @param {(period: T) => string} timesOf
 * @returns {boolean} Whether a period that was marked occupied has been removed, moved or marked otherwise.
 */
function losesOccupiedPeriod(before, saved, timesOf) {
  const kept = saved.filter((period) => period.occupied).map(timesOf);
  return before.some((period) => period.occupied && !kept.includes(timesOf(period)));
}

/**
 * @template {PeriodComfort} T
 * @param {Zone} zone
 * @param {T[]} periods
 * @param {(period: T) => boolean} hasEmptyHours
 * @returns {string[]}
 */
function findUnheededSetpoints(zone, periods, hasEmptyHours) {
  if (HEATS_WHOEVER_IS_IN.includes(zone.controller)) return [];

  return namesOfPeriods(periods, (period) => hasEmptyHours(period) && period.setpoint_c !== undefined).map(
    (name) =>
      `${name} is empty, so its setpoint is not held. To hold it, choose Occupied there, which changes no other hour.`,
  );
}

/**
 * It speaks of a total that has not grown too, since the empty hours may have moved.
 * @param {Zone} saved
 * @param {Zone} before
 * @returns {string[]}
 */
function findEmptyHours(saved, before) {
  const hours = saved.status.empty_hours_per_week;
  if (hours === 0) return [];

  const addedHours = hours - before.status.empty_hours_per_week;
  const total = hours === HOURS_PER_WEEK ? `all ${hoursText(hours)}` : hoursText(hours);
  const growth = addedHours > 0 ? `, ${hoursText(addedHours)} more than before` : "";
  return [`The zone is empty for ${total} of the week${growth}.`];
}

/**
 * The service does not count these hours as empty, since somebody may come.
 * @param {Zone} saved
 * @param {Zone} before
 * @returns {string[]}
 */
function findHoursLeftToSensor(saved, before) {
  const found = [];
  const timesOf = (/** @type {SchedulePeriod} */ { days, from, to }) => describeWeekly({ days, from, to });
  if (hasOccupancySensor(saved) && losesOccupiedPeriod(before.schedule, saved.schedule, timesOf)) {
    found.push("In hours that are no longer marked occupied, the zone is empty whenever its sensor sees nobody.");
  }

  const hasTurnedEmpty = isOccupiedAtOtherTimes(before) && !isOccupiedAtOtherTimes(saved);
  const addsEmptyHours = saved.status.empty_hours_per_week > before.status.empty_hours_per_week;
  if (hasTurnedEmpty && (hasOccupancySensor(saved) || !addsEmptyHours)) {
    found.push("Where no period says who is in, the zone is empty whenever it has no occupancy signal.");
  }
  return found;
}

/**
 * @param {SchedulePeriod} period
 * @returns {boolean}
 */
function isEmptyAllDay({ from, to, occupied }) {
  return occupied === false && timeFieldValue(from) === timeFieldValue(to);
}

/**
 * @param {Zone} saved
 * @param {Zone} before
 * @returns {string[]}
 */
function scheduleCautions(saved, before) {
  const cautions = [...findEmptyHours(saved, before), ...findHoursLeftToSensor(saved, before)];
  if (cautions.length > 0) cautions.push(emptyConsequence(saved));

  for (const name of namesOfPeriods(saved.schedule, isEmptyAllDay)) {
    cautions.push(`${name} ends at the time that it starts, so it is empty for a full 24 h.`);
  }

  const isUsuallyOccupied = hasOccupancySensor(saved) || isOccupiedAtOtherTimes(saved);
  const isEmpty = (/** @type {SchedulePeriod} */ period) => !(period.occupied ?? isUsuallyOccupied);
  return [...cautions, ...findUnheededSetpoints(saved, saved.schedule, isEmpty)];
}

/**
 * @param {Zone} zone
 * @param {DatedPeriod} period
 * @param {string} now The zone's local time, as a field for a date and a time takes it.
 * @returns {boolean}
 */
function isOver(zone, period, now) {
  const until = dateFieldValue(zone, period.until);
  return until !== "" && until <= now;
}

/**
 * @param {Zone} zone
 * @param {string} now Its local time, as a field for a date and a time takes it.
 * @returns {string[]} The absences that are not over. Their hours pass over a change of the clocks.
 */
function findAbsences(zone, now) {
  return zone.dates.flatMap((period) => {
    const from = dateFieldValue(zone, period.from);
    const until = dateFieldValue(zone, period.until);
    if (period.occupied !== false || until <= now) return [];

    const start = from > now ? from : now;
    const hours = (secondsOf(`${until}Z`) - secondsOf(`${start}Z`)) / HOUR;
    const startText = start === now ? "now" : start.replace("T", " ");
    return [`The zone is empty for ${hoursText(hours)}, from ${startText} until ${until.replace("T", " ")}.`];
  });
}

/**
 * @param {Zone} saved
 * @param {Zone} before
 * @param {string} now
 * @returns {string[]}
 */
function findDatesLeftToSchedule(saved, before, now) {
  const timesOf = (/** @type {DatedPeriod} */ { from, until }) => `${from} ${until}`;
  const comingBefore = before.dates.filter((period) => !isOver(before, period, now));
  if (!losesOccupiedPeriod(comingBefore, saved.dates, timesOf)) return [];

  const hours = saved.status.empty_hours_per_week;
  const times = [];
  if (hours > 0) times.push(`for the schedule's ${hoursText(hours)} of the week`);
  if (hasOccupancySensor(saved)) times.push("whenever its sensor sees nobody");
  if (times.length === 0) return [];
  return [`On dates that are no longer marked occupied, the zone is empty ${times.join(", and ")}.`];
}

/**
 * @param {Zone} saved
 * @param {Zone} before
 * @returns {string[]}
 */
function datesCautions(saved, before) {
  const now = localTime(saved, instantOf(stepTimeNow(saved)), DATE_FIELD_PATTERN);
  const cautions = [...findAbsences(saved, now), ...findDatesLeftToSchedule(saved, before, now)];
  if (cautions.length > 0) cautions.push(emptyConsequence(saved));

  // Dates that have simply passed are no mistake.
  const endsBefore = before.dates.map((period) => period.until);
  const isEnteredOver = (/** @type {DatedPeriod} */ period) =>
    isOver(saved, period, now) && !endsBefore.includes(period.until);
  for (const name of namesOfPeriods(saved.dates, isEnteredOver)) {
    cautions.push(`${name} is over already. Check its year.`);
  }

  const isComingAbsence = (/** @type {DatedPeriod} */ period) =>
    period.occupied === false && !isOver(saved, period, now);
  return [...cautions, ...findUnheededSetpoints(saved, saved.dates, isComingAbsence)];
}
