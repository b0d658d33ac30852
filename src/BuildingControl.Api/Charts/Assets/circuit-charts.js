// A circuit's curves: the supply temperature that was asked for and the one that came, the weather, and the heat.

const WATTS_PER_KW = 1000;

/**
 * @param {(number | null)[]} watts
 * @returns {Column}
 */
function inKilowatts(watts) {
  return watts.map((value) => (value === null ? null : value / WATTS_PER_KW));
}

/**
 * @param {Column} column
 * @returns {boolean}
 */
function hasValues(column) {
  return column.some((value) => value !== null);
}

class CircuitCharts extends StepCharts {
  /**
   * @param {HTMLElement} parent
   * @param {string} timeZone
   * @param {number} stepSeconds
   */
  constructor(parent, timeZone, stepSeconds) {
    super(stepSeconds);
    this.view = new TimeView(parent, timeZone);
    this.supply = this.addSupplyChart();
    this.heat = this.addHeatChart();

    this.supplyHint = element("p", { className: "hint" });
    this.supply.root.after(this.supplyHint);
  }

  /** @returns {uPlot} */
  addSupplyChart() {
    // An answer holds until the next step, also if that one stops the pump.
    const paths = uPlot.paths.stepped?.({ align: 1, alignGaps: 1 });
    return this.view.add("Supply and outdoor temperature, °C", {
      height: 280,
      axes: [axis()],
      series: [
        curve("measured", "c0", { width: 1, points: lonePoints("c0") }),
        curve("asked", "c2", { paths, width: 2 }),
        curve("advised, not applied", "c4", { paths, dash: [4, 3] }),
        curve("outdoors", "c7"),
      ],
    });
  }

  /** @returns {uPlot} */
  addHeatChart() {
    const paths = heldBackwards();
    return this.view.add("Heat, kW", {
      height: 180,
      axes: [axis()],
      scales: { y: scaleFromZero() },
      series: [
        curve("heat to the rooms", "c1", { paths, width: 1, fill: themed("water") }),
        curve("electricity", "c5", { paths, width: 1 }),
      ],
    });
  }

  draw() {
    const { measured, asked, advised, outdoor, heat, electricity } = this.steps;
    const times = this.stepTimes;
    this.showCurves(this.supply, [measured, asked, advised, outdoor]);
    this.showCurves(this.heat, [inKilowatts(heat), inKilowatts(electricity)]);

    const onPump = "A supply temperature is asked for only while the pump is to run.";
    const onAdvice = "The dashed curve is advice from shadow mode, and not what happened.";
    this.supplyHint.textContent = hasValues(advised) ? `${onPump} ${onAdvice}` : onPump;

    const heatHolder = /** @type {HTMLElement} */ (this.heat.root.parentElement);
    heatHolder.hidden = !hasValues(heat) && !hasValues(electricity);
    this.view.now = times[times.length - 1];
    this.view.cover(times[0], this.view.now);
  }

  /**
   * A curve without values leaves the legend.
   * @param {uPlot} chart
   * @param {Column[]} curves
   */
  showCurves(chart, curves) {
    setColumns(chart, withOutages([this.stepTimes, ...curves], this.findOutages()));

    const [, ...legendRows] = chart.root.querySelectorAll(".u-series");
    legendRows.forEach((row, i) => row.toggleAttribute("hidden", !hasValues(curves[i])));
  }
}
