// The notes on a zone's page: what its last step went without, and what its settings do that may not have been meant.

/** @typedef {{text: string, isFault: boolean}} Note */

/** @type {Record<string, string>} */
const VALVE_NOTES = {
  VALVE_NONE: "This room is only watched. It has no valve to set or override, and gets water whenever the pump runs.",
  VALVE_THERMOSTATIC: "The head's target only opens or shuts its valve. It is not the temperature wanted in the room.",
};

/**
 * @param {Zone} zone
 * @returns {Note[]}
 */
function rejectedReadingNotes(zone) {
  const readingC = zone.status.last_step?.measurement.zone_temperature_c;
  if (readingC === undefined || believedZoneC(zone) !== undefined) return [];

  const text = `The room's sensor reads ${numberText(readingC, 1)}, which is not taken for the room's temperature.`;
  return [{ text, isFault: true }];
}

/**
 * @param {Answer} answer
 * @returns {Note[]}
 */
function missingSignalNotes(answer) {
  return absentSignals(answer).map((name) => ({
    text: `${name} is missing: check its sensor, or name it in ignored_signals if it has been removed.`,
    isFault: true,
  }));
}

/**
 * @param {Answer} answer
 * @returns {Note[]}
 */
function leftOutNotes(answer) {
  return answer.left_out.map((value) => {
    const isFault = !isUnusedForecast(value);
    const sentence = `${leftOutName(value)} ${value.description}.`;
    return { text: isFault ? `Left out: ${sentence}` : `No fault: ${sentence}`, isFault };
  });
}

/**
 * @param {Zone} zone
 * @returns {Note[]}
 */
function settingNotes({ status }) {
  return status.notes.map((note) => ({
    text: note.replace("occupied_outside_schedule", "“At all other times” in the weekly schedule"),
    isFault: false,
  }));
}

/**
 * @param {Zone} zone
 * @returns {Note[]}
 */
function valveNotes({ valve }) {
  const text = VALVE_NOTES[valve];
  return text ? [{ text, isFault: false }] : [];
}

/**
 * @param {Zone} zone
 * @returns {Note[]}
 */
function zoneNotes(zone) {
  const answer = zone.status.last_step?.answer;
  const onSignals = answer ? [...missingSignalNotes(answer), ...leftOutNotes(answer)] : [];
  return [...rejectedReadingNotes(zone), ...onSignals, ...valveNotes(zone), ...settingNotes(zone)];
}
