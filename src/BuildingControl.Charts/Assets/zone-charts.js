// A zone's curves: temperature against comfort, water, weather and prices, with the plan ahead.

/** @typedef {{time: string, zone_temperature_c: number, lower_limit_c: number, setpoints: {water_flow_kg_per_s: number, inlet_temperature_c: number}}} PlanPoint */

const MODE_THERMOSTAT = 1;
const MODE_MPC = 3;

class ZoneCharts {
  /** The steps so far, by the names of ChartSeries. @type {Record<string, (number | null)[]>} */
  steps = {};
  upperC = 24;
  isMpc = false;

  /** @param {HTMLElement} parent @param {string} timeZone @param {boolean} live Whether there is a plan to show. */
  constructor(parent, timeZone, live) {
    this.live = live;
    this.view = new TimeView(parent, timeZone);
    // A step reports the interval that ended at its time.
    const held = uPlot.paths.stepped?.({ align: -1 });
    /** @param {...uPlot.Series} series */
    const planned = (...series) => (live ? series : []);
    const padding = /** @type {uPlot.Padding} */ ([8, 46, 0, 0]);
    const right = axis({ scale: "right", side: 1, grid: { show: false } });
    /** @type {uPlot.Scale} */
    const fromZero = { range: (_, __, max) => [0, (max ?? 0) > 0 ? max * 1.1 : 1] };

    this.temperature = this.view.add("Temperature, °C", {
      height: 250,
      padding,
      axes: [axis()],
      series: [
        curve("comfort band, while occupied", "c3", { width: 1, paths: held, fill: themed("band"), fillTo: () => this.upperC }),
        curve("predicted an hour before", "c4", { width: 1, dash: [3, 3] }),
        curve("zone", "c0"),
        ...planned(curve("plan", "c1", { dash: [6, 4], width: 2 })),
      ],
      hooks: { drawClear: [(chart) => this.shadeFallback(chart)] },
    });
    this.water = this.view.add("Inlet temperature, °C (left), and flow, kg/s (right)", {
      height: 160,
      scales: { right: fromZero },
      axes: [axis(), right],
      series: [
        curve("flow", "c1", { scale: "right", width: 0, paths: held, fill: themed("water") }),
        curve("inlet", "c2", { paths: held }),
        ...planned(curve("planned flow", "c1", { scale: "right", paths: held, dash: [6, 4], width: 1 }), curve("planned inlet", "c2", { paths: held, dash: [6, 4] })),
      ],
    });
    this.weather = this.view.add("Outdoors, °C (left), and solar gain, W (right)", {
      height: 160,
      scales: { right: fromZero },
      axes: [axis(), right],
      series: [curve("solar gain", "c6", { scale: "right", width: 0, fill: themed("sun") }), curve("outdoors", "c7")],
    });
    this.price = this.view.add("Price for a kWh", { height: 130, padding, axes: [axis()], series: [curve("price", "c5", { paths: uPlot.paths.stepped?.({ align: 1 }) })] });
    this.legend = element("p", { className: "hint" }, "An orange background marks where the thermostat decided in the MPC's place.");
    this.temperature.root.after(this.legend);
  }

  /** Takes more steps. Where the clock goes back, the steps that it passes are dropped. @param {Record<string, Packed>} series */
  append(series) {
    const added = Object.entries(series).map(([name, packed]) => ({ name, kept: (this.steps[name] ??= []), values: unpack(packed) }));
    const times = /** @type {number[]} */ (this.steps.time);
    added.find(({ name }) => name === "time")?.values.forEach((time, i) => {
      let length = times.length;
      while (length > 0 && times[length - 1] >= (time ?? 0)) length--;
      for (const { kept, values } of added) {
        kept.length = length;
        kept.push(values[i]);
      }
    });
  }

  /** @param {string} controller @param {number} upperC @param {PlanPoint[]} plan */
  draw(controller, upperC, plan) {
    [this.isMpc, this.upperC] = [controller.startsWith("mpc"), upperC];
    this.legend.hidden = !this.isMpc;
    const { steps } = this;
    const past = /** @type {number[]} */ (steps.time);
    const ahead = plan.filter((point) => Date.parse(point.time) / 1000 > past[past.length - 1]);
    const times = past.concat(ahead.map((point) => Date.parse(point.time) / 1000));
    /** @param {Column} column @returns {Column} */
    const padded = (column) => column.concat(ahead.map(() => null));
    /** @param {number | null} start @param {(point: PlanPoint) => number | null} value @returns {Column[]} */
    const planned = (start, value) => (this.live ? [[...past.slice(1).map(() => null), ahead.length ? start : null, ...ahead.map(value)]] : []);
    /** @param {uPlot} chart @param {Column[]} columns */
    const set = (chart, ...columns) => chart.setData(/** @type {uPlot.AlignedData} */ ([times, ...columns]), false);

    // An empty zone's limit is its frost limit, far below any band.
    const edges = ahead.map((point) => (point.lower_limit_c > upperC - 10 ? point.lower_limit_c : null));
    /** @param {PlanPoint} point */
    const inlet = (point) => (point.setpoints.water_flow_kg_per_s > 0 ? point.setpoints.inlet_temperature_c : null);
    set(this.temperature, steps.lower.concat(edges), padded(this.predictions()), padded(steps.zone), ...planned(steps.zone[past.length - 1], (point) => point.zone_temperature_c));
    set(this.water, padded(steps.flow), padded(steps.inlet), ...planned(0, (point) => point.setpoints.water_flow_kg_per_s), ...planned(null, inlet));
    set(this.weather, padded(steps.solar), padded(steps.outdoor));
    set(this.price, padded(steps.price));
    /** @type {HTMLElement} */ (this.price.root.parentElement).hidden = steps.price.every((price) => price === null);
    this.view.now = this.live ? past[past.length - 1] : null;
    this.view.cover(times[0], times[times.length - 1]);
  }

  /** Moves each prediction to the step that it was made for. @returns {Column} */
  predictions() {
    const { time, predicted, mode } = /** @type {Record<string, number[]>} */ (this.steps);
    let made = 0;
    return time.map((now) => {
      while (time[made] < now - HOUR) made++;
      return mode[made] !== MODE_MPC ? null : time[made] === now - HOUR ? predicted[made] ?? undefined : undefined;
    });
  }

  /** @param {uPlot} chart */
  shadeFallback(chart) {
    const { time, mode } = /** @type {Record<string, number[]>} */ (this.steps);
    if (!this.isMpc || !time) return;
    const { left, top, width, height } = chart.bbox;
    /** @param {number} step */
    const x = (step) => Math.min(left + width, Math.max(left, chart.valToPos(time[Math.min(step, time.length - 1)], "x", true)));
    chart.ctx.save();
    chart.ctx.fillStyle = themed("fallback")();
    for (let start = 0, end = 0; start < time.length; start = end + 1) {
      for (end = start; mode[end] <= MODE_THERMOSTAT; ) end++;
      if (end > start) chart.ctx.fillRect(x(start), top, x(end) - x(start), height);
    }
    chart.ctx.restore();
  }
}
