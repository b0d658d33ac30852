// A zone's manual override: its form, and how it reads.

const USUAL_OVERRIDE_HOURS = 1;

/**
 * @param {Zone} zone
 * @returns {string}
 */
function describeOverride(zone) {
  const manual = zone.status.manual_override;
  if (!manual) return "none";

  const askedC = manual.inlet_temperature_c;
  const limitC = zone.status.inlet_limit_c;
  const inlet = askedC > limitC ? `${limitC} °C (${askedC} °C was asked for)` : `${askedC} °C`;
  const water = manual.water_flow_kg_per_s > 0 ? "heating on" : "heating off";
  const opening = isWatched(zone) ? water : `${openingPercent(zone, manual)} % open`;
  const setting = `${opening} at ${inlet}, until ${localTime(zone, manual.expire_time)}`;
  return manual.ignore_limits ? `${setting}, ignoring the frost limit and the upper limit` : setting;
}

/**
 * @param {Zone} zone
 * @returns {number} The hottest inlet that the form takes. The service refuses any below the zone's least.
 */
function hottestInletC(zone) {
  return Math.max(zone.status.inlet_limit_c, zone.min_inlet_temperature_c);
}

/**
 * @param {Zone} zone
 * @returns {string}
 */
function explainInletLimit(zone) {
  const { inlet_limit_c, circuit_id } = zone.status;
  const limit = `The inlet is at most ${inlet_limit_c} °C`;
  if (inlet_limit_c >= zone.max_inlet_temperature_c) return `${limit}.`;
  if (circuit_id) return `${limit}, since its circuit has a lower limit or may heat a screed.`;
  return `${limit}, since the emitter may be a screed, which hotter water would harm.`;
}

/**
 * The limits may change while the form is being edited, and by nobody's hand.
 * @param {Zone} zone
 */
function showOverrideLimits(zone) {
  inputById("inlet").min = String(zone.min_inlet_temperature_c);
  inputById("inlet").max = String(hottestInletC(zone));
  setText(byId("inlet-hint"), explainInletLimit(zone));
  setText(byId("room-limits"), `${zone.frost_limit_c} and ${zone.max_zone_temperature_c} °C`);
}

/**
 * An override may run out while the form is being edited.
 * @param {Zone} zone
 */
function showOverrideEnd(zone) {
  const manual = zone.status.manual_override;
  inputById("hours").placeholder = manual ? "same end" : "";
  setText(byId("kept-end"), manual ? `Left blank, it still ends on ${localTime(zone, manual.expire_time)}.` : "");
  byId("end-override").hidden = !manual;
}

/**
 * A watched room has no valve to set. An override that it got through the API can still be ended.
 * @param {Zone} zone
 */
function showOverrideOffer(zone) {
  byId("override").hidden = isWatched(zone) && !zone.status.manual_override;
  byId("override-fields").hidden = isWatched(zone);
  byId("set-override").hidden = isWatched(zone);
  byId("override-is-advice").hidden = !isInShadow(zone);
}

/**
 * @param {Zone} zone
 * @param {number | undefined} hours
 * @returns {string} Without hours, the end of the override that is running.
 */
function expireTimeOf(zone, hours) {
  if (hours !== undefined) return instantOf(stepTimeNow(zone) + hours * HOUR);

  const running = zone.status.manual_override;
  if (!running) throw new RangeError("the override has ended meanwhile. Give the hours for a new one.");
  return running.expire_time;
}

/**
 * @param {Zone} zone
 * @param {number} percent
 * @returns {number} The form shows whole percents, so an opening that is left alone keeps its exact flow.
 */
function flowKgPerSOf(zone, percent) {
  const running = zone.status.manual_override;
  if (running && percent === openingPercent(zone, running)) return running.water_flow_kg_per_s;
  return (percent / PERCENT) * zone.max_water_flow_kg_per_s;
}

/**
 * @param {Zone} before
 * @param {Zone} now
 * @returns {boolean}
 */
function hasOverrideExpired(before, now) {
  const earlier = before.status.manual_override;
  const { manual_override, last_step } = now.status;
  if (!earlier || manual_override || !last_step) return false;
  return secondsOf(last_step.time) >= secondsOf(earlier.expire_time);
}

/**
 * @param {Zone} zone
 * @returns {string[]}
 */
function overrideCautions(zone) {
  const manual = zone.status.manual_override;
  if (!manual?.ignore_limits) return [];

  const end = localTime(zone, manual.expire_time);
  return [`Until ${end}, nothing keeps the room from freezing or overheating.`];
}

/** @returns {EditedPart} */
function overridePart() {
  const [opening, inlet, hours] = ["opening", "inlet", "hours"].map(inputById);
  const ignoreLimits = inputById("ignore-limits");
  return {
    read: (zone) => [zone.status.manual_override, zone.min_inlet_temperature_c, zone.max_inlet_temperature_c],
    describe: describeOverride,
    fill(zone) {
      const manual = zone.status.manual_override;
      const middleC = (zone.min_inlet_temperature_c + hottestInletC(zone)) / 2;
      opening.valueAsNumber = manual ? openingPercent(zone, manual) : PERCENT;
      opening.step = zone.valve === "VALVE_MODULATING" ? "any" : String(PERCENT);
      inlet.valueAsNumber = Math.min(manual?.inlet_temperature_c ?? middleC, hottestInletC(zone));
      ignoreLimits.checked = manual?.ignore_limits ?? false;
      hours.value = manual ? "" : String(USUAL_OVERRIDE_HOURS);
      hours.required = !manual;
      showOverrideEnd(zone);
    },
    change: (zone) =>
      overrideSetting(zone, {
        water_flow_kg_per_s: flowKgPerSOf(zone, opening.valueAsNumber),
        inlet_temperature_c: inlet.valueAsNumber,
        expire_time: expireTimeOf(zone, numberIfGiven(hours)),
        ignore_limits: ignoreLimits.checked,
      }),
    hasLapsed: hasOverrideExpired,
    cautions: overrideCautions,
  };
}

/**
 * @param {Zone} zone
 * @param {ManualOverride} manual
 * @returns {Change}
 */
function overrideSetting(zone, manual) {
  return {
    send: (etag) => sendJson("POST", `${zonePath(zone.zone_id)}:setOverride`, { etag }, manual),
    isMadeIn: ({ status }) => holdsSent(status.manual_override, manual),
  };
}

/**
 * @param {Zone} zone
 * @returns {Change}
 */
function overrideEnding(zone) {
  return {
    send: (etag) => sendJson("POST", `${zonePath(zone.zone_id)}:clearOverride`, { etag }, {}),
    isMadeIn: ({ status }) => !status.manual_override,
  };
}
