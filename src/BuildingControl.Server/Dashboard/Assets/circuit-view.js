// One circuit in full: its source, its rooms, its curves, its totals and its saving.

/**
 * @typedef {object} ShownCircuit
 * @property {Circuit} circuit As it was last read.
 * @property {Zone[]} rooms They all have one time zone and one step.
 * @property {number} roomsReadMilliseconds
 */

/** While the circuit itself stays the same, its rooms are read again this often, for what people have changed. */
const ROOMS_REFRESH_MILLISECONDS = 15000;

class CircuitView {
  /** @type {ShownCircuit | null} */
  shown = null;

  /**
   * Null until the circuit has a step.
   * @type {CircuitCharts | null}
   */
  charts = null;

  /** @type {{cursor: number | null, mark: string | null, stepCount: string}} As in ShownZone. */
  drawn = { cursor: null, mark: null, stepCount: "" };

  /**
   * Null for those who may only read.
   * @type {ShadowSwitch | null}
   */
  shadowSwitch = null;

  rooms = new CircuitRooms();

  /** @param {() => void} onChange Called when something else is to be read. */
  constructor(onChange) {
    this.saving = new SavingPanel("circuit-saving", onChange);
  }

  /** @returns {string} The id of the circuit that it holds, or "". */
  get circuitId() {
    return this.shown?.circuit.circuit_id ?? "";
  }

  /** @param {() => void} onSwitched */
  allowChanges(onSwitched) {
    this.shadowSwitch = new ShadowSwitch(byId("circuit-switch"), onSwitched);
  }

  /** Makes the next reading include the rooms. */
  forgetRooms() {
    if (this.shown) this.shown.roomsReadMilliseconds = 0;
  }

  /**
   * @param {string} id
   * @returns {Promise<ShownCircuit>} A circuit that has been deleted leaves the page.
   */
  async read(id) {
    try {
      /** @type {Circuit} */
      const circuit = await getJson(circuitPath(id));
      circuitDirectory.remember(circuit);
      if (this.shown && isUpToDate(this.shown, circuit)) return this.shown;

      const { zones } = await getJson(`page/circuits/${circuit.circuit_id}/rooms`);
      return { circuit, rooms: zones, roomsReadMilliseconds: Date.now() };
    } catch (error) {
      if (isRefusal(error, HTTP_NOT_FOUND)) this.shown = null;
      throw error;
    }
  }

  /**
   * Shows what the circuit and its rooms say themselves. Another circuit's past goes at once.
   * @param {ShownCircuit} latest
   */
  showNow(latest) {
    const { circuit, rooms } = latest;
    const keepsPast = circuit.circuit_id === this.circuitId && rooms[0].time_zone === this.shown?.rooms[0].time_zone;
    if (!keepsPast) this.dropPast();
    this.shown = latest;

    setText(byId("circuit-name"), nameOf(circuit));
    showAlarmBanner(byId("circuit-alarms"), circuit.status.alarms, rooms[0]);
    byId("circuit-shadow").hidden = !circuit.shadow;
    this.shadowSwitch?.follow(switchableCircuit(circuit));
    this.showFacts();
    showSource(circuit);
    this.rooms.show(circuit, rooms);
  }

  showFacts() {
    if (!this.shown) return;

    const { circuit, rooms } = this.shown;
    const facts = `Circuit ${circuit.circuit_id}, ${circuit.shadow ? "in shadow mode" : "under control"}.`;
    setText(byId("circuit-facts"), `${facts} ${lastStepText(circuit, rooms[0])}`);
  }

  /**
   * Brings the totals, the curves and the saving up to the last step.
   * @param {ShownCircuit} latest
   */
  async showPast({ circuit, rooms }) {
    const stepCount = circuit.status.step_count;
    if (stepCount !== this.drawn.stepCount) {
      const id = circuit.circuit_id;
      const [kpis, steps] = await Promise.all([getJson(`${circuitPath(id)}/kpis`), this.readNewSteps(id)]);
      showCircuitTotals(circuit, kpis, rooms[0].step_seconds);
      if (this.charts || unpack(steps.series.time).length > 0) this.showCharts(rooms[0], steps.series);
      this.drawn = { cursor: steps.cursor, mark: steps.mark, stepCount };
    }

    this.saving.follow(savingOfCircuit(circuit, rooms[0]));
  }

  /**
   * @param {string} id
   * @returns {Promise<NewSteps>} A circuit that has been created again starts over.
   */
  async readNewSteps(id) {
    /** @type {NewSteps} */
    const steps = await getJson(`page/circuits/${id}`, { after: this.drawn.cursor ?? "" });
    if (steps.follows_mark === this.drawn.mark) return steps;

    this.dropPast();
    return getJson(`page/circuits/${id}`);
  }

  /**
   * @param {Zone} room
   * @param {Record<string, Packed>} newSteps
   */
  showCharts(room, newSteps) {
    const isNew = this.charts === null;
    byId("circuit-curves").hidden = false;
    this.charts ??= new CircuitCharts(byId("circuit-charts"), room.time_zone, room.step_seconds);
    this.charts.append(newSteps);
    this.charts.draw();
    if (isNew) this.charts.view.showSpan(FIRST_VIEW_SECONDS);
  }

  dropPast() {
    this.charts?.view.destroy();
    this.charts = null;
    this.drawn = { cursor: null, mark: null, stepCount: "" };
    this.saving.clear();
    byId("circuit-curves").hidden = true;
    byId("circuit-totals").hidden = true;
  }
}

/**
 * @param {ShownCircuit} shownCircuit
 * @param {Circuit} latest
 * @returns {boolean}
 */
function isUpToDate({ circuit, roomsReadMilliseconds }, latest) {
  const areRoomsRecent = Date.now() - roomsReadMilliseconds < ROOMS_REFRESH_MILLISECONDS;
  return areRoomsRecent && JSON.stringify(circuit) === JSON.stringify(latest);
}
