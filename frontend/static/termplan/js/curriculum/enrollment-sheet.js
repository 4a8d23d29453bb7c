// The upper grid: how many students each classification has.

import { button } from "../dom.js";
import { columnProblem, countIn, numberIn, projected, sizeOf } from "./draft.js";

const ROWS = [
  { field: "code", label: "Code" },
  { field: "name", label: "Name" },
  { field: "last_like", label: "Last-like", note: "a year ago", parse: countIn },
  { field: "projection", label: "Projection rule", note: "% of last-like", parse: numberIn, unit: "%" },
  { label: "Projected", shown: projected },
  { field: "requested", label: "Requested", note: "the students you expect", parse: countIn },
  { label: "Current", note: "real students", shown: (column) => column.current || null },
  { label: "In double majors", shown: (column) => column.combined || null },
  { label: "Planned for", shown: sizeOf, className: "total" },
];

export class EnrollmentSheet {
  constructor(store, { editable, removeColumn, preview }) {
    Object.assign(this, { store, editable, removeColumn, preview });
  }

  rowCount = () => (this.store.draft.classifications.length ? ROWS.length : 0);
  rowLabel = (row) => [ROWS[row].label, ROWS[row].note];
  placeOf = ({ field, at }) => ({ row: ROWS.findIndex((row) => row.field === field), column: at });

  columns() {
    return this.store.draft.classifications.map(({ code }, at) => {
      const label = `Remove classification ${code}`;
      const control = () => this.editable && button("×", () => this.removeColumn(at), { className: "plain remove", ariaLabel: label, title: label });
      return { label: code, className: "amount", control };
    });
  }

  cell(row, at) {
    const { draft } = this.store;
    const { field, shown, unit = "", className } = ROWS[row];
    const column = draft.classifications[at];
    if (shown) return { text: String(shown(column) ?? ""), readOnly: true, className };
    const value = column[field];
    return {
      text: typeof value === "number" ? value + unit : (value ?? ""),
      placeholder: unit && column.last_like ? "100%" : "",
      problem: columnProblem(draft, column, field),
    };
  }

  write(changes) {
    this.store.edit((draft) => changes.forEach((change) => apply(draft, change)));
  }

  typing(change) {
    this.preview(change && ((draft) => apply(draft, change)));
  }
}

function apply(draft, { row, column, text }) {
  const { field, parse } = ROWS[row] ?? {};
  if (!field) return;
  const value = parse && (text ? parse(text) : null);
  draft.classifications[column][field] = !parse || Number.isNaN(value) ? text : value;
}
