// All circuits, as they were last read. A zone's name for its circuit, its shadow mode and its silence come from here.

const CIRCUITS_PER_CALL = 1000;

/** The more circuits there are, the longer the pause between two readings. Up to 50 are read at every poll. */
const PAUSE_MILLISECONDS_PER_CIRCUIT = 30;

class CircuitDirectory {
  /** @type {Map<string, Circuit>} */
  circuits = new Map();
  dueMilliseconds = 0;
  silentZoneCount = 0;

  /** @returns {Circuit[]} */
  get all() {
    return [...this.circuits.values()];
  }

  /**
   * Reads them again when that is due, and at once when zones have gone silent or come back.
   * @param {Record<string, number>} counts Of the zones.
   */
  async follow(counts) {
    if (counts.silent === this.silentZoneCount && Date.now() < this.dueMilliseconds) return;

    const circuits = await listAllCircuits();
    this.circuits = new Map(circuits.map((circuit) => [circuit.circuit_id, circuit]));
    this.silentZoneCount = counts.silent;
    this.dueMilliseconds = Date.now() + circuits.length * PAUSE_MILLISECONDS_PER_CIRCUIT;
  }

  /** @param {Circuit} circuit One that has just been read by itself. */
  remember(circuit) {
    this.circuits.set(circuit.circuit_id, circuit);
  }
}

const circuitDirectory = new CircuitDirectory();

/** @returns {Promise<Circuit[]>} */
async function listAllCircuits() {
  const circuits = [];
  let page_token = "";
  do {
    const page = await getJson("v1/circuits", { page_size: CIRCUITS_PER_CALL, page_token });
    circuits.push(...page.circuits);
    page_token = page.next_page_token;
  } while (page_token);
  return circuits;
}

/**
 * @param {Zone} zone
 * @returns {Circuit | undefined}
 */
function circuitOf({ status }) {
  return circuitDirectory.circuits.get(status.circuit_id);
}

/**
 * @param {Zone} zone
 * @returns {boolean} A zone in a circuit has the circuit's mode.
 */
function isInShadow(zone) {
  if (!zone.status.circuit_id) return zone.shadow ?? false;
  return circuitOf(zone)?.shadow ?? gaveAdvice(zone);
}

/**
 * @param {Zone} zone
 * @returns {boolean} Whether its silence is its circuit's, which is one alarm for all the rooms.
 */
function isSilentWithCircuit(zone) {
  const circuit = circuitOf(zone);
  return circuit !== undefined && isSilent(circuit) && isSilent(zone);
}

/**
 * @param {Zone} zone
 * @returns {Alarm[]} Its alarms, but for one that its circuit raises.
 */
function ownAlarms(zone) {
  const { alarms } = zone.status;
  return isSilentWithCircuit(zone) ? alarms.filter((alarm) => !isSilence(alarm)) : alarms;
}

/**
 * The service counts each room of a silent circuit as needing attention. The page counts the circuit, once.
 * @param {Record<string, number>} counts Of all zones, without a search.
 * @returns {{silentCircuits: number, otherZones: number}}
 */
function countAttention(counts) {
  const silent = circuitDirectory.all.filter(isSilent);
  const theirRooms = silent.flatMap((circuit) => circuit.zone_ids);
  return { silentCircuits: silent.length, otherZones: Math.max(0, counts.attention - theirRooms.length) };
}
