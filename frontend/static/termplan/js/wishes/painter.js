// A table painted by dragging over it or from the keyboard. What its cells mean is the caller's.

import { element } from "../dom.js";

const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], PageUp: [-6, 0], PageDown: [6, 0], Home: [0, -Infinity], End: [0, Infinity] };
const clamp = (value, count) => Math.max(0, Math.min(count - 1, value));

// `look(row, column)` gives a cell's {text, classes, label}. `paint` gets {top, bottom, left, right},
// and `wholeColumn` after a click on a heading. Without `paint` the table is only read.
export function painter({ label, rows, columns, look, paint }) {
  const cells = rows.map((_, row) => columns.map((_, column) => Object.assign(element("td", { tabIndex: -1 }), { place: [row, column] })));
  const [bottom, right] = [rows.length - 1, columns.length - 1];
  const heading = (text, scope, area) => element("th", { scope, onclick: () => paint?.(area) }, text);
  const head = columns.map((text, at) => heading(text, "col", { top: 0, bottom, left: at, right: at, wholeColumn: true }));
  const body = rows.map((text, at) => element("tr", {}, heading(text, "row", { top: at, bottom: at, left: 0, right }), ...cells[at]));
  const table = element(
    "table",
    { className: paint ? "painter live" : "painter", role: "grid", ariaLabel: label, ariaMultiSelectable: "true", ariaReadOnly: String(!paint) },
    element("thead", {}, element("tr", {}, element("td"), ...head)),
    element("tbody", {}, ...body),
  );
  let [anchor, cursor, dragging] = [[0, 0], [0, 0], false];

  const area = () => {
    const [[top, bottom], [left, right]] = [0, 1].map((axis) => [anchor[axis], cursor[axis]].sort((a, b) => a - b));
    return { top, bottom, left, right };
  };

  function select(place, extend) {
    cells[cursor[0]][cursor[1]].tabIndex = -1;
    [anchor, cursor] = [extend ? anchor : place, place];
    const { top, bottom, left, right } = area();
    const several = top < bottom || left < right;
    for (const cell of cells.flat()) {
      const [row, column] = cell.place;
      cell.ariaSelected = String(several && top <= row && row <= bottom && left <= column && column <= right);
    }
    Object.assign(cells[place[0]][place[1]], { tabIndex: 0 }).focus({ preventScroll: dragging });
  }

  function finish(options) {
    const chosen = area();
    dragging = false;
    select(cursor, false);
    if (options) paint?.({ ...chosen, ...options });
  }

  table.onpointerdown = (event) => {
    if (!paint || event.button !== 0 || !event.target.place) return;
    event.preventDefault();
    dragging = true;
    table.setPointerCapture(event.pointerId);
    select(event.target.place, event.shiftKey);
  };
  table.onpointermove = (event) => {
    const cell = dragging && document.elementFromPoint(event.clientX, event.clientY);
    if (cell?.place && table.contains(cell) && cell.place !== cursor) select(cell.place, true);
  };
  table.onpointerup = () => dragging && finish({});
  table.onpointercancel = () => dragging && finish();
  table.onkeydown = (event) => {
    const step = STEPS[event.key];
    if (step) select([clamp(cursor[0] + step[0], rows.length), clamp(cursor[1] + step[1], columns.length)], event.shiftKey);
    else if (event.key === " " || event.key === "Enter") finish({});
    else if (event.key === "Delete" || event.key === "Backspace") finish({ erase: true });
    else if (event.key === "Escape") finish();
    else return;
    event.preventDefault();
  };
  if (cells[0]?.[0]) cells[0][0].tabIndex = 0;

  function draw() {
    for (const cell of cells.flat()) {
      const { text, classes, label } = look(...cell.place);
      Object.assign(cell, { textContent: text, className: classes.filter(Boolean).join(" "), title: label, ariaLabel: label });
    }
  }
  return { table, draw };
}
