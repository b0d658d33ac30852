// A form that changes one part of a zone, and never overwrites what someone else has set there unseen.

/**
 * @typedef {object} EditedPart
 * @property {(zone: Zone) => unknown} read What of the zone the form is about.
 * @property {(zone: Zone) => void} fill Puts that into the form.
 * @property {(zone: Zone) => string} describe The same in words.
 * @property {(zone: Zone) => Change} change What the form asks of that zone. A RangeError says why it cannot.
 * @property {(before: Zone, now: Zone) => boolean} [hasLapsed] Whether it has ended by itself in between.
 * @property {(saved: Zone, before: Zone) => string[]} [cautions] What a save does that the person may not expect.
 */

/**
 * @typedef {object} Change
 * @property {(etag: string) => Promise<Zone>} send
 * @property {(zone: Zone) => boolean} isMadeIn Whether a zone is as this change would leave it.
 */

/**
 * @param {any} stored Part of a message from the service.
 * @param {any} sent The same part of a request.
 * @returns {boolean} Whether all that was sent is stored. Fields that the request does not name do not count.
 */
function holdsSent(stored, sent) {
  if (typeof sent !== "object") return stored === sent;
  if (stored === undefined) return false;
  if (Array.isArray(sent) && stored.length !== sent.length) return false;
  return Object.keys(sent).every((key) => holdsSent(stored[key], sent[key]));
}

/**
 * @param {string} message The service's refusal.
 * @returns {string} The same with the form's own words for its fields.
 */
function inFormWords(message) {
  return message
    .replace(/zone\.(?:schedule|dates)\[(\d+)\]\.?/g, (_, index) => `period ${Number(index) + 1}: `)
    .replace(/\b(?:zone|manual_override)\.(?=\w)/g, "")
    .replaceAll("max_zone_temperature_c", "the zone's upper limit")
    .replaceAll("frost_limit_c", "the zone's frost limit")
    .replaceAll("setpoint_c", "the setpoint")
    .replaceAll("comfort_band_k", "the band");
}

class Editor {
  /**
   * The zone as it was when the form's part was last seen to be what the person started from.
   * @type {Zone | null}
   */
  base = null;
  isEdited = false;
  isSaving = false;

  /**
   * The changes sent since the form was filled. Any may have been stored though its answer was lost.
   * @type {Change[]}
   */
  attempts = [];

  /**
   * @param {string} formId
   * @param {EditedPart} part
   * @param {() => void} onSaved
   */
  constructor(formId, part, onSaved) {
    this.part = part;
    this.onSaved = onSaved;
    this.outcome = element("p", { className: "outcome", role: "status" });
    this.discardButton = element("button", { type: "button", hidden: true, onclick: () => this.discard() }, "Discard");
    this.form = /** @type {HTMLFormElement} */ (byId(formId));
    this.form.querySelector(".toolbar")?.append(this.discardButton);
    this.form.append(this.outcome);
    this.form.oninput = () => this.markEdited();

    // The second half of a double click, or a key held down, would replace what someone else has set, unread.
    this.form.onclick = (event) => {
      if (event.detail > 1 && event.target instanceof HTMLButtonElement) event.preventDefault();
    };
    this.form.onkeydown = (event) => {
      if (event.repeat && event.key === "Enter") event.preventDefault();
    };
    this.form.onsubmit = (event) => {
      event.preventDefault();
      this.submit(part.change);
    };
  }

  /**
   * Takes the zone as it is now. Edits stay, and so does the old etag if their part has changed under them.
   * @param {Zone} zone
   */
  follow(zone) {
    const isSameZone = zone.zone_id === this.base?.zone_id;
    if (isSameZone && this.isPartUnchanged(zone)) this.base = zone;
    else if (!isSameZone || !this.isEdited) this.load(zone, "");
  }

  markEdited() {
    this.isEdited = true;
    this.discardButton.hidden = false;
    this.say("Not saved yet.");
  }

  /** @param {EditedPart["change"]} changeOf */
  async submit(changeOf) {
    if (this.isSaving || !this.base) return;

    const before = this.base;
    this.isSaving = true;
    try {
      const saved = await this.send(before, changeOf);
      if (saved && before.zone_id === this.base.zone_id) this.showSaved(saved, before);
    } catch (error) {
      const isExplained = error instanceof Refusal || error instanceof RangeError;
      if (isExplained) this.say(`Not saved: ${inFormWords(error.message)}`, "bad");
      else this.say("The server did not answer, so this may not have been saved. Try again.", "bad");
    } finally {
      this.isSaving = false;
      this.onSaved();
    }
  }

  /**
   * @param {Zone} base
   * @param {EditedPart["change"]} changeOf
   * @returns {Promise<Zone | null>} Null if someone else has changed the same part.
   */
  async send(base, changeOf) {
    try {
      return await this.attempt(base, changeOf);
    } catch (error) {
      if (!isRefusal(error, HTTP_CONFLICT)) throw error;
    }

    /** @type {Zone} */
    const latest = await getJson(zonePath(base.zone_id));
    if (latest.zone_id !== this.base?.zone_id) return null;
    if (!this.isChangedByAnother(base, latest)) return this.attempt(latest, changeOf);

    this.base = latest;
    this.markEdited();
    const theirs = `Someone else has changed this meanwhile. It is now: ${this.part.describe(latest)}.`;
    this.say(`Not saved. ${theirs} Save again to replace that, or discard your change.`, "bad");
    return null;
  }

  /**
   * @param {Zone} zone
   * @param {EditedPart["change"]} changeOf
   * @returns {Promise<Zone>}
   */
  attempt(zone, changeOf) {
    const change = changeOf(zone);
    this.attempts.push(change);
    return change.send(zone.status.etag);
  }

  /**
   * The etag also changes with the zone's other parts, with the time, and with this form's own attempts.
   * @param {Zone} base
   * @param {Zone} latest
   * @returns {boolean}
   */
  isChangedByAnother(base, latest) {
    if (this.isPartUnchanged(latest)) return false;
    if (this.part.hasLapsed?.(base, latest)) return false;
    return !this.attempts.some((change) => change.isMadeIn(latest));
  }

  /**
   * @param {Zone} zone
   * @param {Zone} before
   */
  showSaved(zone, before) {
    this.load(zone, "Saved. It holds from the zone's next step.");
    const cautions = this.part.cautions?.(zone, before) ?? [];
    if (cautions.length > 0) this.say(["Saved, but note:", ...cautions].join("\n"), "bad");
  }

  discard() {
    if (this.base) this.load(this.base, "Discarded.");
    this.form.querySelector("button")?.focus();
  }

  /** @param {Zone} zone */
  isPartUnchanged(zone) {
    return this.base !== null && JSON.stringify(this.part.read(zone)) === JSON.stringify(this.part.read(this.base));
  }

  /**
   * @param {Zone} zone
   * @param {string} outcome
   */
  load(zone, outcome) {
    const hadFocus = this.form.contains(document.activeElement);
    this.base = zone;
    this.attempts = [];
    this.isEdited = false;
    this.discardButton.hidden = true;
    this.part.fill(zone);
    this.say(outcome);

    // Filling may have replaced the field that had the keyboard.
    if (hadFocus && !this.form.contains(document.activeElement)) {
      /** @type {HTMLElement | null} */ (this.form.querySelector("button.main"))?.focus();
    }
  }

  /**
   * @param {string} text
   * @param {string} [tone]
   */
  say(text, tone = "") {
    setText(this.outcome, text);
    this.outcome.className = `outcome ${tone}`;
  }
}
