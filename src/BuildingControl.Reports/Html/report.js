// Draws a report's charts from the data inside it.

/**
 * @typedef {object} LinesData
 * @property {"lines"} kind
 * @property {string} xLabel
 * @property {string} yLabel
 * @property {boolean} log
 * @property {Packed} x
 * @property {{label: string, values: Packed}[]} curves
 */

/** @typedef {{label: string, x: number, y: number, isOnFront?: boolean}} NamedPoint */
/** @typedef {{kind: "points", yLabel: string, points: NamedPoint[]}} PointsData */

/** @typedef {{label: string, controller: string, upper: number, series: Record<string, Packed>}} ZoneData */
/** @typedef {{kind: "zones", zones: ZoneData[]}} ZonesData */

/** A report's times are local already. */
const REPORT_TIME_ZONE = "+00:00";

const FIGURE_HEIGHT_PIXELS = 300;

/** style.css has the colours c0 to c7. The first is that of the text, and is meant for a reference curve. */
const COLOUR_COUNT = 8;
const REFERENCE_LABELS = ["measured", "no change"];

// uPlot's codes for how a scale spreads its values.
const LINEAR_SCALE = 1;
const LOGARITHMIC_SCALE = 3;
const ARCSINH_SCALE = 4;

/** A linear axis ends at this multiple of its largest value. */
const LINEAR_AXIS_HEADROOM = 1.05;

const POWER_OF_TEN_TOLERANCE = 1e-9;

/** Cold runs from none to hundreds, and the differences that matter are near none. */
const COLD_TICKS_KELVIN_HOURS = [0, 1, 3, 10, 30, 100, 300, 1000, 3000, 10000, 100000];
const COLD_TICKS_OF_SHORTEST_AXIS_KELVIN_HOURS = [0, 0.25, 0.5, 0.75, 1];
const COLD_AXIS_LIMIT_KELVIN_HOURS = 1e6;
const COLD_AXIS_HEADROOM = 2;
const COLD_AXIS_LABEL = "cold, K·h, on a scale that turns logarithmic";

// A point's name stands to its right, or to its left, by turns in the middle of the chart. These shares of the
// chart's width bound that middle.
const NAMES_ALTERNATE_FROM_SHARE = 0.3;
const NAMES_ALTERNATE_TO_SHARE = 0.7;
const NAME_GAP_PIXELS = 10;
const NAME_FONT_PIXELS = 13;

/**
 * @param {HTMLElement} parent
 * @param {LinesData} data
 */
function drawLines(parent, data) {
  const x = /** @type {number[]} */ (unpack(data.x));
  /** @type {Column[]} */
  const columns = [x];
  for (const packed of data.curves) {
    // A curve may be shorter than the axis.
    const values = unpack(packed.values);
    columns.push(x.map((_, i) => values[i] ?? null));
  }

  const series = seriesOfLines(data);
  if (data.xLabel === "time") {
    const view = new TimeView(parent, REPORT_TIME_ZONE);
    const chart = view.add(data.yLabel, { height: FIGURE_HEIGHT_PIXELS, series, axes: [axis()] });
    setColumns(chart, columns);
    view.cover(x[0], x[x.length - 1]);
    return;
  }

  const style = data.log ? logarithmicAxisStyle() : {};
  const options = {
    height: FIGURE_HEIGHT_PIXELS,
    scales: scalesOfLines(data),
    axes: [axis({ label: data.xLabel, ...style, size: 26 }), axis({ label: data.yLabel, ...style })],
    series: [curve(data.xLabel, "card"), ...series],
  };
  addChart(parent, options, columns);
}

/**
 * @param {LinesData} data
 * @returns {uPlot.Series[]}
 */
function seriesOfLines(data) {
  const firstColour = REFERENCE_LABELS.includes(data.curves[0].label) ? 0 : 1;
  const width = data.log ? 1 : 1.5;
  return data.curves.map(({ label }, i) => curve(label, `c${(firstColour + i) % COLOUR_COUNT}`, { width }));
}

/**
 * @param {LinesData} data
 * @returns {uPlot.Scales}
 */
function scalesOfLines(data) {
  if (data.log) return { x: { time: false, distr: LOGARITHMIC_SCALE }, y: { distr: LOGARITHMIC_SCALE } };
  return {
    x: { time: false, distr: LINEAR_SCALE },
    y: { range: (_, __, max) => [0, max * LINEAR_AXIS_HEADROOM] },
  };
}

/** @returns {Partial<uPlot.Axis>} */
function logarithmicAxisStyle() {
  return { size: 58, values: (_, ticks) => ticks.map(labelIfPowerOfTen), grid: { show: false } };
}

/**
 * @param {number | null} tick
 * @returns {string}
 */
function labelIfPowerOfTen(tick) {
  if (!tick) return "";
  const isPowerOfTen = Math.abs(Math.log10(tick) % 1) < POWER_OF_TEN_TOLERANCE;
  return isPowerOfTen ? String(Number(tick.toPrecision(1))) : "";
}

/**
 * @param {HTMLElement} parent
 * @param {PointsData} data
 */
function drawPoints(parent, data) {
  const points = [...data.points].sort((a, b) => a.x - b.x);
  const mostCold = points[points.length - 1].x;
  const tickBeyond = COLD_TICKS_KELVIN_HOURS.find((tick) => tick > COLD_AXIS_HEADROOM * mostCold);
  const axisEnd = tickBeyond ?? COLD_AXIS_LIMIT_KELVIN_HOURS;
  const ticks = axisEnd > 1 ? COLD_TICKS_KELVIN_HOURS : COLD_TICKS_OF_SHORTEST_AXIS_KELVIN_HOURS;
  const coldAxis = axis({
    label: COLD_AXIS_LABEL,
    size: 26,
    splits: () => ticks.filter((tick) => tick <= axisEnd),
    filter: (_, splits) => splits,
  });
  const dots = curve(data.yLabel, "c1", { paths: () => null, points: { show: true, size: 10, fill: themed("c1") } });
  const front = curve("front", "c2", { spanGaps: true });
  const frontYs = points.map((point) => (point.isOnFront ? point.y : null));

  /** @type {Omit<uPlot.Options, "width">} */
  const options = {
    height: FIGURE_HEIGHT_PIXELS,
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false, distr: ARCSINH_SCALE, range: [0, axisEnd] } },
    axes: [coldAxis, axis({ label: data.yLabel, size: 54 })],
    series: [{}, front, dots],
    hooks: { draw: [(chart) => drawNames(chart, points)] },
  };
  const chart = addChart(parent, options, [points.map((point) => point.x), frontYs, points.map((point) => point.y)]);

  // By itself uPlot sets no scale, and so draws nothing, if all points have the same x.
  chart.setScale("x", { min: 0, max: axisEnd });
}

/**
 * @param {uPlot} chart
 * @param {NamedPoint[]} points From left to right.
 */
function drawNames(chart, points) {
  const { ctx, bbox } = chart;
  const alternateFromX = bbox.left + NAMES_ALTERNATE_FROM_SHARE * bbox.width;
  const alternateToX = bbox.left + NAMES_ALTERNATE_TO_SHARE * bbox.width;
  const gap = NAME_GAP_PIXELS * uPlot.pxRatio;

  ctx.save();
  ctx.font = `${NAME_FONT_PIXELS * uPlot.pxRatio}px system-ui`;
  ctx.fillStyle = themed("text")();
  ctx.textBaseline = "middle";
  points.forEach((point, i) => {
    const x = chart.valToPos(point.x, "x", true);
    const y = chart.valToPos(point.y, "y", true);
    const isLeftsTurn = i % 2 === 1;
    const standsLeft = x > alternateToX || (isLeftsTurn && x > alternateFromX);
    ctx.textAlign = standsLeft ? "right" : "left";
    ctx.fillText(point.label, standsLeft ? x - gap : x + gap, y);
  });
  ctx.restore();
}

/**
 * @param {HTMLElement} parent
 * @param {ZonesData} data
 */
function drawZones(parent, data) {
  const options = data.zones.map(({ label }) => element("option", {}, label));
  const choice = element("select", {}, ...options);
  choice.selectedIndex = data.zones.length - 1;
  const chooser = element("label", { hidden: data.zones.length === 1 }, "Zone and controller", choice);
  const holder = element("div", {});
  parent.append(chooser, holder);

  const charts = new ZoneCharts(holder, REPORT_TIME_ZONE, { live: false });
  choice.onchange = () => {
    const zone = data.zones[choice.selectedIndex];
    charts.steps = {};
    charts.append(zone.series);
    charts.draw(zone.controller, zone.upper, []);
  };
  choice.dispatchEvent(new Event("change"));
}

/** @returns {Promise<(LinesData | PointsData | ZonesData)[]>} What Report.Pack wrote: JSON, gzipped, in Base64. */
function readChartData() {
  const base64 = document.getElementById("data")?.textContent ?? "";
  const gzipped = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const json = new Blob([gzipped]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(json).json();
}

async function drawReport() {
  const charts = await readChartData();
  charts.forEach((data, i) => {
    const parent = /** @type {HTMLElement} */ (document.querySelector(`[data-chart="${i}"]`));
    if (data.kind === "lines") drawLines(parent, data);
    else if (data.kind === "points") drawPoints(parent, data);
    else drawZones(parent, data);
  });
  document.body.dataset.drawn = "true";
}

drawReport();
