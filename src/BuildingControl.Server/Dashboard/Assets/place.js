// Where on the page the person is: the overview, or the zone that the address names. It needs no answer from the
// service, so going back and forth works during an outage too.

class Place {
  /** The zone that the address names. It is empty for the overview. */
  zoneId = location.hash.slice(1);

  /**
   * The place that has just been left, until the keyboard has been moved to the new one.
   * @type {string | null}
   */
  leftId = null;

  /**
   * @param {Overview} overview
   * @param {() => ZoneForms | null | undefined} getForms
   * @param {() => void} onMove
   */
  constructor(overview, getForms, onMove) {
    this.overview = overview;
    this.getForms = getForms;
    addEventListener("hashchange", () => {
      this.moveTo(location.hash.slice(1));
      onMove();
    });
    addEventListener("beforeunload", (event) => {
      if (getForms()?.unsavedZone) event.preventDefault();
    });
  }

  /**
   * A service with one zone shows it below the overview.
   * @param {string} zoneId As in the address.
   * @returns {string} The zone that is in view there, or "".
   */
  zoneInViewAt(zoneId) {
    return zoneId || this.overview.onlyZoneId;
  }

  /** @param {string} wantedId */
  moveTo(wantedId) {
    const zoneId = this.askAboutEdits(wantedId);
    if (zoneId !== wantedId) history.pushState(null, "", `#${zoneId}`);
    if (zoneId === this.zoneId) return;

    this.leftId = this.zoneId;
    this.zoneId = zoneId;
    this.show();
  }

  /**
   * @param {string} wantedId
   * @returns {string} Where to go: there, or to the zone whose edits the person wants to keep.
   */
  askAboutEdits(wantedId) {
    const forms = this.getForms();
    const unsaved = forms?.unsavedZone;
    if (!unsaved || unsaved.zone_id === this.zoneInViewAt(wantedId)) return wantedId;
    if (!confirm(`Your changes to ${nameOf(unsaved)} are not saved. Discard them and leave?`)) return unsaved.zone_id;

    forms.discardAll();
    return wantedId;
  }

  /** Shows the parts that belong here, as far as they have been read. Another zone's never stay in view. */
  show() {
    const { listed } = this.overview;
    const showsList = this.zoneId === "" && listed !== null;
    const hasNoZones = listed?.serviceZoneCount === 0;
    byId("back").hidden = this.zoneId === "";
    byId("empty").hidden = !(showsList && hasNoZones);
    byId("overview").hidden = !showsList || hasNoZones;
    byId("overview").classList.toggle("single", this.overview.onlyZoneId !== "");
    byId("zone").hidden = shown.zone?.zone_id !== this.zoneInViewAt(this.zoneId);
    this.moveKeyboard();
  }

  moveKeyboard() {
    const part = byId(this.zoneId ? "zone" : "overview");
    if (this.leftId === null || part.hidden) return;

    if (this.zoneId) byId("name").focus();
    else this.overview.focus(this.leftId);
    this.leftId = null;
  }
}
