// A zone's curves: temperature against comfort, water, weather and prices, with the plan ahead.

/**
 * @typedef {object} Setpoints
 * @property {number} water_flow_kg_per_s
 * @property {number} inlet_temperature_c
 * @property {number} [curve_offset_k]
 * @property {string} [sg_ready]
 * @property {number} [target_temperature_c]
 */

/**
 * @typedef {object} PlanPoint
 * @property {string} time
 * @property {number} zone_temperature_c
 * @property {number} lower_limit_c
 * @property {boolean} occupied
 * @property {Setpoints} setpoints
 */

// Values of Mode in step.proto.
const MODE_THERMOSTAT = 1;
const MODE_MPC = 3;

/**
 * Lines a chart without a right axis up with those that have one.
 * @type {uPlot.Padding}
 */
const PADDING_FOR_RIGHT_AXIS = [8, 46, 0, 0];

/** @returns {Pick<uPlot.Options, "scales" | "axes">} A left axis, and a right one that starts at zero. */
function leftAndRightAxes() {
  const right = axis({ scale: "right", side: 1, grid: { show: false } });
  return { scales: { right: scaleFromZero() }, axes: [axis(), right] };
}

/**
 * @param {Column} column
 * @param {PlanPoint[]} ahead
 * @returns {Column} The column, and a gap for as long as the plan goes on.
 */
function withGapAhead(column, ahead) {
  return column.concat(ahead.map(() => null));
}

/**
 * @param {PlanPoint} point
 * @returns {number | null}
 */
function inletWhileFlowingC({ setpoints }) {
  return setpoints.water_flow_kg_per_s > 0 ? setpoints.inlet_temperature_c : null;
}

class ZoneCharts extends StepCharts {
  upperC = 24;
  isMpc = false;

  /**
   * @param {HTMLElement} parent
   * @param {string} timeZone
   * @param {{live: boolean, stepSeconds?: number, planIsAdvice?: boolean}} options Live charts have a plan to show. A
   *   step that is not given counts as the longest that there is.
   */
  constructor(parent, timeZone, { live, stepSeconds = HOUR, planIsAdvice = false }) {
    super(stepSeconds);
    this.live = live;
    this.planIsAdvice = planIsAdvice;
    this.view = new TimeView(parent, timeZone);
    this.temperature = this.addTemperatureChart();
    this.water = this.addWaterChart();
    this.weather = this.addWeatherChart();
    this.price = this.addPriceChart();

    const hint = "An orange background marks where the thermostat decided in the MPC's place.";
    this.fallbackHint = element("p", { className: "hint" }, hint);
    this.temperature.root.after(this.fallbackHint);

    const onAdvice = "In shadow mode, only measured water is drawn. The plant does not follow the dashed advice ahead.";
    if (planIsAdvice) this.water.root.after(element("p", { className: "hint" }, onAdvice));
  }

  /** @returns {uPlot} */
  addTemperatureChart() {
    const series = [
      curve("comfort band, while occupied", "c3", {
        width: 1,
        paths: heldBackwards(),
        fill: themed("band"),
        fillTo: () => this.upperC,
      }),
      curve("predicted an hour before", "c4", { width: 1, dash: [3, 3] }),
      curve("zone", "c0", { points: lonePoints("c0") }),
    ];
    const planLabel = this.planIsAdvice ? "if the advice were followed" : "plan";
    if (this.live) series.push(curve(planLabel, "c1", { dash: [6, 4], width: 2 }));
    return this.view.add("Temperature, °C", {
      height: 250,
      padding: PADDING_FOR_RIGHT_AXIS,
      axes: [axis()],
      series,
      hooks: { drawClear: [(chart) => this.shadeFallback(chart)] },
    });
  }

  /** @returns {uPlot} */
  addWaterChart() {
    const paths = heldBackwards();
    const series = [
      curve("flow", "c1", { scale: "right", width: 0, paths, fill: themed("water") }),
      curve("inlet", "c2", { paths }),
    ];
    if (this.live) {
      const planned = this.planIsAdvice ? "advised" : "planned";
      series.push(curve(`${planned} flow`, "c1", { scale: "right", paths, dash: [6, 4], width: 1 }));
      series.push(curve(`${planned} inlet`, "c2", { paths, dash: [6, 4] }));
    }
    return this.view.add("Inlet temperature, °C (left), and flow, kg/s (right)", {
      height: 160,
      ...leftAndRightAxes(),
      series,
    });
  }

  /** @returns {uPlot} */
  addWeatherChart() {
    return this.view.add("Outdoors, °C (left), and solar gain, W (right)", {
      height: 160,
      ...leftAndRightAxes(),
      series: [curve("solar gain", "c6", { scale: "right", width: 0, fill: themed("sun") }), curve("outdoors", "c7")],
    });
  }

  /** @returns {uPlot} */
  addPriceChart() {
    return this.view.add("Price for a kWh", {
      height: 130,
      padding: PADDING_FOR_RIGHT_AXIS,
      axes: [axis()],
      series: [curve("price", "c5", { paths: heldForwards() })],
    });
  }

  /**
   * @param {string} controller
   * @param {number} upperC
   * @param {PlanPoint[]} plan
   */
  draw(controller, upperC, plan) {
    this.isMpc = controller.startsWith("mpc");
    this.upperC = upperC;
    this.fallbackHint.hidden = !this.isMpc || this.steps.advice.every(Boolean);

    const past = this.stepTimes;
    const now = past[past.length - 1];
    const ahead = plan.filter((point) => secondsOf(point.time) > now);
    const times = past.concat(ahead.map((point) => secondsOf(point.time)));
    const { solar, outdoor, price } = this.steps;
    const lastSteps = this.findOutages();
    /** @type {(chart: uPlot, curves: Column[]) => void} */
    const show = (chart, curves) => setColumns(chart, withOutages([times, ...curves], lastSteps));
    show(this.temperature, this.temperatureColumns(ahead));
    show(this.water, this.waterColumns(ahead));
    show(this.weather, [withGapAhead(solar, ahead), withGapAhead(outdoor, ahead)]);
    show(this.price, [withGapAhead(price, ahead)]);

    const priceHolder = /** @type {HTMLElement} */ (this.price.root.parentElement);
    priceHolder.hidden = price.every((value) => value === null);
    this.view.now = this.live ? now : null;
    this.view.cover(times[0], times[times.length - 1]);
  }

  /**
   * @param {PlanPoint[]} ahead
   * @returns {Column[]}
   */
  temperatureColumns(ahead) {
    const { lower, zone } = this.steps;
    const lowerAhead = ahead.map((point) => (point.occupied ? point.lower_limit_c : null));
    const columns = [lower.concat(lowerAhead), withGapAhead(this.predictions(), ahead), withGapAhead(zone, ahead)];
    if (this.live) {
      const plannedC = ahead.map((point) => point.zone_temperature_c);
      columns.push(this.planColumn(zone[this.stepTimes.length - 1], plannedC));
    }
    return columns;
  }

  /**
   * @param {PlanPoint[]} ahead
   * @returns {Column[]}
   */
  waterColumns(ahead) {
    const columns = [withGapAhead(this.steps.flow, ahead), withGapAhead(this.steps.inlet, ahead)];
    if (this.live) {
      const plannedKgPerS = ahead.map((point) => point.setpoints.water_flow_kg_per_s);
      columns.push(this.planColumn(0, plannedKgPerS));
      columns.push(this.planColumn(null, ahead.map(inletWhileFlowingC)));
    }
    return columns;
  }

  /**
   * A curve of the plan: a gap over the past, and then its values.
   * @param {number | null} start Its value at the last step, from which it sets out.
   * @param {Column} planned
   * @returns {Column}
   */
  planColumn(start, planned) {
    const gapBeforeLastStep = this.stepTimes.slice(1).map(() => null);
    const atLastStep = planned.length > 0 ? start : null;
    return [...gapBeforeLastStep, atLastStep, ...planned];
  }

  /**
   * Moves each prediction to the step that it was made for. One that assumed advice to be followed is left out.
   * @returns {Column}
   */
  predictions() {
    const { time, predicted, mode, advice } = /** @type {Record<string, number[]>} */ (this.steps);
    let madeAt = 0;
    return time.map((now) => {
      const hourBefore = now - HOUR;
      while (time[madeAt] < hourBefore) madeAt++;
      if (mode[madeAt] !== MODE_MPC || advice[madeAt]) return null;
      if (time[madeAt] !== hourBefore) return this.isLastBeforeOutage(madeAt - 1) ? null : undefined;
      return predicted[madeAt] ?? undefined;
    });
  }

  /**
   * Shades each stretch of steps in which the thermostat decided in the MPC's place. Advice decides nothing.
   * @param {uPlot} chart
   */
  shadeFallback(chart) {
    const { time, mode, advice } = /** @type {Record<string, number[]>} */ (this.steps);
    if (!this.isMpc || !time) return;

    const { left, top, width, height } = chart.bbox;
    /** @param {number} step */
    const xOf = (step) => {
      const x = chart.valToPos(time[Math.min(step, time.length - 1)], "x", true);
      return Math.min(left + width, Math.max(left, x));
    };

    const isFallback = (/** @type {number} */ step) => mode[step] <= MODE_THERMOSTAT && !advice[step];

    chart.ctx.save();
    chart.ctx.fillStyle = themed("fallback")();
    let start = 0;
    while (start < time.length) {
      let end = start;
      while (isFallback(end) && !this.isLastBeforeOutage(end)) end++;
      if (end > start) chart.ctx.fillRect(xOf(start), top, xOf(end) - xOf(start), height);
      start = end + 1;
    }
    chart.ctx.restore();
  }
}
