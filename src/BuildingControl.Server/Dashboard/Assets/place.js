// Where on the page the person is: the overview, or the zone or circuit that the address names. It needs no answer from
// the service, so going back and forth works during an outage too.

/** No zone's id has a slash. */
const CIRCUIT_ADDRESS_START = "circuits/";

/**
 * @param {string} circuitId
 * @returns {string}
 */
function circuitAddress(circuitId) {
  return CIRCUIT_ADDRESS_START + circuitId;
}

/**
 * @param {string} address
 * @returns {string} The circuit that it names, or "".
 */
function circuitIdAt(address) {
  return address.startsWith(CIRCUIT_ADDRESS_START) ? address.slice(CIRCUIT_ADDRESS_START.length) : "";
}

class Place {
  /** What follows the # in the page's address. It is empty for the overview. */
  address = location.hash.slice(1);

  /**
   * The place that has just been left, until the keyboard has been moved to the new one.
   * @type {string | null}
   */
  leftAddress = null;

  /**
   * @param {{overview: Overview, circuitList: CircuitList, circuitView: CircuitView}} parts
   * @param {() => ZoneForms | null | undefined} getForms
   * @param {() => void} onMove
   */
  constructor({ overview, circuitList, circuitView }, getForms, onMove) {
    this.overview = overview;
    this.circuitList = circuitList;
    this.circuitView = circuitView;
    this.getForms = getForms;
    addEventListener("hashchange", () => {
      this.moveTo(location.hash.slice(1));
      onMove();
    });
    addEventListener("beforeunload", (event) => {
      if (getForms()?.unsavedZone) event.preventDefault();
    });
  }

  /** @returns {string} The circuit that the address names, or "". */
  get circuitId() {
    return circuitIdAt(this.address);
  }

  /**
   * A service with one zone shows it below the overview.
   * @param {string} address
   * @returns {string} The zone that is in view there, or "".
   */
  zoneInViewAt(address) {
    return circuitIdAt(address) ? "" : address || this.overview.onlyZoneId;
  }

  /** @param {string} wanted */
  moveTo(wanted) {
    const address = this.askAboutEdits(wanted);
    if (address !== wanted) history.pushState(null, "", `#${address}`);
    if (address === this.address) return;

    this.leftAddress = this.address;
    this.address = address;
    this.circuitView.forgetRooms();
    this.show();
  }

  /**
   * @param {string} wanted
   * @returns {string} Where to go: there, or to the zone whose edits the person wants to keep.
   */
  askAboutEdits(wanted) {
    const forms = this.getForms();
    const unsaved = forms?.unsavedZone;
    if (!unsaved || unsaved.zone_id === this.zoneInViewAt(wanted)) return wanted;
    if (!confirm(`Your changes to ${nameOf(unsaved)} are not saved. Discard them and leave?`)) return unsaved.zone_id;

    forms.discardAll();
    return wanted;
  }

  /** Shows the parts that belong here, as far as they have been read. Those of another place never stay in view. */
  show() {
    const { listed } = this.overview;
    const showsList = this.address === "" && listed !== null;
    const hasNoZones = listed?.serviceZoneCount === 0;
    byId("back").hidden = this.address === "";
    byId("empty").hidden = !(showsList && hasNoZones);
    byId("circuit-list").hidden = !showsList || this.circuitList.isEmpty;
    byId("overview").hidden = !showsList || hasNoZones;
    byId("overview").classList.toggle("single", this.overview.onlyZoneId !== "");
    byId("zone").hidden = shown.zone?.zone_id !== this.zoneInViewAt(this.address);
    byId("circuit").hidden = this.circuitId === "" || this.circuitId !== this.circuitView.circuitId;
    this.moveKeyboard();
  }

  /** @returns {{part: HTMLElement, takeKeyboard: (leftAddress: string) => void}} */
  get destination() {
    if (this.circuitId) return { part: byId("circuit"), takeKeyboard: () => byId("circuit-name").focus() };
    if (this.address) return { part: byId("zone"), takeKeyboard: () => byId("name").focus() };
    return { part: byId("overview"), takeKeyboard: (leftAddress) => this.focusRowOf(leftAddress) };
  }

  moveKeyboard() {
    const { part, takeKeyboard } = this.destination;
    if (this.leftAddress === null || part.hidden) return;

    takeKeyboard(this.leftAddress);
    this.leftAddress = null;
  }

  /** @param {string} address */
  focusRowOf(address) {
    const circuitId = circuitIdAt(address);
    if (circuitId && !this.circuitList.isEmpty) this.circuitList.rows.focus(circuitId);
    else this.overview.rows.focus(address);
  }
}
