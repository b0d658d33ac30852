// What the live page and the reports share: packed columns of numbers, and uPlot charts in the page's theme.

/** @typedef {{scale: number, deltas: string}} Packed  A column as ChartSeries.Pack writes it. */
/** @typedef {(number | null | undefined)[]} Column  Null is a gap; undefined is bridged. */

// Times and spans are in seconds.
const MINUTE = 60;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const MILLISECONDS_PER_SECOND = 1000;

const LEGEND_SIGNIFICANT_DIGITS = 4;

/** Curves bridge a pause between steps if it is within either of these, as the KPIs do. */
const BRIDGED_SECONDS = HOUR;
const BRIDGED_STEPS = 2;

const LONE_POINT_PIXELS = 5;

/** An axis that starts at zero ends at this multiple of its largest value. */
const AXIS_HEADROOM = 1.1;

/**
 * @param {Packed} packed
 * @returns {(number | null)[]}
 */
function unpack(packed) {
  // A comma follows every value, also the last.
  const deltas = packed.deltas.split(",").slice(0, -1);
  let scaled = 0;
  return deltas.map((delta) => {
    if (delta === "") return null;
    scaled += Number(delta);
    return scaled / packed.scale;
  });
}

/**
 * @param {string} instant A time as the API writes it.
 * @returns {number} Seconds since 1970.
 */
function secondsOf(instant) {
  return Date.parse(instant) / MILLISECONDS_PER_SECOND;
}

/**
 * Text always goes in as text, never as markup.
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Partial<HTMLElementTagNameMap[T]>} properties
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[T]}
 */
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/**
 * A colour of the present theme, looked up at each drawing.
 * @param {string} name A variable of style.css, without its dashes.
 * @returns {() => string}
 */
function themed(name) {
  return () => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/**
 * @param {number | null} value
 * @returns {string}
 */
function legendText(value) {
  if (value == null) return "–";
  return String(Number(value.toPrecision(LEGEND_SIGNIFICANT_DIGITS)));
}

/**
 * @param {string} label
 * @param {string} colour
 * @param {Partial<uPlot.Series>} [more]
 * @returns {uPlot.Series}
 */
function curve(label, colour, more) {
  return {
    label,
    class: colour,
    stroke: themed(colour),
    width: 1.5,
    pxAlign: 0,
    points: { show: false },
    value: (_, value) => legendText(value),
    ...more,
  };
}

/**
 * @param {Partial<uPlot.Axis>} [more]
 * @returns {uPlot.Axis}
 */
function axis(more) {
  return {
    stroke: themed("faint"),
    grid: { stroke: themed("line"), width: 1 },
    ticks: { show: false },
    size: 46,
    labelSize: 18,
    labelFont: "12px system-ui",
    ...more,
  };
}

/** @returns {uPlot.Scale} */
function scaleFromZero() {
  return { range: (_, __, max) => [0, (max ?? 0) > 0 ? max * AXIS_HEADROOM : 1] };
}

/**
 * @param {string} timeZone A name, or an offset such as +01:00. A name that the browser does not know means UTC.
 * @returns {(seconds: number) => Date} What the clocks there show at a time.
 */
function clockOf(timeZone) {
  const offsetSeconds = parseUtcOffset(timeZone);
  const isNamed = offsetSeconds === null && isKnownTimeZone(timeZone);
  const name = isNamed ? timeZone : "Etc/UTC";
  const shiftSeconds = offsetSeconds ?? 0;
  return (seconds) => uPlot.tzDate(new Date((seconds + shiftSeconds) * MILLISECONDS_PER_SECOND), name);
}

/**
 * @param {string} text
 * @returns {number | null} The seconds of an offset such as +01:00, or null if the text is none.
 */
function parseUtcOffset(text) {
  const match = /^([+-])(\d\d):(\d\d)$/.exec(text);
  if (!match) return null;
  const [, sign, hours, minutes] = match;
  const seconds = Number(hours) * HOUR + Number(minutes) * MINUTE;
  return sign === "-" ? -seconds : seconds;
}

/**
 * @param {string} timeZone
 * @returns {boolean}
 */
function isKnownTimeZone(timeZone) {
  try {
    new Intl.DateTimeFormat("en", { timeZone });
    return true;
  } catch {
    return false;
  }
}

/**
 * A chart that follows its container's width and the colour scheme.
 * @param {HTMLElement} parent
 * @param {Omit<uPlot.Options, "width">} options
 * @param {Column[]} columns The x values, and then those of each curve.
 * @returns {uPlot}
 */
function addChart(parent, options, columns) {
  // The legend is HTML, so it takes its colours from the style sheet and follows the scheme by itself.
  /** @type {uPlot.Legend} */
  const legend = { markers: { width: 0, fill: (chart, i) => `var(--${chart.series[i].class ?? "card"})` } };
  const data = /** @type {uPlot.AlignedData} */ (columns);
  const chart = new uPlot({ width: parent.clientWidth, legend, ...options }, data, parent);

  const fitWidth = () => {
    const width = parent.clientWidth;
    if (width > 0 && width !== chart.width) chart.setSize({ width, height: options.height });
  };
  const resizing = new ResizeObserver(() => requestAnimationFrame(fitWidth));
  resizing.observe(parent);

  const redraw = () => chart.redraw(false);
  const scheme = matchMedia("(prefers-color-scheme: dark)");
  scheme.addEventListener("change", redraw);

  chart.hooks.destroy ??= [];
  chart.hooks.destroy.push(() => {
    resizing.disconnect();
    scheme.removeEventListener("change", redraw);
  });
  return chart;
}

/**
 * Gives a chart new data, and leaves its x axis where it is.
 * @param {uPlot} chart
 * @param {Column[]} columns The x values, and then those of each curve.
 */
function setColumns(chart, columns) {
  chart.setData(/** @type {uPlot.AlignedData} */ (columns), false);
}

/** A step reports the interval that ended at its time, so its value is drawn back to the step before. */
function heldBackwards() {
  return uPlot.paths.stepped?.({ align: -1 });
}

function heldForwards() {
  return uPlot.paths.stepped?.({ align: 1 });
}

/**
 * Puts a point without values into each outage, so that no curve is drawn across it.
 * @param {Column[]} columns The times, and then the values of each curve.
 * @param {Set<number>} lastSteps The index of the last step before each outage.
 * @returns {Column[]}
 */
function withOutages(columns, lastSteps) {
  if (lastSteps.size === 0) return columns;

  const [times, ...curves] = columns;
  const brokenTimes = times.flatMap((time, i) => (lastSteps.has(i) ? [time, Number(time) + 1] : time));
  const brokenCurves = curves.map((values) => values.flatMap((value, i) => (lastSteps.has(i) ? [value, null] : value)));
  return [brokenTimes, ...brokenCurves];
}

/**
 * A value with a gap on both sides makes no line, so it gets a dot.
 * @param {uPlot} chart
 * @param {number} series
 * @returns {number[]} Their indices.
 */
function findLonePoints(chart, series) {
  const values = chart.data[series];
  const [first, last] = chart.series[0].idxs ?? [0, -1];
  const lone = [];
  for (let i = first; i <= last; i++) {
    if (values[i] != null && values[i - 1] == null && values[i + 1] == null) lone.push(i);
  }
  return lone;
}

/**
 * @param {string} colour
 * @returns {uPlot.Series.Points}
 */
function lonePoints(colour) {
  return { show: false, filter: findLonePoints, size: LONE_POINT_PIXELS, fill: themed(colour) };
}

/** What the charts of a zone and of a circuit have in common: steps that come in portions, with outages between. */
class StepCharts {
  /**
   * The steps so far, by the names of ChartSeries.
   * @type {Record<string, (number | null)[]>}
   */
  steps = {};

  /** @param {number} stepSeconds */
  constructor(stepSeconds) {
    this.bridgedSeconds = Math.max(BRIDGED_SECONDS, BRIDGED_STEPS * stepSeconds);
  }

  /** The time of each step so far. */
  get stepTimes() {
    return /** @type {number[]} */ (this.steps.time);
  }

  /**
   * Takes more steps. Where the clock goes back, the steps that it passes are dropped.
   * @param {Record<string, Packed>} series
   */
  append(series) {
    const columns = Object.entries(series).map(([name, packed]) => {
      this.steps[name] ??= [];
      return { name, kept: this.steps[name], added: unpack(packed) };
    });
    const addedTimes = columns.find(({ name }) => name === "time")?.added ?? [];
    addedTimes.forEach((time, i) => {
      const earlierSteps = this.countStepsBefore(time ?? 0);
      for (const { kept, added } of columns) {
        kept.length = earlierSteps;
        kept.push(added[i]);
      }
    });
  }

  /**
   * @param {number} time
   * @returns {number}
   */
  countStepsBefore(time) {
    const times = this.stepTimes;
    let count = times.length;
    while (count > 0 && times[count - 1] >= time) count--;
    return count;
  }

  /**
   * @param {number} step
   * @returns {boolean} Whether the next step came too late for a curve to lead to it.
   */
  isLastBeforeOutage(step) {
    const times = this.stepTimes;
    return times[step + 1] - times[step] > this.bridgedSeconds;
  }

  /** @returns {Set<number>} The index of the last step before each outage. */
  findOutages() {
    return new Set([...this.stepTimes.keys()].filter((step) => this.isLastBeforeOutage(step)));
  }
}
