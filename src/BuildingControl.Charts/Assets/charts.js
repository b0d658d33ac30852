// What the live page and the reports share: themed uPlot charts, and zooming by mouse, touch and keyboard.

/** @typedef {{scale: number, deltas: string}} Packed */
/** @typedef {(number | null | undefined)[]} Column  Null is a gap; undefined is bridged. */

const HOUR = 3600;
const DAY = 24 * HOUR;

/** @param {Packed} packed @returns {(number | null)[]} */
function unpack(packed) {
  let last = 0;
  return packed.deltas.split(",").slice(0, -1).map((delta) => (delta === "" ? null : (last += Number(delta)) / packed.scale));
}

/**
 * Text always goes in as text, never as markup.
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag @param {Partial<HTMLElementTagNameMap[T]>} properties @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[T]}
 */
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** A colour of the present theme, looked up at each drawing. @param {string} name @returns {() => string} */
function themed(name) {
  return () => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/** @param {string} label @param {string} colour @param {Partial<uPlot.Series>} [more] @returns {uPlot.Series} */
function curve(label, colour, more) {
  return { label, class: colour, stroke: themed(colour), width: 1.5, pxAlign: 0, points: { show: false }, value: (_, v) => (v == null ? "–" : String(Number(v.toPrecision(4)))), ...more };
}

/** @param {Partial<uPlot.Axis>} [more] @returns {uPlot.Axis} */
function axis(more) {
  return { stroke: themed("faint"), grid: { stroke: themed("line"), width: 1 }, ticks: { show: false }, size: 46, labelSize: 18, labelFont: "12px system-ui", ...more };
}

/** @returns {uPlot.Axis} */
function timeAxis() {
  const formats = [
    [28 * DAY, "{MMM}", "\n{YYYY}", null, null, null, null, null, 1],
    [DAY, "{D} {MMM}", null, null, null, null, null, null, 1],
    [1, "{HH}:{mm}", "\n{WWW} {D} {MMM}", null, "\n{WWW} {D} {MMM}", null, null, null, 1],
  ];
  return axis({ values: formats, size: 38, space: 62 });
}

/** @param {string} timeZone A name, or an offset such as +01:00. @returns {(seconds: number) => Date} */
function clockOf(timeZone) {
  const offset = /^([+-])(\d\d):(\d\d)$/.exec(timeZone);
  const shift = offset ? Number(`${offset[1]}1`) * (Number(offset[2]) * HOUR + Number(offset[3]) * 60) : 0;
  let name = offset ? "Etc/UTC" : timeZone;
  try {
    new Intl.DateTimeFormat("en", { timeZone: name });
  } catch {
    name = "Etc/UTC";
  }
  return (seconds) => uPlot.tzDate(new Date((seconds + shift) * 1000), name);
}

/** A chart that follows its container's width and the colour scheme. @param {HTMLElement} parent @param {Omit<uPlot.Options, "width">} options @param {Column[]} data @returns {uPlot} */
function addChart(parent, options, data) {
  // The legend is HTML, so it takes its colours from the style sheet and follows the scheme by itself.
  /** @type {uPlot.Legend} */
  const legend = { markers: { width: 0, fill: (u, i) => `var(--${u.series[i].class ?? "card"})` } };
  const chart = new uPlot({ width: parent.clientWidth, legend, ...options }, /** @type {uPlot.AlignedData} */ (data), parent);
  const redraw = () => chart.redraw(false);
  const scheme = matchMedia("(prefers-color-scheme: dark)");
  const resizing = new ResizeObserver(() => requestAnimationFrame(() => {
    if (parent.clientWidth > 0 && parent.clientWidth !== chart.width) chart.setSize({ width: parent.clientWidth, height: options.height });
  }));
  resizing.observe(parent);
  scheme.addEventListener("change", redraw);
  (chart.hooks.destroy ??= []).push(() => {
    resizing.disconnect();
    scheme.removeEventListener("change", redraw);
  });
  return chart;
}

/** One span of time shared by several charts, with the controls that move it. */
class TimeView {
  /** @type {uPlot[]} */
  charts = [];
  first = 0;
  last = HOUR;
  from = 0;
  to = HOUR;
  /** Where the span buttons zoom to, if not the middle of the view. @type {number | null} */
  now = null;

  /** @param {HTMLElement} parent @param {string} timeZone */
  constructor(parent, timeZone) {
    this.clock = clockOf(timeZone);
    /** @param {string} text @param {() => void} onclick @param {string} [ariaLabel] */
    const button = (text, onclick, ariaLabel = text) => element("button", { type: "button", onclick, ariaLabel }, text);
    /** @type {[string, number][]} */
    const spans = [["All", Infinity], ["Month", 30 * DAY], ["Week", 7 * DAY], ["Day", DAY], ["Hour", HOUR]];
    const toolbar = element("div", { className: "toolbar" }, ...spans.map(([text, seconds]) => button(text, () => this.showSpan(seconds))),
      button("←", () => this.pan(-0.5), "Earlier"), button("→", () => this.pan(0.5), "Later"));
    this.area = element("div", { className: "time-charts", tabIndex: 0, role: "group", ariaLabel: "Charts. The arrow keys move, plus and minus zoom, and zero shows all." });
    this.area.addEventListener("keydown", (event) => this.press(event));
    parent.append(toolbar, this.area, element("p", { className: "hint" }, "Drag, pinch, or turn the wheel with Ctrl to zoom. With the charts in focus: ← → move, + − zoom, 0 shows all."));
  }

  /** @param {string} title @param {Omit<uPlot.Options, "width">} options @returns {uPlot} */
  add(title, options) {
    const holder = element("div", {}, element("h3", {}, title));
    this.area.append(holder);
    const chart = addChart(holder, {
      ...options,
      tzDate: this.clock,
      series: [{ label: "time", value: "{WWW} {D} {MMM} {HH}:{mm}" }, ...options.series],
      axes: [timeAxis(), ...(options.axes ?? [])],
      cursor: { sync: { key: `view ${this.area.parentElement?.dataset.chart}`, filters: { pub: (type) => type === "mousemove" || type === "mouseleave" } }, drag: { setScale: false }, bind: { dblclick: () => () => (this.showSpan(Infinity), null) } },
      hooks: { ...options.hooks, setSelect: [(u) => this.select(u)] },
    }, [[], ...options.series.map(() => [])]);
    this.listen(chart);
    this.charts.push(chart);
    return chart;
  }

  /** Takes new limits. A view that reached the end stays with it. @param {number} first @param {number} last */
  cover(first, last) {
    const [whole, atEnd, width] = [this.from <= this.first && this.to >= this.last, this.to >= this.last, this.to - this.from];
    [this.first, this.last] = [first, Math.max(last, first + HOUR)];
    if (whole) this.show(this.first, this.last);
    else if (atEnd) this.show(this.last - width, this.last);
    else this.show(this.from, this.to);
  }

  /** @param {number} from @param {number} to */
  show(from, to) {
    const width = Math.min(Math.max(to - from, HOUR), this.last - this.first);
    this.from = Math.max(this.first, Math.min((from + to - width) / 2, this.last - width));
    this.to = this.from + width;
    this.area.dataset.seconds = String(Math.round(width));
    for (const chart of this.charts) chart.setScale("x", { min: this.from, max: this.to });
  }

  /** @param {number} seconds */
  showSpan(seconds) {
    const half = Math.min(seconds, 2 * (this.last - this.first)) / 2;
    const middle = this.now !== null && this.now >= this.from && this.now <= this.to ? this.now : (this.from + this.to) / 2;
    this.show(middle - half, middle + half);
  }

  /** @param {number} share Of the view's width. */
  pan(share) {
    const seconds = share * (this.to - this.from);
    this.show(this.from + seconds, this.to + seconds);
  }

  /** @param {number} factor @param {number} [around] */
  zoom(factor, around = (this.from + this.to) / 2) {
    const allowed = Math.max(factor, HOUR / (this.to - this.from));
    this.show(around - (around - this.from) * allowed, around + (this.to - around) * allowed);
  }

  /** @param {uPlot} chart */
  select(chart) {
    const { left, width } = chart.select;
    if (width < 4) return;
    this.show(chart.posToVal(left, "x"), chart.posToVal(left + width, "x"));
    chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      ArrowLeft: () => this.pan(-0.2), ArrowRight: () => this.pan(0.2),
      "+": () => this.zoom(0.5), "=": () => this.zoom(0.5), "-": () => this.zoom(2), 0: () => this.showSpan(Infinity),
    };
    const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : actions[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  /** @param {uPlot} chart */
  listen(chart) {
    /** @param {number} clientX */
    const timeAt = (clientX) => chart.posToVal(clientX - chart.over.getBoundingClientRect().left, "x");
    chart.over.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && document.activeElement !== this.area) return;
      event.preventDefault();
      this.zoom(Math.exp(event.deltaY / 400), timeAt(event.clientX));
    }, { passive: false });

    /** @type {Map<number, number>} */
    const fingers = new Map();
    chart.over.addEventListener("pointerdown", (event) => event.pointerType === "touch" && fingers.set(event.pointerId, event.clientX));
    for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) chart.over.addEventListener(type, (event) => fingers.delete(event.pointerId));
    chart.over.addEventListener("pointermove", (event) => {
      const before = fingers.get(event.pointerId);
      if (before === undefined) return;
      fingers.set(event.pointerId, event.clientX);
      const other = [...fingers].find(([id]) => id !== event.pointerId)?.[1];
      if (other === undefined) this.pan((before - event.clientX) / chart.over.clientWidth);
      else this.zoom(Math.max(10, Math.abs(before - other)) / Math.max(10, Math.abs(event.clientX - other)), timeAt(other));
    });
  }

  destroy() {
    for (const chart of this.charts) chart.destroy();
    this.area.parentElement?.replaceChildren();
  }
}
