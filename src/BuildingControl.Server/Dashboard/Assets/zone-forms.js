// The four forms of a zone: its setpoint, its weekly schedule, its dates and an override.

/** @type {SchedulePeriod} */
const NEW_WEEKLY_PERIOD = { days: [], from: "22:00", to: "06:00" };

/**
 * Changes the settings that are given, and no others. A list that is empty clears the zone's.
 * @param {Zone} zone
 * @param {Partial<Zone>} settings
 * @returns {Change}
 */
function settingsChange(zone, settings) {
  const update_mask = Object.keys(settings).join(",");
  return {
    send: (etag) => sendJson("PATCH", zonePath(zone.zone_id), { etag, update_mask }, settings),
    isMadeIn: (latest) => holdsSent(latest, settings),
  };
}

/** @returns {EditedPart} */
function setpointPart() {
  const [setpoint, band] = [inputById("setpoint"), inputById("band")];
  return {
    read: (zone) => [zone.setpoint_c, zone.comfort_band_k],
    describe: (zone) => `${zone.setpoint_c} °C, and ${zone.comfort_band_k} K below`,
    fill(zone) {
      setpoint.valueAsNumber = zone.setpoint_c;
      band.valueAsNumber = zone.comfort_band_k;
    },
    change: (zone) => settingsChange(zone, { setpoint_c: setpoint.valueAsNumber, comfort_band_k: band.valueAsNumber }),
  };
}

/** @returns {EditedPart} */
function schedulePart() {
  /** @type {PeriodList<SchedulePeriod>} */
  const list = new PeriodList("schedule", byId("add-period"));
  list.addButton.onclick = () => list.add(weeklyFields(NEW_WEEKLY_PERIOD));
  const otherTimes = /** @type {HTMLSelectElement} */ (byId("other-times"));
  return {
    read: (zone) => [zone.schedule, isOccupiedAtOtherTimes(zone)],
    describe: describeSchedule,
    fill(zone) {
      list.fill(zone.schedule.map(weeklyFields));
      otherTimes.value = otherTimesWord(zone);
    },
    change(zone) {
      // Left unsaid, the service would take one occupied period to mean that all other hours are empty.
      const isOccupied = otherTimes.value === "occupied";
      return settingsChange(zone, { schedule: list.read(), occupied_outside_schedule: isOccupied });
    },
    cautions: scheduleCautions,
  };
}

/** @returns {EditedPart} */
function datesPart() {
  /** @type {PeriodList<DatedPeriod>} */
  const list = new PeriodList("dates", byId("add-dates"));
  return {
    read: (zone) => zone.dates,
    describe: (zone) => zone.dates.map(describeDated).join("; ") || "no dates",
    fill(zone) {
      list.fill(zone.dates.map((period) => datedFields(zone, period)));
      list.addButton.onclick = () => list.add(datedFields(zone, { from: "", until: "" }));
    },
    change: (zone) => settingsChange(zone, { dates: list.read() }),
    cautions: datesCautions,
  };
}

class ZoneForms {
  /** @param {() => void} onSaved */
  constructor(onSaved) {
    const override = new Editor("override-form", overridePart(), onSaved);
    byId("end-override").onclick = () => override.submit(overrideEnding);
    byId("controls").hidden = false;
    this.shadowSwitch = new ShadowSwitch(byId("zone-switch"), onSaved);
    this.editors = [
      new Editor("setpoint-form", setpointPart(), onSaved),
      new Editor("schedule-form", schedulePart(), onSaved),
      new Editor("dates-form", datesPart(), onSaved),
      override,
    ];
  }

  /** @returns {Zone | null} The zone whose forms hold edits that are not saved, if any do. */
  get unsavedZone() {
    return this.editors.find((editor) => editor.isEdited)?.base ?? null;
  }

  discardAll() {
    for (const editor of this.editors) {
      if (editor.base) editor.load(editor.base, "");
    }
  }

  /** @param {Zone} zone */
  follow(zone) {
    for (const editor of this.editors) editor.follow(zone);
    showOverrideLimits(zone);
    showOverrideEnd(zone);
    showOverrideOffer(zone);
    this.shadowSwitch.follow(zone.status.circuit_id ? null : switchableZone(zone));
    for (const name of byId("controls").querySelectorAll(".time-zone")) setText(name, zone.time_zone);

    const numberOf = (/** @type {unknown[]} */ periods) => String(periods.length || "none");
    const emptyHours = zone.status.empty_hours_per_week;
    const emptyText = emptyHours > 0 ? `, empty for ${hoursText(emptyHours)} a week` : "";
    setText(byId("schedule-title"), `Weekly schedule: ${numberOf(zone.schedule)}${emptyText}`);
    setText(byId("dates-title"), `Away and other dates: ${numberOf(zone.dates)}`);
    setText(byId("override-title"), `Override: ${describeOverride(zone)}`);
    byId("setpoint-hint").hidden = [...zone.schedule, ...zone.dates].every((period) => period.setpoint_c === undefined);
  }
}
