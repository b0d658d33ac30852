// The overview's list of circuits, with those in trouble first.

/** More are shown only on request, so that the zones stay in reach. */
const CIRCUITS_SHOWN_AT_FIRST = 10;

const NAME_ORDER = new Intl.Collator("en", { numeric: true });

/**
 * @param {Circuit} circuit
 * @returns {boolean}
 */
function isInTrouble({ status }) {
  return status.fault !== "" || status.alarms.length > 0;
}

/**
 * @param {Circuit} first
 * @param {Circuit} second
 * @returns {number}
 */
function compareCircuits(first, second) {
  const byTrouble = Number(isInTrouble(second)) - Number(isInTrouble(first));
  return byTrouble || NAME_ORDER.compare(nameOf(first), nameOf(second));
}

/**
 * @param {Circuit} circuit
 * @returns {HTMLElement}
 */
function circuitModeBadge({ shadow }) {
  return shadow ? badge("shadow", "advice") : badge("control", "plain");
}

/**
 * @param {Circuit} circuit
 * @returns {(Node | string)[]}
 */
function circuitModeCell(circuit) {
  const { fault, alarms } = circuit.status;
  if (fault) return [badge("unreadable", "bad"), ` ${fault}`];
  if (alarms.length === 0) return [circuitModeBadge(circuit)];

  const causes = alarms.map((alarm) => words(alarm.warning));
  return [circuitModeBadge(circuit), " ", badge("alarm", "bad"), ` ${causes.join(", ")}`];
}

/**
 * @param {CircuitStep} step
 * @returns {string}
 */
function supplyText({ answer, shared }) {
  const asked = `${numberText(answer.inlet_temperature_c, 1)} °C ${askedWord(answer)}`;
  const measured = quantityText(shared.inlet_temperature_c, 1, "°C") ?? "not";
  return `${asked}, ${measured} measured`;
}

/**
 * @param {CircuitStep} step
 * @returns {string}
 */
function pumpText({ answer }) {
  const state = answer.pump_on ? "on" : "off";
  return answer.shadow ? `advised: pump ${state}` : `pump ${state}`;
}

/**
 * @param {Circuit} circuit
 * @returns {RowContent}
 */
function circuitRow(circuit) {
  const { fault, last_step } = circuit.status;
  const cells = {
    name: nameCell(circuit),
    size: [fault ? "" : countText(circuit.zone_ids.length, "room")],
    condition: circuitModeCell(circuit),
    supply: [last_step ? supplyText(last_step) : ""],
    pump: [last_step ? pumpText(last_step) : ""],
    age: [fault ? "" : ageText(circuit)],
  };
  return { id: circuit.circuit_id, cells, className: isSilent(circuit) ? "stale silent" : "" };
}

class CircuitList {
  rows = new KeptRows(byId("circuit-rows"), byId("circuits-title"));
  showsAll = false;

  constructor() {
    byId("more-circuits").onclick = () => {
      this.showsAll = !this.showsAll;
      this.show();
    };
  }

  get isEmpty() {
    return this.rows.rows.size === 0;
  }

  show() {
    const circuits = circuitDirectory.all.sort(compareCircuits);
    const inView = this.showsAll ? circuits : circuits.slice(0, CIRCUITS_SHOWN_AT_FIRST);
    setText(byId("circuits-title"), countText(circuits.length, "circuit"));
    this.rows.show(inView.map(circuitRow));

    byId("more-circuits").hidden = circuits.length <= CIRCUITS_SHOWN_AT_FIRST;
    setText(byId("more-circuits"), this.showsAll ? `Show the first ${CIRCUITS_SHOWN_AT_FIRST}` : "Show all circuits");
  }
}
