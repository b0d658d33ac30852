// The four forms of a zone: its setpoint, its weekly schedule, its dates and an override.

const USUAL_OVERRIDE_HOURS = 1;
const PERCENT = 100;
const HEATS_WHOEVER_IS_IN = ["thermostat", "steady"];

/** @type {SchedulePeriod} */
const NEW_WEEKLY_PERIOD = { days: [], from: "22:00", to: "06:00" };

/**
 * Changes the settings that are given, and no others. A list that is empty clears the zone's.
 * @param {Zone} zone
 * @param {string} etag
 * @param {Partial<Zone>} settings
 * @returns {Promise<Zone>}
 */
function updateSettings(zone, etag, settings) {
  const query = { etag, update_mask: Object.keys(settings).join(",") };
  return changeZone("PATCH", zonePath(zone.zone_id), query, settings);
}

/**
 * @param {Zone} zone
 * @param {PeriodComfort[]} periods
 * @returns {string | undefined} What this zone's controller will pass over in them.
 */
function findUnheeded(zone, periods) {
  const empty = periods.filter((period) => period.occupied === false);
  if (!HEATS_WHOEVER_IS_IN.includes(zone.controller)) {
    if (empty.every((period) => period.setpoint_c === undefined)) return undefined;
    return `an empty zone is only kept from frost, at ${zone.frost_limit_c} °C. For a setpoint, mark it occupied.`;
  }

  if (empty.every((period) => period.setpoint_c !== undefined)) return undefined;
  return `${zone.controller} heats an empty zone as usual. Give the period a lower setpoint.`;
}

/**
 * @param {Zone} zone
 * @returns {string | undefined}
 */
function findPastDates(zone) {
  const now = localTime(zone, instantOf(stepTimeNow(zone)), DATE_FIELD_PATTERN);
  const over = zone.dates.findIndex((period) => (dateFieldValue(zone, period.until) || now) < now);
  return over < 0 ? undefined : `period ${over + 1} is over already. Check its year.`;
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
    save: (zone, etag) =>
      updateSettings(zone, etag, { setpoint_c: setpoint.valueAsNumber, comfort_band_k: band.valueAsNumber }),
  };
}

/** @returns {EditedPart} */
function schedulePart() {
  /** @type {PeriodList<SchedulePeriod>} */
  const list = new PeriodList("schedule", byId("add-period"));
  list.addButton.onclick = () => list.add(weeklyFields(NEW_WEEKLY_PERIOD));
  return {
    read: (zone) => zone.schedule,
    describe: (zone) => zone.schedule.map(describeWeekly).join("; ") || "no periods",
    fill: (zone) => list.fill(zone.schedule.map(weeklyFields)),
    save: (zone, etag) => updateSettings(zone, etag, { schedule: list.read() }),
    doubt: (zone) => findUnheeded(zone, zone.schedule),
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
    save: (zone, etag) => updateSettings(zone, etag, { dates: list.read() }),
    doubt: (zone) => findUnheeded(zone, zone.dates) ?? findPastDates(zone),
  };
}

/**
 * An override ends in the zone's step time, which for a simulation is not the clock's.
 * @param {Zone} zone
 * @returns {number} That time now, in seconds since 1970.
 */
function stepTimeNow(zone) {
  const last = zone.status.last_step;
  return last ? secondsOf(last.time) + (ageSeconds(zone) ?? 0) : serverSeconds;
}

/**
 * @param {Zone} zone
 * @param {ManualOverride} manual
 * @returns {number}
 */
function openingPercent(zone, manual) {
  return Math.round((PERCENT * manual.water_flow_kg_per_s) / zone.max_water_flow_kg_per_s);
}

/**
 * @param {Zone} zone
 * @returns {string}
 */
function describeOverride(zone) {
  const manual = zone.status.manual_override;
  if (!manual) return "none";
  const setting = `${openingPercent(zone, manual)} % open at ${manual.inlet_temperature_c} °C`;
  return `${setting}, until ${localTime(zone, manual.expire_time)}`;
}

/** @returns {EditedPart} */
function overridePart() {
  const [opening, inlet, hours] = ["opening", "inlet", "hours"].map(inputById);
  return {
    read: (zone) => [zone.status.manual_override, zone.min_inlet_temperature_c, zone.max_inlet_temperature_c],
    describe: describeOverride,
    fill(zone) {
      const manual = zone.status.manual_override;
      const middleC = (zone.min_inlet_temperature_c + zone.max_inlet_temperature_c) / 2;
      opening.valueAsNumber = manual ? openingPercent(zone, manual) : PERCENT;
      opening.step = zone.valve === "VALVE_MODULATING" ? "any" : String(PERCENT);
      inlet.min = String(zone.min_inlet_temperature_c);
      inlet.max = String(zone.max_inlet_temperature_c);
      inlet.valueAsNumber = manual?.inlet_temperature_c ?? middleC;
      hours.valueAsNumber = USUAL_OVERRIDE_HOURS;
      byId("end-override").hidden = !manual;
    },
    save: (zone, etag) =>
      changeZone(
        "POST",
        `${zonePath(zone.zone_id)}:setOverride`,
        { etag },
        {
          water_flow_kg_per_s: (opening.valueAsNumber / PERCENT) * zone.max_water_flow_kg_per_s,
          inlet_temperature_c: inlet.valueAsNumber,
          expire_time: instantOf(stepTimeNow(zone) + hours.valueAsNumber * HOUR),
        },
      ),
  };
}

/** @type {Change} */
function endOverride(zone, etag) {
  return changeZone("POST", `${zonePath(zone.zone_id)}:clearOverride`, { etag }, {});
}

class ZoneForms {
  /** @param {() => void} onSaved */
  constructor(onSaved) {
    const override = new Editor("override-form", overridePart(), onSaved);
    byId("end-override").onclick = () => override.submit(endOverride);
    byId("controls").hidden = false;
    this.editors = [
      new Editor("setpoint-form", setpointPart(), onSaved),
      new Editor("schedule-form", schedulePart(), onSaved),
      new Editor("dates-form", datesPart(), onSaved),
      override,
    ];
  }

  /** @param {Zone} zone */
  follow(zone) {
    for (const editor of this.editors) editor.follow(zone);

    const countText = (/** @type {unknown[]} */ periods) => String(periods.length || "none");
    setText(byId("schedule-title"), `Weekly schedule: ${countText(zone.schedule)}`);
    setText(byId("dates-title"), `Away and other dates: ${countText(zone.dates)}`);
    setText(byId("override-title"), `Override: ${describeOverride(zone)}`);
    byId("setpoint-hint").hidden = [...zone.schedule, ...zone.dates].every((period) => period.setpoint_c === undefined);
  }
}
