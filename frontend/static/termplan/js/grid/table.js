// Drawing a sheet. Cells are kept between drawings, so that focus and an open entry survive.
//
// A sheet has: rowCount(); rowLabel(row), optionally; columns(), each {label, note, className,
// aside, control}; and cell(row, column), which is {text, content, placeholder, aside, className,
// readOnly, problem, warning}. An aside is a read-only cell beside the column's own.

import { element } from "../dom.js";

export class Table {
  cells = [];
  #shape = "";

  constructor(root, sheet) {
    Object.assign(this, { root, sheet });
    this.head = root.createTHead();
    this.body = root.createTBody();
  }

  draw() {
    const columns = this.sheet.columns();
    const shape = JSON.stringify(columns.map((column) => Boolean(column.aside)));
    if (shape !== this.#shape) {
      this.#shape = shape;
      this.cells = [];
      this.body.replaceChildren();
    }
    const heading = JSON.stringify(columns);
    if (heading !== this.heading) this.head.replaceChildren(this.#headings(columns));
    this.heading = heading;
    const rows = this.sheet.rowCount();
    while (this.cells.length > rows) this.cells.pop()[0].parentElement.remove();
    while (this.cells.length < rows) this.#addRow(columns);
    this.cells.forEach((cells, row) => cells.forEach((cell, at) => paint(cell, this.sheet.cell(row, at), columns[at])));
  }

  #headings(columns) {
    const headings = columns.flatMap(({ label, note, className = "", aside, control }) => [
      element("th", { scope: "col", className }, label, note && element("small", {}, note), control?.()),
      aside && element("th", { scope: "col", className: "beside" }, aside),
    ]);
    return element("tr", {}, this.sheet.rowLabel && element("td"), ...headings);
  }

  #addRow(columns) {
    const row = this.cells.length;
    const line = this.body.insertRow();
    const [label, note] = this.sheet.rowLabel?.(row) ?? [];
    if (label) line.append(element("th", { scope: "row" }, label, note && element("span", { className: "aside" }, note)));
    const cells = columns.map((column, at) => {
      const cell = element("td", { role: "gridcell", tabIndex: -1, place: { row, column: at } }, element("div"));
      line.append(cell);
      if (column.aside) line.append(element("td", { className: "beside" }));
      return cell;
    });
    this.cells.push(cells);
  }
}

function paint(cell, look, column) {
  const signature = JSON.stringify([look, look.content?.map((part) => part?.outerHTML)]);
  if (signature === cell.signature) return;
  cell.signature = signature;
  const { text, content, placeholder, aside, className = "", readOnly, problem, warning } = look;
  const sign = (problem || warning) && element("span", { className: "sign", role: "img", ariaLabel: problem || warning }, problem ? "×" : "!");
  const shown = content ?? [text || element("span", { className: "placeholder" }, placeholder)];
  cell.firstChild.replaceChildren(...[sign, ...shown].filter(Boolean));
  cell.className = [column.className, className, problem ? "problem" : warning && "warned"].filter(Boolean).join(" ");
  cell.title = problem || warning || look.title || "";
  cell.ariaReadOnly = readOnly ? "true" : null;
  if (column.aside) cell.nextSibling.textContent = aside ?? "";
}
