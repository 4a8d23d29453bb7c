// A table that is edited like a spreadsheet: selection, keyboard and clipboard.
//
// Beside what table.js needs, its sheet has write([{row, column, text}]), and optionally
// typing({row, column, text}), suggester(column) and pasteTable(rows).

import { joinCells, parseCells, unguard } from "./clipboard.js";
import { Entry } from "./entry.js";
import { Table } from "./table.js";

const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const FAR = 1e6;
const PAGE = 15;
const span = (a, b) => Array.from({ length: Math.abs(a - b) + 1 }, (_, at) => Math.min(a, b) + at);

export class Grid {
  here = { row: 0, column: 0 };
  #anchor = this.here;
  #entry = null;
  #tabbedFrom = null;
  #released = false;

  constructor(root, sheet, { editable, say }) {
    Object.assign(this, { root, sheet, editable, say, table: new Table(root, sheet) });
    root.addEventListener("keydown", (event) => this.#onKey(event));
    root.addEventListener("mousedown", (event) => this.#onPress(event));
    root.addEventListener("mouseover", (event) => this.#onDrag(event));
    root.addEventListener("dblclick", ({ target }) => target.closest("td")?.place && !this.#entry && this.#open(true));
    root.addEventListener("focusout", ({ target }) => document.hasFocus() && target === this.#entry?.input && this.commit(false));
    for (const type of ["copy", "cut", "paste"]) document.addEventListener(type, (event) => this.#onClipboard(event));
  }

  get rows() {
    return span(this.#anchor.row, this.here.row);
  }

  get columns() {
    return span(this.#anchor.column, this.here.column);
  }

  get #cell() {
    return this.table.cells[this.here.row]?.[this.here.column];
  }

  draw() {
    const focused = this.root.contains(document.activeElement);
    this.table.draw();
    this.here = this.#within(this.here);
    this.#anchor = this.#within(this.#anchor);
    this.#highlight();
    if (focused && !this.root.contains(document.activeElement)) this.#cell?.focus();
  }

  go(place, extend = false) {
    this.here = this.#within(place);
    if (!extend) this.#anchor = this.here;
    this.#highlight();
    this.#cell?.focus({ preventScroll: true });
    this.#cell?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  commit(refocus = true) {
    if (!this.#entry) return;
    const { text } = this.#entry;
    this.#close(refocus);
    if (text !== this.sheet.cell(this.here.row, this.here.column).text) this.#write([{ ...this.here, text }]);
  }

  #within({ row, column }) {
    const { cells } = this.table;
    const clamp = (value, count) => Math.max(0, Math.min(value, count - 1));
    return { row: clamp(row, cells.length), column: clamp(column, cells[0]?.length ?? 0) };
  }

  #highlight() {
    const [rows, columns] = [new Set(this.rows), new Set(this.columns)];
    for (const cell of this.table.cells.flat()) {
      const selected = String(rows.has(cell.place.row) && columns.has(cell.place.column));
      const tabIndex = cell === this.#cell ? 0 : -1;
      if (cell.ariaSelected !== selected || cell.tabIndex !== tabIndex) Object.assign(cell, { ariaSelected: selected, tabIndex });
    }
  }

  #write(changes) {
    if (this.editable) this.sheet.write(changes);
  }

  #fill(textOf) {
    this.#write(this.rows.flatMap((row) => this.columns.map((column) => ({ row, column, text: textOf(column) }))));
  }

  #open(keep) {
    const { row, column } = this.here;
    const { text, readOnly } = this.sheet.cell(row, column);
    if (readOnly || !this.editable) return;
    this.#entry = new Entry(this.#cell, {
      text: keep ? text : "",
      label: [this.sheet.rowLabel?.(row)[0], this.sheet.columns()[column].label].filter(Boolean).join(", "),
      suggest: this.sheet.suggester?.(column),
      accept: () => this.commit(),
      typed: (typed) => this.sheet.typing?.({ row, column, text: typed.trim() }),
    });
    this.#entry.keepsArrows = keep;
    if (keep) this.#entry.offer();
  }

  #close(refocus = true) {
    const entry = this.#entry;
    this.#entry = null;
    if (refocus) this.#cell.focus();
    entry.close();
    this.sheet.typing?.(null);
  }

  #onPress(event) {
    const place = event.target.closest("td")?.place;
    if (!place || event.target === this.#entry?.input) return;
    event.preventDefault();
    this.commit();
    this.#tabbedFrom = null;
    this.go(place, event.shiftKey);
  }

  #onDrag({ target, buttons }) {
    const place = target.closest("td")?.place;
    if (place && buttons === 1 && document.activeElement === this.#cell) this.go(place, true);
  }

  #onKey(event) {
    if (event.isComposing || !event.target.closest("td")?.place) return;
    const released = this.#released;
    this.#released = event.key === "Shift" ? released : event.key === "Escape" && !this.#entry;
    if (event.key === "Tab" && released) return;
    if (this.#entry ? this.#whileEditing(event) : this.#move(event) || this.#command(event)) event.preventDefault();
  }

  #whileEditing(event) {
    const { key } = event;
    if (key === "Escape") {
      this.#close();
      return true;
    }
    const [down, across] = ARROWS[key] ?? [];
    if (down && this.#entry.step(down)) return true;
    if (!(down || (across && !this.#entry.keepsArrows) || key === "Enter" || key === "Tab")) return false;
    this.commit();
    return this.#move(event);
  }

  #move({ key, shiftKey, ctrlKey, metaKey }) {
    const { row, column } = this.here;
    const far = ctrlKey || metaKey;
    if (key === "Tab") return this.#tab(shiftKey ? -1 : 1);
    const steps = { ...ARROWS, PageUp: [-PAGE, 0], PageDown: [PAGE, 0], Home: [far ? -1 : 0, -FAR], End: [far ? 1 : 0, FAR] };
    if (key === "Enter") this.go({ row: row + (shiftKey ? -1 : 1), column: this.#tabbedFrom ?? column });
    else if (steps[key]) {
      const [down, across] = steps[key].map((step) => (far ? step * FAR : step));
      this.go({ row: row + down, column: column + across }, shiftKey);
    } else return false;
    this.#tabbedFrom = null;
    return true;
  }

  // Past the first or the last cell, Tab leaves the grid.
  #tab(by) {
    const all = this.table.cells.flat();
    const next = all[all.indexOf(this.#cell) + by];
    if (!next) return false;
    this.#tabbedFrom = next.place.row === this.here.row ? (this.#tabbedFrom ?? this.here.column) : null;
    this.go(next.place);
    return true;
  }

  #command(event) {
    const { key } = event;
    const shortcut = (event.ctrlKey || event.metaKey) && !event.altKey && key.toLowerCase();
    if (key === "Delete" || key === "Backspace") this.#fill(() => "");
    else if (key === "F2") this.#open(true);
    else if (shortcut === "d") this.#fill((column) => this.sheet.cell(Math.max(0, this.rows[0] - (this.rows.length === 1)), column).text);
    else if (shortcut === "a") {
      this.#anchor = this.#within({ row: FAR, column: FAR });
      this.go({ row: 0, column: 0 }, true);
    } else {
      // The key itself then lands in the new input.
      if (!shortcut && (key.length === 1 || key === "Dead" || key === "Process")) this.#open(false);
      return false;
    }
    return true;
  }

  #onClipboard(event) {
    if (!this.root.contains(document.activeElement)) return;
    const pasted = event.type === "paste" && parseCells(event.clipboardData.getData("text/plain"));
    if (this.#entry && !(pasted && pasted.flat().length > 1)) return;
    event.preventDefault();
    if (this.#entry) this.#close();
    if (pasted) return this.editable && this.#paste(pasted.map((cells) => cells.map(unguard)));
    const texts = this.rows.map((row) => this.columns.map((column) => this.sheet.cell(row, column).text));
    event.clipboardData.setData("text/plain", joinCells(texts));
    if (event.type === "cut") this.#fill(() => "");
  }

  #paste(rows) {
    if (rows.flat().length === 1) return this.#fill(() => rows[0][0]);
    if (this.sheet.pasteTable?.(rows)) return;
    const [top, left] = [this.rows[0], this.columns[0]];
    const changes = rows.flatMap((cells, down) => cells.map((text, across) => ({ row: top + down, column: left + across, text })));
    const fits = ({ column }) => column < this.table.cells[0].length;
    this.#write(changes.filter(fits));
    const lost = changes.filter((change) => change.text && !fits(change)).length;
    if (lost) this.say(`${lost} of the pasted cells did not fit. Add a classification and paste again, or paste the table with its header row.`);
    this.#anchor = this.#within(changes.at(-1));
    this.go({ row: top, column: left }, true);
  }
}
