// A circuit's rooms, and which of them sets its supply temperature.

/**
 * @param {Circuit} circuit
 * @param {Zone} room
 * @returns {(Node | string)[]} Whether the room sets the supply now, and for how long it has.
 */
function leadCell({ status }, { zone_id }) {
  const hours = status.leading_zones.find((leader) => leader.zone_id === zone_id)?.hours;
  const inAll = hours === undefined ? "" : `led for ${hoursText(hours)}`;
  const leadsNow = status.last_step?.answer.leading_zone_id === zone_id;
  return leadsNow ? [`${inAll} `, badge("leads now")] : [inAll];
}

/**
 * @param {Circuit} circuit
 * @param {Zone} room
 * @returns {RowContent}
 */
function roomRow(circuit, room) {
  const cells = {
    name: nameCell(room),
    condition: [conditionElement(room)],
    temperature: [zoneTemperatureText(room)],
    band: bandCell(room),
    valve: [valveText(room)],
    lead: leadCell(circuit, room),
  };
  return { id: room.zone_id, cells, className: isSilent(room) ? "stale" : "" };
}

/**
 * @param {Circuit} circuit
 * @param {Zone[]} rooms
 * @returns {(Node | string)[]}
 */
function presentLeaderSentence(circuit, rooms) {
  const answer = circuit.status.last_step?.answer;
  if (!answer) return ["This circuit has had no step yet."];

  const when = isSilent(circuit) ? "At its last step: " : "";
  const leader = rooms.find((room) => room.zone_id === answer.leading_zone_id);
  const sets = answer.shadow ? "would set" : "sets";
  if (!leader) return [when, `No room ${sets} the supply temperature now.`];
  return [when, linkTo(leader), ` needs the hottest water now, and so ${sets} the supply temperature.`];
}

/**
 * @param {Circuit} circuit
 * @param {Zone[]} rooms
 * @returns {(Node | string)[]}
 */
function longestLeaderSentence({ status }, rooms) {
  const [longest] = status.leading_zones;
  const leader = rooms.find((room) => room.zone_id === longest?.zone_id);
  if (!leader) return [];

  const allHours = status.leading_zones.reduce((sum, { hours }) => sum + hours, 0);
  const emitter = leader.emitter === "EMITTER_RADIATOR" ? "radiator" : "emitter";
  return [
    linkTo(leader),
    ` has needed the hottest water longest: for ${hoursText(longest.hours)} of the ${hoursText(allHours)} in which`,
    ` a room led. For a cooler supply, its ${emitter} is the one to enlarge.`,
  ];
}

class CircuitRooms {
  rows = new KeptRows(byId("rooms"), byId("rooms-title"));

  /**
   * @param {Circuit} circuit
   * @param {Zone[]} rooms
   */
  show(circuit, rooms) {
    setText(byId("rooms-title"), countText(rooms.length, "room"));
    setChildren(byId("present-leader"), ...presentLeaderSentence(circuit, rooms));
    setChildren(byId("longest-leader"), ...longestLeaderSentence(circuit, rooms));
    this.rows.show(rooms.map((room) => roomRow(circuit, room)));
  }
}
