// What an answer tells a valve and a source, in words. In shadow mode it is called advice.

/**
 * @param {Zone} zone
 * @param {{water_flow_kg_per_s: number}} command
 * @returns {number}
 */
function openingPercent(zone, command) {
  return Math.round((PERCENT * command.water_flow_kg_per_s) / zone.max_water_flow_kg_per_s);
}

/**
 * @param {Zone} zone
 * @param {Setpoints} setpoints
 * @returns {string}
 */
function openingText(zone, setpoints) {
  if (setpoints.water_flow_kg_per_s === 0) return "shut";
  return zone.valve === "VALVE_MODULATING" ? `${openingPercent(zone, setpoints)} % open` : "open";
}

/**
 * @param {Zone} zone
 * @returns {string} What its valve was last told, in a few words.
 */
function valveText(zone) {
  const answer = zone.status.last_step?.answer;
  const sharesWater = answer?.reason === "REASON_SHARING_WATER" && !answer.shadow;
  if (isWatched(zone)) return sharesWater ? "watched, sharing water" : "watched";
  if (!answer) return "";

  const targetC = answer.setpoints.target_temperature_c;
  const parts = [openingText(zone, answer.setpoints)];
  if (targetC !== undefined) parts.push(`target ${numberText(targetC, 1)} °C`);
  if (answer.reason === "REASON_SPARING_VALVE") parts.push("sparing moves");
  if (zone.status.manual_override) parts.push("override");
  return `${answer.shadow ? "advised: " : ""}${parts.join(", ")}`;
}

/**
 * @param {{shadow: boolean}} answer
 * @returns {string}
 */
function askedWord({ shadow }) {
  return shadow ? "advised" : "asked";
}

/**
 * @param {string} name
 * @param {{shadow: boolean}} answer
 * @returns {string} The name of a tile that shows a part of that answer.
 */
function commandName(name, { shadow }) {
  return shadow ? `${name}, advised` : name;
}

/**
 * @param {number} offsetK
 * @returns {string}
 */
function offsetText(offsetK) {
  return `${offsetK.toLocaleString("en", { maximumFractionDigits: 1, signDisplay: "exceptZero" })} K`;
}

/**
 * @param {{curve_offset_k?: number, sg_ready?: string}} setting A zone's setpoints, or a circuit's answer.
 * @param {{shadow: boolean}} answer
 * @returns {Tile[]} What a source is told that takes no temperature.
 */
function sourceSettingTiles({ curve_offset_k, sg_ready }, answer) {
  const offset = curve_offset_k === undefined ? undefined : offsetText(curve_offset_k);
  const state = sg_ready?.replace("SG_READY_", "").toLowerCase();
  return [
    { name: commandName("Curve offset", answer), text: offset },
    { name: commandName("SG-Ready", answer), text: state },
  ];
}

/**
 * @param {Zone} zone
 * @returns {Tile[]} Its last answer.
 */
function zoneCommandTiles(zone) {
  const answer = zone.status.last_step?.answer;
  if (!answer) return [];

  const { setpoints } = answer;
  const valve = isWatched(zone)
    ? { name: "Valve", text: "watched" }
    : { name: commandName("Valve", answer), text: openingText(zone, setpoints) };
  const target = quantityText(setpoints.target_temperature_c, 1, "°C");
  const head = { name: commandName("Head's target", answer), text: target };
  return [valve, head, ...sourceSettingTiles(setpoints, answer)];
}
