// The toolbar's commands, and the form of details.

import { addColumn, blankRow, splitNames } from "./draft.js";

export function addClassification(store) {
  store.edit((draft) => {
    const taken = new Set(draft.classifications.map(({ code }) => code));
    let number = taken.size;
    while (taken.has(String(++number).padStart(2, "0")));
    addColumn(draft, String(number).padStart(2, "0"));
  });
}

export function removeClassification(store, at) {
  const { code, current, combined, last_year_students } = store.draft.classifications[at];
  const warning = `When you save, ${code} loses its double majors, its last year's enrollments and its links to real students. Remove it?`;
  if ((current || combined || last_year_students) && !confirm(warning)) return;
  store.edit((draft) => {
    draft.classifications.splice(at, 1);
    for (const row of draft.courses) row.demands.splice(at, 1);
  });
}

export const insertRow = (store, rows) => store.edit((draft) => void draft.courses.splice(rows[0], 0, blankRow(draft)));
export const removeRows = (store, rows) => store.edit((draft) => void draft.courses.splice(rows[0], rows.length));

// Returns whether enough courses were selected.
export function groupRows(store, rows, kind) {
  const chosen = rows.filter((row) => store.draft.courses[row]?.code);
  if (chosen.length < 2) return false;
  store.edit((draft) => {
    const codes = chosen.map((row) => draft.courses[row].code);
    const taken = new Set(draft.courses.flatMap((row) => row[kind]));
    let name = codes.join(kind === "one_of" ? " or " : " and ");
    for (let number = 1; name.length > 24 || name.includes("|") || taken.has(name); number++) name = `${kind === "one_of" ? "Choice" : "Set"} ${number}`;
    for (const row of chosen) draft.courses[row][kind].push(name);
  });
  return true;
}

const READERS = {
  majors: (text) => splitNames(text, ";"),
  history_weight: (text) => Number(text) / 100,
};
const WRITERS = {
  majors: (majors) => majors.join("; "),
  history_weight: (weight) => Number((100 * weight).toFixed(6)),
};

export function readDetail(store, { name, value }) {
  if (name) store.edit((draft) => void (draft[name] = READERS[name] ? READERS[name](value) : value.trim()));
}

export function showDetails(form, draft) {
  for (const input of form.elements) {
    if (input.name && input !== document.activeElement) input.value = WRITERS[input.name]?.(draft[input.name]) ?? draft[input.name] ?? "";
  }
}
