// Single figures, each in a tile with its name.

/** @typedef {{name: string, text: string | undefined}} Tile */

/**
 * @param {HTMLElement} list
 * @param {Tile[]} tiles Those without a text are left out.
 */
function fillTiles(list, tiles) {
  const known = tiles.filter((tile) => tile.text !== undefined);
  setChildren(list, ...known.map(tileElement));
}

/** @param {Tile} tile */
function tileElement({ name, text = "" }) {
  return element("div", {}, element("dt", {}, name), element("dd", {}, text));
}

/**
 * @param {Kpis} kpis
 * @returns {Tile[]} What was bought is left out where it is just the heat.
 */
function energyTiles({ heat_kwh, bought_kwh }) {
  const heat = quantityText(heat_kwh, 0, "kWh");
  const bought = quantityText(bought_kwh, 0, "kWh");
  return [
    { name: "Heat", text: heat },
    { name: "Bought", text: bought === heat ? undefined : bought },
  ];
}

/**
 * @param {Kpis} kpis
 * @param {number} stepSeconds
 * @returns {string} How much time the totals cover.
 */
function extentText(kpis, stepSeconds) {
  const steps = Number(kpis.steps);
  const count = countText(steps, "step");
  return steps > 1 ? `${count}, covering about ${durationText(steps * stepSeconds)}` : count;
}
