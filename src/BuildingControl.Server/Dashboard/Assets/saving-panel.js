// Asks for the saving of a zone or a circuit. The answer may take seconds, so the page's polls do not wait for it.

/**
 * @typedef {object} SavingSubject
 * @property {"zone" | "room" | "circuit"} kind A room is a zone in a circuit.
 * @property {string} path
 * @property {Status | CircuitStatus} status
 * @property {Zone} zone The one whose time zone counts.
 * @property {boolean} hasHeatPump
 * @property {boolean} endsInShadow Whether its history does, so that it has a potential in the place of a saving.
 * @property {boolean} [isTrusted] A zone's estimate comes and goes with the trust in its model.
 */

/** A potential or a whole circuit takes the service seconds to replay, so it is asked for again at most this often. */
const COSTLY_SAVING_REFRESH_MILLISECONDS = 10 * MINUTE * MILLISECONDS_PER_SECOND;

const SAVING_RETRY_MILLISECONDS = MINUTE * MILLISECONDS_PER_SECOND;
const SAVING_TIMEOUT_MILLISECONDS = 2 * MINUTE * MILLISECONDS_PER_SECOND;

/** @type {[label: string, seconds: number][]} */
const SAVING_SPANS = [
  ["the last 30 days", 30 * DAY],
  ["the last 7 days", 7 * DAY],
  ["all the history", Infinity],
];

/**
 * @param {Zone} zone
 * @returns {SavingSubject}
 */
function savingOfZone(zone) {
  const { status } = zone;
  return {
    kind: status.circuit_id ? "room" : "zone",
    path: zonePath(zone.zone_id),
    status,
    zone,
    hasHeatPump: (circuitOf(zone) ?? zone).heat_pump !== undefined,
    endsInShadow: status.last_step ? gaveAdvice(zone) : isInShadow(zone),
    isTrusted: status.accuracy?.trusted,
  };
}

/**
 * @param {Circuit} circuit
 * @param {Zone} room
 * @returns {SavingSubject}
 */
function savingOfCircuit(circuit, room) {
  return {
    kind: "circuit",
    path: circuitPath(circuit.circuit_id),
    status: circuit.status,
    zone: room,
    hasHeatPump: circuit.heat_pump !== undefined,
    endsInShadow: circuit.status.last_step ? gaveAdvice(circuit) : circuit.shadow,
  };
}

/**
 * @param {SavingSubject} subject
 * @returns {number}
 */
function savingRefreshMilliseconds({ kind, endsInShadow }) {
  return kind === "circuit" || endsInShadow ? COSTLY_SAVING_REFRESH_MILLISECONDS : PAST_REFRESH_MILLISECONDS;
}

class SavingPanel {
  /**
   * What is to be shown. Another key is asked for at once, and the same again after more steps, once it is due.
   * @type {{key: string, stepCount: string, dueMilliseconds: number} | null}
   */
  question = null;

  /** The service does not stop a replay that it has begun, so only one is asked for at a time. */
  isAsking = false;

  /**
   * @param {string} id That of the element for the result. The panel's other parts have ids that start with it.
   * @param {() => void} onChange Called when another estimate is to be asked for.
   */
  constructor(id, onChange) {
    this.onChange = onChange;
    this.result = byId(id);
    this.title = byId(`${id}-title`);
    this.progress = byId(`${id}-progress`);
    this.span = /** @type {HTMLSelectElement} */ (byId(`${id}-span`));
    this.span.append(...SAVING_SPANS.map(([label]) => new Option(label)));
    this.span.onchange = () => {
      this.clear();
      onChange();
    };
  }

  clear() {
    this.question = null;
    this.result.replaceChildren();
    setText(this.progress, "Working it out…");
  }

  /** @param {SavingSubject} subject */
  follow(subject) {
    const key = JSON.stringify([subject.path, subject.endsInShadow, subject.isTrusted]);
    if (key !== this.question?.key) {
      this.clear();
      this.question = { key, stepCount: "", dueMilliseconds: 0 };
      setText(this.title, subject.endsInShadow ? "Potential" : "Saving");
    }

    const { stepCount, dueMilliseconds } = this.question;
    const isDue = stepCount !== subject.status.step_count && Date.now() >= dueMilliseconds;
    if (isDue && !this.isAsking) this.ask(subject, this.question);
  }

  /**
   * @param {SavingSubject} subject
   * @param {NonNullable<SavingPanel["question"]>} question
   */
  async ask(subject, question) {
    this.isAsking = true;
    try {
      const saving = await this.read(subject);
      question.stepCount = subject.status.step_count;
      question.dueMilliseconds = Date.now() + savingRefreshMilliseconds(subject);
      if (question === this.question) this.show(savingElements(subject, saving));
    } catch (error) {
      question.dueMilliseconds = Date.now() + SAVING_RETRY_MILLISECONDS;
      const cause = error instanceof Refusal ? `The server says: ${error.message}` : "The server did not answer.";
      if (question === this.question) setText(this.progress, `${cause} The page asks again in a minute.`);
    } finally {
      this.isAsking = false;
      if (question !== this.question) this.onChange();
    }
  }

  /**
   * @param {SavingSubject} subject
   * @returns {Promise<SavingEstimate>}
   */
  read({ path, status }) {
    const [, seconds] = SAVING_SPANS[this.span.selectedIndex];
    const last = status.last_step;
    const start_time = last && seconds < Infinity ? instantOf(secondsOf(last.time) - seconds) : "";
    return getJson(`${path}/saving`, { start_time }, SAVING_TIMEOUT_MILLISECONDS);
  }

  /** @param {HTMLElement[]} elements */
  show(elements) {
    setChildren(this.result, ...elements);
    setText(this.progress, "");
  }
}
