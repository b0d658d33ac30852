// The list of zones. The service searches, filters and orders it, so the page holds only the rows that it shows.

const ZONES_PER_PAGE = 50;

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
function attentionText(count) {
  return count > 1 ? `${numberText(count, 0)} need attention` : `${count || "none"} needs attention`;
}

/**
 * @param {Record<string, number>} counts Of all zones, without a search.
 * @returns {string}
 */
function verdictText(counts) {
  const { silentCircuits, otherZones } = countAttention(counts);
  if (silentCircuits === 0) return attentionText(otherZones);

  const silence = `${countText(silentCircuits, "circuit")} ${silentCircuits === 1 ? "is" : "are"} silent`;
  if (otherZones === 0) return silence;
  return `${silence}, and ${countText(otherZones, "other zone")} ${otherZones === 1 ? "needs" : "need"} attention`;
}

/**
 * @param {Zone} zone
 * @returns {RowContent}
 */
function zoneRow(zone) {
  const cells = {
    name: nameCell(zone),
    condition: [conditionElement(zone)],
    temperature: [zoneTemperatureText(zone)],
    band: bandCell(zone),
    mode: [modeText(zone)],
    age: [zone.status.fault ? "" : ageText(zone)],
  };
  const silence = isSilentWithCircuit(zone) ? "stale" : "stale silent";
  return { id: zone.zone_id, cells, className: isSilent(zone) ? silence : "" };
}

class Overview {
  /** The token of each page up to the one shown. */
  pageTokens = [""];
  nextPageToken = "";

  rows = new KeptRows(byId("zones"), byId("verdict"));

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
    await circuitDirectory.follow(page.counts);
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
    this.showRows();
    this.showRange(page);
    return page;
  }

  showRows() {
    this.rows.show(this.listed?.zones.map(zoneRow) ?? []);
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
  showVerdict(counts) {
    const { all, attention, unread } = counts;
    const zones = countText(all, "zone");
    const ofSearch = `${zones} found: ${attentionText(attention)}`;
    const verdict = this.search.value ? ofSearch : `${zones}: ${verdictText(counts)}`;
    const caveat = unread > 0 ? ` so far, with ${numberText(unread, 0)} still being read` : "";
    setText(byId("verdict"), `${verdict}${caveat}`);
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

  /** @param {ZonePage} page */
  showRange({ zones, total_size }) {
    const pageNumber = this.pageTokens.length;
    const isAll = pageNumber === 1 && !this.nextPageToken;
    const total = countText(total_size, "zone");
    const range = isAll ? total : `Page ${pageNumber}: ${zones.length} of ${total}`;
    setText(byId("range"), total_size === 0 ? "No zone matches." : range);
    byId("next").hidden = !this.nextPageToken;
    byId("previous").hidden = pageNumber === 1;
  }
}
