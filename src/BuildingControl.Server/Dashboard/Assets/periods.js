// The fields of a weekly period and of a dated one, and the list in which either kind is edited.

const DAY_NAMES = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const WEEKDAY_COUNT = 5;

/** Without it, a date field waits for a year of six digits. */
const LATEST_DATE = "2999-12-31T23:59";
const DATE_FIELD_PATTERN = "{YYYY}-{MM}-{DD}T{HH}:{mm}";

/** @type {Record<string, string[]>} */
const DAY_GROUPS = { weekdays: DAY_NAMES.slice(0, WEEKDAY_COUNT), weekend: DAY_NAMES.slice(WEEKDAY_COUNT) };

/** @type {[label: string, occupied: boolean | undefined][]} */
const OCCUPANCIES = [
  ["As usual", undefined],
  ["Occupied", true],
  ["Empty", false],
];

/**
 * One period's fields, and the way to read them.
 * @template T
 * @typedef {{fields: HTMLElement[], read: () => T}} PeriodFields
 */

/**
 * @param {string} text
 * @param {HTMLElement} control
 * @returns {HTMLElement}
 */
function labelled(text, control) {
  return element("label", {}, `${text} `, control);
}

/**
 * @param {number | undefined} value
 * @param {number} max
 * @returns {HTMLInputElement}
 */
function optionalNumber(value, max) {
  const limits = { min: "0", max: String(max), step: "any" };
  return element("input", { type: "number", placeholder: "usual", value: String(value ?? ""), ...limits });
}

/**
 * @param {HTMLInputElement} input
 * @returns {number | undefined}
 */
function numberIfGiven(input) {
  return input.value === "" ? undefined : input.valueAsNumber;
}

/**
 * @param {PeriodComfort} period
 * @returns {PeriodFields<PeriodComfort>}
 */
function comfortFields(period) {
  const setpoint = optionalNumber(period.setpoint_c, Number(inputById("setpoint").max));
  const band = optionalNumber(period.comfort_band_k, Number(inputById("band").max));
  const occupancy = element("select", {}, ...OCCUPANCIES.map(([label]) => new Option(label)));
  occupancy.selectedIndex = OCCUPANCIES.findIndex(([, occupied]) => occupied === period.occupied);
  return {
    fields: [labelled("The zone is", occupancy), labelled("Setpoint, °C", setpoint), labelled("May be below, K", band)],
    read: () => ({
      setpoint_c: numberIfGiven(setpoint),
      comfort_band_k: numberIfGiven(band),
      occupied: OCCUPANCIES[occupancy.selectedIndex][1],
    }),
  };
}

/**
 * @param {PeriodComfort} period
 * @returns {string[]}
 */
function comfortWords({ setpoint_c, comfort_band_k, occupied }) {
  return [
    occupied === undefined ? "" : occupied ? "occupied" : "empty",
    setpoint_c === undefined ? "" : `${setpoint_c} °C`,
    comfort_band_k === undefined ? "" : `${comfort_band_k} K below`,
  ].filter((text) => text !== "");
}

/**
 * @param {string[]} names As the API takes them: in any case, in full or short, or as a group.
 * @returns {string[]}
 */
function daysOf(names) {
  if (names.length === 0) return DAY_NAMES;
  const lowerCase = names.map((name) => name.trim().toLowerCase());
  return DAY_NAMES.filter((day) => lowerCase.some((name) => name.startsWith(day) || DAY_GROUPS[name]?.includes(day)));
}

/**
 * @param {string} time As the API takes it.
 * @returns {string} As a time field takes it. Both ends of the day are midnight.
 */
function timeFieldValue(time) {
  const [hours, minutes] = (time || "0:00").split(":");
  return `${hours === "24" ? "00" : hours.padStart(2, "0")}:${minutes}`;
}

/**
 * @param {SchedulePeriod} period
 * @returns {PeriodFields<SchedulePeriod>}
 */
function weeklyFields(period) {
  const days = daysOf(period.days);
  const boxes = DAY_NAMES.map((day) => element("input", { type: "checkbox", value: day, checked: days.includes(day) }));
  const dayLabels = boxes.map((box) => element("label", {}, box, box.value));
  const from = element("input", { type: "time", required: true, value: timeFieldValue(period.from) });
  const to = element("input", { type: "time", required: true, value: timeFieldValue(period.to) });
  const comfort = comfortFields(period);
  const read = () => {
    const chosen = boxes.filter((box) => box.checked).map((box) => box.value);
    if (chosen.length === 0) throw new RangeError("a period has no day. Choose one, or remove the period.");
    return { days: chosen, from: from.value, to: to.value, ...comfort.read() };
  };
  const dayGroup = element("div", { className: "days", role: "group", ariaLabel: "Starts on" }, ...dayLabels);
  return { fields: [dayGroup, labelled("From", from), labelled("To", to), ...comfort.fields], read };
}

/**
 * @param {SchedulePeriod} period
 * @returns {string}
 */
function describeWeekly(period) {
  const times = `${timeFieldValue(period.from)} to ${timeFieldValue(period.to)}`;
  return [daysOf(period.days).join(" "), times, ...comfortWords(period)].join(", ");
}

/**
 * @param {Zone} zone
 * @returns {boolean} What holds where neither a period nor an occupancy signal says.
 */
function isOccupiedAtOtherTimes(zone) {
  return zone.occupied_outside_schedule ?? !zone.schedule.some((period) => period.occupied);
}

/**
 * @param {Zone} zone
 * @returns {"occupied" | "empty"}
 */
function otherTimesWord(zone) {
  return isOccupiedAtOtherTimes(zone) ? "occupied" : "empty";
}

/**
 * @param {Zone} zone
 * @returns {string}
 */
function describeSchedule(zone) {
  if (zone.schedule.length === 0) return `no periods, and ${otherTimesWord(zone)} all week`;
  return [...zone.schedule.map(describeWeekly), `${otherTimesWord(zone)} at all other times`].join("; ");
}

/**
 * @param {Zone} zone
 * @param {string} text A date as the API takes it: local or with an offset, and with or without a time.
 * @returns {string} The zone's local time, as a field for a date and a time takes it.
 */
function dateFieldValue(zone, text) {
  const match = /^(\d{4})-(\d+)-(\d+)(?:[T\s]+(\d+):(\d+)[:.\d]*\s*(Z|[+-][:\d]+)?)?$/.exec(text.trim());
  if (!match) return "";

  const [month, day, hours, minutes] = match.slice(2, -1).map((part) => (part ?? "0").padStart(2, "0"));
  const written = `${match[1]}-${month}-${day}T${hours}:${minutes}`;
  const offset = match.at(-1);
  return offset ? localTime(zone, written + offset, DATE_FIELD_PATTERN) : written;
}

/**
 * @param {Zone} zone
 * @param {DatedPeriod} period
 * @returns {PeriodFields<DatedPeriod>}
 */
function datedFields(zone, period) {
  const [from, until] = [period.from, period.until].map((text) =>
    element("input", { type: "datetime-local", max: LATEST_DATE, defaultValue: dateFieldValue(zone, text) }),
  );
  until.required = period.until === "" || until.value !== "";

  // A time that is left alone keeps its spelling, and with that any offset.
  const textOf = (/** @type {HTMLInputElement} */ input, /** @type {string} */ original) =>
    input.value === input.defaultValue ? original : input.value;
  const comfort = comfortFields(comfortWords(period).length === 0 ? { occupied: false } : period);
  const read = () => {
    // The service takes dates that set nothing for an absence, which is not what "as usual" says.
    if (comfortWords(comfort.read()).length === 0) {
      throw new RangeError("some dates change nothing. Mark them empty or occupied, or give them a setpoint.");
    }
    return { from: textOf(from, period.from), until: textOf(until, period.until), ...comfort.read() };
  };
  const times = [labelled("From (blank: now)", from), labelled("Until", until)];
  for (const label of times) label.className = "wide";
  return { fields: [...times, ...comfort.fields], read };
}

/**
 * @param {DatedPeriod} period
 * @returns {string}
 */
function describeDated(period) {
  return `${period.from || "now"} until ${period.until}, ${comfortWords(period).join(", ") || "empty"}`;
}

/** @template T */
class PeriodList {
  /** @type {Map<HTMLFieldSetElement, () => T>} */
  readers = new Map();

  /**
   * @param {string} id Of the element that holds the periods.
   * @param {HTMLElement} addButton It gets the keyboard when a period is removed.
   */
  constructor(id, addButton) {
    this.container = byId(id);
    this.addButton = addButton;
  }

  /** @param {PeriodFields<T>[]} periods */
  fill(periods) {
    this.container.replaceChildren();
    this.readers.clear();
    for (const period of periods) this.append(period);
  }

  /**
   * Adds a period that a person has asked for.
   * @param {PeriodFields<T>} period
   */
  add(period) {
    this.append(period).querySelector("input")?.focus();
    this.edited();
  }

  /** @returns {T[]} */
  read() {
    return [...this.readers.values()].map((read) => read());
  }

  /** @param {PeriodFields<T>} period */
  append({ fields, read }) {
    const remove = element("button", { type: "button" }, "Remove");
    const fieldRow = element("div", { className: "fields" }, ...fields, remove);
    const box = element("fieldset", {}, element("legend", {}), fieldRow);
    remove.onclick = () => {
      box.remove();
      this.readers.delete(box);
      this.number();
      this.addButton.focus();
      this.edited();
    };
    this.container.append(box);
    this.readers.set(box, read);
    this.number();
    return box;
  }

  number() {
    this.container.querySelectorAll("legend").forEach((legend, i) => setText(legend, `Period ${i + 1}`));
  }

  edited() {
    this.container.dispatchEvent(new Event("input", { bubbles: true }));
  }
}
