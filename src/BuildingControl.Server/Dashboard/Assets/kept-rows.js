// A table's body in which each zone or circuit keeps its row, so that the keyboard stays on it when the order changes.

/**
 * @typedef {object} RowContent
 * @property {string} id
 * @property {Record<string, (Node | string)[]>} cells By their classes. The first one heads the row.
 * @property {string} [className]
 */

class KeptRows {
  /** @type {Map<string, HTMLTableRowElement>} */
  rows = new Map();

  /**
   * @param {HTMLElement} body
   * @param {HTMLElement} heading It gets the keyboard when the row that had it goes.
   */
  constructor(body, heading) {
    this.body = body;
    this.heading = heading;
  }

  /** @param {RowContent[]} contents */
  show(contents) {
    const { body } = this;
    const focused = /** @type {HTMLElement | null} */ (document.activeElement);
    const hadFocus = body.contains(focused);
    this.rows = new Map(contents.map((content) => [content.id, this.rowOf(content)]));

    const rows = [...this.rows.values()];
    const isInOrder = rows.length === body.children.length && rows.every((row, i) => row === body.children[i]);
    if (!isInOrder) body.replaceChildren(...rows);
    if (hadFocus) (body.contains(focused) ? focused : this.heading)?.focus({ preventScroll: true });
  }

  /**
   * Puts the keyboard on a row's link, or else on the heading.
   * @param {string} id
   */
  focus(id) {
    (this.rows.get(id)?.querySelector("a") ?? this.heading).focus();
  }

  /**
   * @param {RowContent} content
   * @returns {HTMLTableRowElement}
   */
  rowOf({ id, cells, className = "" }) {
    const row = this.rows.get(id) ?? emptyRow(Object.keys(cells));
    Object.values(cells).forEach((children, i) => setChildren(row.cells[i], ...children));
    row.className = className;
    return row;
  }
}

/**
 * @param {string[]} cellClasses
 * @returns {HTMLTableRowElement}
 */
function emptyRow([first, ...others]) {
  const cells = others.map((className) => element("td", { className }));
  return element("tr", {}, element("th", { scope: "row", className: first }), ...cells);
}
