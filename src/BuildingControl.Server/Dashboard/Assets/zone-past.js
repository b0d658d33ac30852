// What a zone's history says: its alarms, and what it has saved. Each reads that history, so they are asked seldom.

const ALARMS_SHOWN = 20;

/** While only steps come, the past is read again at most this often. */
const PAST_REFRESH_MILLISECONDS = 15000;

/**
 * @param {Zone} zone
 * @param {Alarm} alarm
 * @returns {HTMLElement}
 */
function alarmRow(zone, alarm) {
  const timeText = (/** @type {string} */ time) => localTime(zone, time, "{D} {MMM} {YYYY} {HH}:{mm}");
  const isCircuits = isSilence(alarm) && isSilentWithCircuit(zone);
  const stillRaised = element("b", { className: "bad" }, "still raised");
  const raised = isCircuits ? linkToCircuitOf(zone, "see its circuit") : stillRaised;
  const end = alarm.end_time ? timeText(alarm.end_time) : raised;
  const name = element("th", { scope: "row", title: alarm.explanation }, words(alarm.warning));
  return element("tr", {}, name, element("td", {}, timeText(alarm.start_time)), element("td", {}, end));
}

class ZonePast {
  /** What the alarms were last read for: a change of the first is shown at once, and one of the second in a while. */
  shown = { urgent: "", steps: "", milliseconds: 0 };

  /**
   * The view whose past this is. The view starts over for another zone, and for one that has been created again.
   * @type {ShownZone | null}
   */
  view = null;

  /** @param {() => void} onChange Called when something else is to be read. */
  constructor(onChange) {
    this.saving = new SavingPanel("saving", onChange);
  }

  /** @param {Zone} zone */
  async follow(zone) {
    this.saving.follow(savingOfZone(zone));

    const { alarms, step_count } = zone.status;
    const urgent = JSON.stringify([zone.zone_id, alarms, isSilentWithCircuit(zone)]);
    const isOld = step_count !== this.shown.steps && Date.now() - this.shown.milliseconds > PAST_REFRESH_MILLISECONDS;
    if (urgent === this.shown.urgent && !isOld) return;

    await this.showAlarms(zone);
    this.shown = { urgent, steps: step_count, milliseconds: Date.now() };
  }

  /** @param {ShownZone} view */
  clearUnlessOf(view) {
    if (view === this.view) return;

    this.view = view;
    this.shown.urgent = "";
    this.saving.clear();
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
}
