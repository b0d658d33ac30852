// Draws a report's charts from the data inside it.

/** @typedef {{kind: "lines", xLabel: string, yLabel: string, log: boolean, x: Packed, curves: {label: string, values: Packed}[]}} LinesData */
/** @typedef {{kind: "points", xLabel: string, yLabel: string, points: {label: string, x: number, y: number}[]}} PointsData */
/** @typedef {{kind: "zones", zones: {label: string, controller: string, upper: number, series: Record<string, Packed>}[]}} ZonesData */

/** @param {HTMLElement} parent @param {LinesData} data */
function drawLines(parent, data) {
  const x = /** @type {number[]} */ (unpack(data.x));
  const isReference = ["measured", "no change"].includes(data.curves[0].label);
  const series = data.curves.map(({ label }, i) => curve(label, `c${(i + (isReference ? 0 : 1)) % 8}`, { width: data.log ? 1 : 1.5 }));
  const columns = [x, ...data.curves.map(({ values }) => unpack(values)).map((values) => x.map((_, i) => values[i] ?? null))];
  if (data.xLabel === "time") {
    // A report's times are local already.
    const view = new TimeView(parent, "+00:00");
    view.add(data.yLabel, { height: 300, series, axes: [axis()] }).setData(/** @type {uPlot.AlignedData} */ (columns), false);
    view.cover(x[0], x[x.length - 1]);
    return;
  }

  /** @type {Partial<uPlot.Axis>} */
  const powers = data.log ? { size: 58, values: (_, ticks) => ticks.map((tick) => (tick && Math.abs(Math.log10(tick) % 1) < 1e-9 ? String(Number(tick.toPrecision(1))) : "")), grid: { show: false } } : {};
  addChart(parent, {
    height: 300,
    scales: { x: { time: false, distr: data.log ? 3 : 1 }, y: data.log ? { distr: 3 } : { range: (_, __, max) => [0, max * 1.05] } },
    axes: [axis({ label: data.xLabel, ...powers, size: 26 }), axis({ label: data.yLabel, ...powers })],
    series: [curve(data.xLabel, "card"), ...series],
  }, columns);
}

/** @param {HTMLElement} parent @param {PointsData} data */
function drawPoints(parent, data) {
  const points = [...data.points].sort((a, b) => a.x - b.x);
  // Cold runs from none to hundreds, and the differences that matter are near none.
  const ticks = [0, 1, 3, 10, 30, 100, 300, 1000, 3000, 10000, 100000];
  const most = ticks.find((tick) => tick > 2 * points[points.length - 1].x) ?? 1e6;
  /** @param {uPlot} chart */
  const nameThem = (chart) => {
    chart.ctx.save();
    Object.assign(chart.ctx, { font: `${13 * uPlot.pxRatio}px system-ui`, fillStyle: themed("text")(), textBaseline: "middle" });
    points.forEach(({ label, x, y }, i) => {
      const left = chart.valToPos(x, "x", true);
      const side = left > chart.bbox.left + 0.7 * chart.bbox.width || (i % 2 === 1 && left > chart.bbox.left + 0.3 * chart.bbox.width) ? -1 : 1;
      chart.ctx.textAlign = side < 0 ? "right" : "left";
      chart.ctx.fillText(label, left + side * 10 * uPlot.pxRatio, chart.valToPos(y, "y", true));
    });
    chart.ctx.restore();
  };
  addChart(parent, {
    height: 300,
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false, distr: 4, range: [0, most] } },
    axes: [axis({ label: data.xLabel, size: 26, splits: () => ticks.filter((tick) => tick <= most), filter: (_, splits) => splits }), axis({ label: data.yLabel, size: 54 })],
    series: [{}, curve(data.yLabel, "c1", { paths: () => null, points: { show: true, size: 10, fill: themed("c1") } })],
    hooks: { draw: [nameThem] },
  }, [points.map((point) => point.x), points.map((point) => point.y)]);
}

/** @param {HTMLElement} parent @param {ZonesData} data */
function drawZones(parent, data) {
  const holder = element("div", {});
  const choice = element("select", {}, ...data.zones.map(({ label }) => element("option", {}, label)));
  choice.selectedIndex = data.zones.length - 1;
  parent.append(element("label", { hidden: data.zones.length === 1 }, "Zone and controller", choice), holder);
  const charts = new ZoneCharts(holder, "+00:00", false);
  choice.onchange = () => {
    const zone = data.zones[choice.selectedIndex];
    charts.steps = {};
    charts.append(zone.series);
    charts.draw(zone.controller, zone.upper, []);
  };
  choice.dispatchEvent(new Event("change"));
}

async function drawReport() {
  const bytes = Uint8Array.from(atob(document.getElementById("data")?.textContent ?? ""), (character) => character.charCodeAt(0));
  /** @type {(LinesData | PointsData | ZonesData)[]} */
  const charts = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
  charts.forEach((data, i) => {
    const parent = /** @type {HTMLElement} */ (document.querySelector(`[data-chart="${i}"]`));
    if (data.kind === "lines") drawLines(parent, data);
    else if (data.kind === "points") drawPoints(parent, data);
    else drawZones(parent, data);
  });
  document.body.dataset.drawn = "true";
}

drawReport();
