// The list of zones. The service searches, filters and orders it, so the page holds only the rows that it shows.

const ZONES_PER_PAGE = 50;

/** The gauge shows this much on either side of the band. */
const GAUGE_REACH_K = 3;

/** The share of the gauge that each of those sides takes. The style sheet draws the band between them. */
const GAUGE_SIDE_SHARE = 0.3;

/** Each filter has the name of its count in the service's answer. */
const FILTERS = [
  { name: "all", label: "All", value: "" },
  { name: "attention", label: "Need attention", value: "ZONE_FILTER_ATTENTION" },
  { name: "alarm", label: "Alarm", value: "ZONE_FILTER_ALARM" },
  { name: "silent", label: "Silent", value: "ZONE_FILTER_SILENT" },
  { name: "cold", label: "Cold", value: "ZONE_FILTER_COLD" },
  { name: "overridden", label: "Overridden", value: "ZONE_FILTER_OVERRIDDEN" },
];

/** The columns, each of which is an order. */
const ORDERS = [
  { name: "name", heading: "Zone", label: "By name", value: "ZONE_ORDER_NAME" },
  { name: "condition", heading: "Condition", label: "Worst first", value: "ZONE_ORDER_CONDITION" },
  { name: "temperature", heading: "Temperature", label: "Coldest first", value: "ZONE_ORDER_TEMPERATURE" },
  { name: "band", heading: "Band", label: "Furthest below its band", value: "ZONE_ORDER_MARGIN" },
  { name: "mode", heading: "Mode", label: "By mode", value: "ZONE_ORDER_MODE" },
  { name: "age", heading: "Last step", label: "Longest silent", value: "ZONE_ORDER_LAST_STEP" },
];
const WORST_FIRST = ORDERS[1];

/**
 * @param {number} count
 * @returns {string}
 */
function zonesText(count) {
  return count === 1 ? "1 zone" : `${numberText(count, 0)} zones`;
}

/**
 * @param {number} count
 * @returns {string}
 */
function attentionText(count) {
  return count > 1 ? `${numberText(count, 0)} need attention` : `${count || "none"} needs attention`;
}

/**
 * @param {number} zoneC
 * @param {number} lowerC
 * @param {number} upperC
 * @returns {number} Where the temperature lies on the gauge, from 0 to 1.
 */
function gaugeShare(zoneC, lowerC, upperC) {
  const outside = (/** @type {number} */ kelvin) => GAUGE_SIDE_SHARE * Math.min(1, kelvin / GAUGE_REACH_K);
  if (zoneC <= lowerC) return GAUGE_SIDE_SHARE - outside(lowerC - zoneC);
  if (zoneC >= upperC) return 1 - GAUGE_SIDE_SHARE + outside(zoneC - upperC);
  return GAUGE_SIDE_SHARE + ((1 - 2 * GAUGE_SIDE_SHARE) * (zoneC - lowerC)) / (upperC - lowerC);
}

/**
 * @param {Zone} zone
 * @returns {(Node | string)[]}
 */
function bandCell(zone) {
  const step = zone.status.last_step;
  const zoneC = believedZoneC(zone);
  if (!step || zoneC === undefined) return [bandText(zone)];

  const mark = element("i", {});
  mark.style.left = `${100 * gaugeShare(zoneC, step.lower_limit_c, zone.max_zone_temperature_c)}%`;
  return [element("span", { className: "gauge", ariaHidden: "true" }, mark), bandText(zone)];
}

class Overview {
  /** The token of each page up to the one shown. */
  pageTokens = [""];
  nextPageToken = "";

  /** @type {Map<string, HTMLTableRowElement>} */
  rows = new Map();

  /**
   * The last list that came. It stays in view while the service does not answer.
   * @type {{zones: Zone[], serviceZoneCount: number | null} | null} The count is null under a search or a filter.
   */
  listed = null;

  /** @param {() => void} onChange Called when another list is wanted. */
  constructor(onChange) {
    // The query lives in the address, so that it can be bookmarked.
    const address = new URLSearchParams(location.search);
    this.onChange = onChange;
    this.filter = FILTERS.find((filter) => filter.name === address.get("show")) ?? FILTERS[0];
    this.order = ORDERS.find((order) => order.name === address.get("order")) ?? WORST_FIRST;
    this.reverse = address.has("reverse");
    this.search = inputById("search");
    this.search.value = address.get("search") ?? "";
    this.search.oninput = () => this.startAgain();
    this.filterButtons = FILTERS.map((filter) => this.filterButton(filter));
    this.headings = ORDERS.map((order) => this.heading(order));
    this.orderChoice = /** @type {HTMLSelectElement} */ (byId("order"));

    byId("filters").append(...this.filterButtons);
    byId("headings").append(...this.headings);
    this.orderChoice.append(...ORDERS.map((order) => new Option(order.label)));
    this.orderChoice.onchange = () => this.orderBy(ORDERS[this.orderChoice.selectedIndex], { reverse: false });
    byId("next").onclick = () => this.turnPage([...this.pageTokens, this.nextPageToken]);
    byId("previous").onclick = () => this.turnPage(this.pageTokens.slice(0, -1));
  }

  get query() {
    return {
      search: this.search.value,
      filter: this.filter.value,
      order: this.order.value,
      reverse: this.reverse,
      page_size: ZONES_PER_PAGE,
      page_token: this.pageTokens.at(-1) ?? "",
    };
  }

  get isNarrowed() {
    return this.search.value !== "" || this.filter !== FILTERS[0];
  }

  /** @returns {string} The id of the service's zone if it has just one, and else "". */
  get onlyZoneId() {
    return this.listed?.serviceZoneCount === 1 ? (this.listed.zones[0]?.zone_id ?? "") : "";
  }

  /** @returns {Promise<ZonePage>} */
  async refresh() {
    const asked = JSON.stringify(this.query);
    const page = await listZones(this.query);
    if (asked !== JSON.stringify(this.query)) return this.refresh();

    // The zones of a later page may all have left the filter.
    if (page.zones.length === 0 && this.pageTokens.length > 1) {
      this.pageTokens.pop();
      return this.refresh();
    }

    this.nextPageToken = page.next_page_token;
    this.listed = { zones: page.zones, serviceZoneCount: this.isNarrowed ? null : page.total_size };
    this.showVerdict(page.counts);
    this.showQuery(page.counts);
    this.showRows(page.zones);
    this.showAges();
    this.showRange(page);
    return page;
  }

  showAges() {
    for (const zone of this.listed?.zones ?? []) {
      const age = this.rows.get(zone.zone_id)?.querySelector(".age");
      if (age) setText(age, zone.status.fault ? "" : ageText(zone));
    }
  }

  /**
   * Puts the keyboard on a zone's row, or else at the top.
   * @param {string} id
   */
  focus(id) {
    (this.rows.get(id)?.querySelector("a") ?? byId("verdict")).focus();
  }

  /** @param {typeof FILTERS[0]} filter */
  filterButton(filter) {
    const onclick = () => {
      this.filter = filter;
      this.startAgain();
    };
    return element("button", { type: "button", id: `show-${filter.name}`, onclick });
  }

  /** @param {typeof ORDERS[0]} order */
  heading(order) {
    const onclick = () => this.orderBy(order, { reverse: order === this.order && !this.reverse });
    const button = element("button", { type: "button", id: `by-${order.name}`, onclick }, order.heading);
    return element("th", { scope: "col", className: order.name }, button);
  }

  /**
   * @param {typeof ORDERS[0]} order
   * @param {{reverse: boolean}} direction
   */
  orderBy(order, { reverse }) {
    this.order = order;
    this.reverse = reverse;
    this.startAgain();
  }

  startAgain() {
    const query = {
      search: this.search.value,
      show: this.filter === FILTERS[0] ? "" : this.filter.name,
      order: this.order === WORST_FIRST ? "" : this.order.name,
      reverse: this.reverse ? "yes" : "",
    };
    history.replaceState(null, "", new URL(urlOf("", query)).search || location.pathname);
    this.pageTokens = [""];
    this.onChange();
  }

  /** @param {string[]} pageTokens */
  turnPage(pageTokens) {
    // A second click may come before the page has turned.
    this.pageTokens = [...new Set(["", ...pageTokens])];
    byId("verdict").focus();
    this.onChange();
  }

  /** @param {Record<string, number>} counts */
  showVerdict({ all, attention, unread }) {
    const among = this.search.value ? `${zonesText(all)} found` : zonesText(all);
    const caveat = unread > 0 ? ` so far, with ${numberText(unread, 0)} still being read` : "";
    setText(byId("verdict"), `${among}: ${attentionText(attention)}${caveat}`);
  }

  /** @param {Record<string, number>} counts */
  showQuery(counts) {
    FILTERS.forEach((filter, i) => {
      setText(this.filterButtons[i], `${filter.label} ${numberText(counts[filter.name], 0)}`);
      this.filterButtons[i].ariaPressed = String(filter === this.filter);
    });

    const direction = this.reverse ? "descending" : "ascending";
    ORDERS.forEach((order, i) => (this.headings[i].ariaSort = order === this.order ? direction : null));
    this.orderChoice.selectedIndex = ORDERS.indexOf(this.order);
  }

  /**
   * A zone keeps its row, so that the keyboard stays on that zone when the order changes.
   * @param {Zone[]} zones
   */
  showRows(zones) {
    const body = byId("zones");
    const focused = /** @type {HTMLElement | null} */ (document.activeElement);
    this.rows = new Map(zones.map((zone) => [zone.zone_id, this.rowOf(zone)]));

    const rows = [...this.rows.values()];
    const isUnchanged = rows.length === body.children.length && rows.every((row, i) => row === body.children[i]);
    if (isUnchanged) return;

    const hadFocus = body.contains(focused);
    body.replaceChildren(...rows);
    if (hadFocus) (body.contains(focused) ? focused : byId("verdict"))?.focus({ preventScroll: true });
  }

  /**
   * @param {Zone} zone
   * @returns {HTMLTableRowElement}
   */
  rowOf(zone) {
    const row = this.rows.get(zone.zone_id) ?? this.emptyRow(zone.zone_id);
    const [name, condition, temperature, band, mode] = row.cells;
    const zoneC = believedZoneC(zone);
    setText(name.children[0], nameOf(zone));
    setText(name.children[1], nameOf(zone) === zone.zone_id ? "" : zone.zone_id);
    condition.replaceChildren(conditionElement(zone));
    setText(temperature, zoneC === undefined ? "–" : `${numberText(zoneC, 1)} °C`);
    band.replaceChildren(...bandCell(zone));
    setText(mode, modeText(zone));
    row.classList.toggle("stale", isSilent(zone));
    return row;
  }

  /**
   * @param {string} id
   * @returns {HTMLTableRowElement}
   */
  emptyRow(id) {
    const link = element("a", { href: `#${id}` });
    const name = element("th", { scope: "row", className: "name" }, link, element("span", { className: "hint" }));
    const cells = ORDERS.slice(1).map((order) => element("td", { className: order.name }));
    return element("tr", {}, name, ...cells);
  }

  /** @param {ZonePage} page */
  showRange({ zones, total_size }) {
    const pageNumber = this.pageTokens.length;
    const isAll = pageNumber === 1 && !this.nextPageToken;
    const range = isAll ? zonesText(total_size) : `Page ${pageNumber}: ${zones.length} of ${zonesText(total_size)}`;
    setText(byId("range"), total_size === 0 ? "No zone matches." : range);
    byId("next").hidden = !this.nextPageToken;
    byId("previous").hidden = pageNumber === 1;
  }
}
