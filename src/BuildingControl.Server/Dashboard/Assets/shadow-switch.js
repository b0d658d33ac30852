// The button that moves a zone or a circuit between shadow mode and control, after a question.

/**
 * @typedef {object} Switchable
 * @property {string} id
 * @property {string} name
 * @property {boolean} isInShadow
 * @property {(shadow: boolean) => Promise<unknown>} save
 */

/**
 * @param {Zone} zone One that is in no circuit.
 * @returns {Switchable}
 */
function switchableZone(zone) {
  return {
    id: zone.zone_id,
    name: nameOf(zone),
    isInShadow: isInShadow(zone),
    save: (shadow) => sendJson("PATCH", zonePath(zone.zone_id), { update_mask: "shadow" }, { shadow }),
  };
}

/**
 * @param {Circuit} circuit
 * @returns {Switchable}
 */
function switchableCircuit(circuit) {
  const id = circuit.circuit_id;
  return { id, name: nameOf(circuit), isInShadow: circuit.shadow, save: (shadow) => saveCircuitShadow(id, shadow) };
}

/**
 * @param {string} id
 * @param {boolean} shadow
 */
async function saveCircuitShadow(id, shadow) {
circuitDirectory.remember(await sendJson("PUT", circuitPath(id), { update_mask: "shadow" }, { shadow }));
}

/**
 * @param {Switchable} subject
 * @returns {string}
 */
function switchQuestion({ name, isInShadow }) {
  if (isInShadow) {
    return (
      `Take control of ${name}? From its next step, the answers are commands. ` +
      "The plant must be set up to follow them, in the place of its present control."
    );
  }
  return (
    `Put ${name} into shadow mode? From its next step, the answers are only advice. ` +
    "Another control must then run the plant, and keep it from freezing."
  );
}

class ShadowSwitch {
  /** @type {Switchable | null} */
  subject = null;
  isSaving = false;

  /**
   * @param {HTMLElement} holder
   * @param {() => void} onSwitched
   */
  constructor(holder, onSwitched) {
    this.holder = holder;
    this.onSwitched = onSwitched;
    this.button = element("button", { type: "button", onclick: () => this.flip() });
    this.outcome = element("p", { className: "outcome", role: "status" });
    holder.append(this.button, this.outcome);
  }

  /** @param {Switchable | null} subject Null hides the switch. */
  follow(subject) {
    if (subject?.id !== this.subject?.id) this.say("");
    this.subject = subject;
    this.holder.hidden = subject === null;
    setText(this.button, subject?.isInShadow ? "Take control…" : "Switch to shadow mode…");
  }

  async flip() {
    const { subject } = this;
    if (this.isSaving || !subject || !confirm(switchQuestion(subject))) return;

    const shadow = !subject.isInShadow;
    this.isSaving = true;
    try {
      await subject.save(shadow);
      const mode = shadow ? "shadow mode" : "control";
      if (subject.id === this.subject?.id) this.say(`Switched to ${mode}. It holds from the next step.`);
    } catch (error) {
      if (error instanceof Refusal) this.say(`${subject.name} was not switched: ${error.message}`, "bad");
      else this.say(`The server did not answer, so ${subject.name} may not have been switched.`, "bad");
    } finally {
      this.isSaving = false;
      this.onSwitched();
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
