// A pane of lines that can be chosen by mouse or keyboard, and lit up.

import { byId, element, fill } from "./dom.js";

const ROW_HEIGHT = 18;
const CHUNK_ROWS = 100;
const PAGE_ROWS = 20;
const COMPACT = new Intl.NumberFormat("en", { notation: "compact" });

export class Listing {
  /** @type {HTMLElement[]} */
  rows = [];
  cursor = -1;

  /**
   * @param {string} id
   * @param {(row: number) => void} choose
   */
  constructor(id, choose) {
    this.pane = byId(id);
    this.choose = choose;
    this.pane.addEventListener("click", (event) => {
      const row = /** @type {Element} */ (event.target).closest(".row");
      if (row instanceof HTMLElement) this.pick(this.rows.indexOf(row));
    });
    this.pane.addEventListener("keydown", (event) => this.press(event));
  }

  /** @param {HTMLElement[]} rows */
  show(rows) {
    const chunks = [];
    for (let start = 0; start < rows.length; start += CHUNK_ROWS) {
      const chunk = element("div", "chunk", ...rows.slice(start, start + CHUNK_ROWS));
      chunk.style.setProperty("--rows", String(chunk.childElementCount));
      chunks.push(chunk);
    }
    this.moveCursor(-1);
    this.rows = rows;
    this.pane.style.setProperty("--digits", String(String(rows.length).length));
    fill(this.pane, chunks);
  }

  /**
   * Lights up some rows. Unless the cursor is on one, it moves to the first, which is scrolled to.
   * @param {(row: number) => boolean} isLit
   */
  light(isLit) {
    const lit = this.rows.map((_, index) => isLit(index));
    this.rows.forEach((row, index) => {
      if (lit[index] !== (row.ariaSelected === "true")) row.ariaSelected = String(lit[index]);
    });
    if (lit.includes(true) && !lit[this.cursor]) {
      this.moveCursor(lit.indexOf(true));
      this.reveal(this.cursor);
    }
    return lit.includes(true);
  }

  /** @param {number} row */
  reveal(row) {
    const { scrollTop, clientHeight } = this.pane;
    const top = row * ROW_HEIGHT;
    if (top < scrollTop || top + ROW_HEIGHT > scrollTop + clientHeight) this.pane.scrollTop = top - clientHeight / 3;
  }

  /** @param {number} row */
  scrollTo(row) {
    this.pane.scrollTop = (row - 1) * ROW_HEIGHT;
  }

  /** @param {number} row */
  pick(row) {
    this.moveCursor(row);
    this.choose(row);
  }

  /** @param {number} row */
  moveCursor(row) {
    const id = `${this.pane.id}-cursor`;
    this.rows[this.cursor]?.removeAttribute("id");
    this.rows[this.cursor]?.classList.remove("cursor");
    this.cursor = row;
    this.rows[row]?.setAttribute("id", id);
    this.rows[row]?.classList.add("cursor");
    this.pane.setAttribute("aria-activedescendant", row < 0 ? "" : id);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    /** @type {Record<string, number | undefined>} */
    const moves = { ArrowUp: -1, ArrowDown: 1, PageUp: -PAGE_ROWS, PageDown: PAGE_ROWS, Home: -1e9, End: 1e9 };
    const move = moves[event.key];
    if (move === undefined || this.rows.length === 0) return;
    event.preventDefault();
    const from = this.cursor < 0 ? Math.ceil(this.pane.scrollTop / ROW_HEIGHT) - 1 : this.cursor;
    this.pick(Math.max(0, Math.min(this.rows.length - 1, from + move)));
    this.reveal(this.cursor);
  }
}

/**
 * @param {string} margin
 * @param {(Node | string)[]} pieces
 */
export function listingRow(margin, pieces) {
  const row = element("div", "row", element("span", "margin", margin));
  for (const piece of pieces) row.append(piece);
  row.role = "option";
  return row;
}

/**
 * Puts a count before each row, on a background that deepens with it.
 * @param {HTMLElement[]} rows
 * @param {number[]} counts
 */
export function showHeat(rows, counts) {
  const most = counts.reduce((a, b) => Math.max(a, b), 1);
  rows.forEach((row, index) => {
    const count = counts[index] ?? 0;
    const cell = row.querySelector(".count") ?? row.insertBefore(element("span", "count"), row.firstChild);
    cell.textContent = count > 0 ? COMPACT.format(count) : " ";
    cell.setAttribute("style", `--share: ${Math.sqrt(count / most).toFixed(2)}`);
  });
}
