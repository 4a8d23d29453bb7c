// Combining two planners' changes to one curriculum, cell by cell.

import { DETAILS, FIGURES, GROUPS, blankColumn, isBlank } from "./draft.js";

const ROW_FIELDS = { ...GROUPS, role: "Role" };
const keyOf = (...parts) => JSON.stringify(parts);
const isEmpty = (value) => value === undefined || value === null || value.length === 0;
const same = (a, b) => (isEmpty(a) && isEmpty(b)) || JSON.stringify(a) === JSON.stringify(b);

// A column that `base` has is known by its id, so it can be renamed. A new one is known by its code.
function columnKey(column, base) {
  return base.classifications.some(({ id }) => id && id === column.id) ? column.id : `new ${column.code}`;
}

// Rows are known by their codes, which may be missing or repeated while being typed.
function rowKeys(rows) {
  return rows.map((row, at) => keyOf(row.code, rows.slice(0, at).filter(({ code }) => code === row.code).length));
}

// Every value of a draft, as {value, label, owners}; owners are the keys of its row and column.
function flatten(draft, base) {
  const facts = new Map();
  const put = (key, value, label, ...owners) => facts.set(key, { value, label, owners });
  for (const [field, label] of Object.entries(DETAILS)) put(keyOf(field), draft[field], label);
  for (const id of draft.reserved_classes) put(keyOf("reserved", id), true, "A reserved class");
  const columns = draft.classifications.map((column) => keyOf("column", columnKey(column, base)));
  draft.classifications.forEach((column, at) => {
    put(columns[at], true, `Classification ${column.code}`, columns[at]);
    for (const [field, label] of Object.entries(FIGURES)) put(keyOf(columns[at], field), column[field], `${label} of ${column.code}`, columns[at]);
  });
  const courses = draft.courses.filter((row) => !isBlank(row));
  rowKeys(courses).forEach((key, index) => {
    const row = courses[index];
    put(key, true, `Course ${row.code}`, key);
    for (const [field, label] of Object.entries(ROW_FIELDS)) put(keyOf(key, field), row[field], `${row.code}, ${label}`, key);
    row.demands.forEach((text, at) => put(keyOf(key, columns[at]), text, `${row.code} in ${draft.classifications[at].code}`, key, columns[at]));
  });
  return facts;
}

// Removing a row or a column that the other planner has changed is undone. Returns their labels.
function restoreEdited(old, removing, editing) {
  const edited = [...editing].filter(([key, { value }]) => !same(value, old.get(key)?.value));
  const kept = new Set(edited.flatMap(([, { owners }]) => owners).filter((owner) => old.has(owner) && !removing.has(owner)));
  for (const [key, fact] of old) if (!removing.has(key) && fact.owners.some((owner) => kept.has(owner))) removing.set(key, fact);
  return [...kept].map((owner) => old.get(owner).label);
}

function assemble(values, base, mine, theirs) {
  const draft = Object.fromEntries(Object.keys(DETAILS).map((field) => [field, values.get(keyOf(field))]));
  const present = (keys) => [...new Set(keys)].filter((key) => values.get(key));
  const keyed = (side) => side.classifications.map((column) => [keyOf("column", columnKey(column, base)), column]);
  const known = new Map([...keyed(mine), ...keyed(theirs)]);
  const columns = present(known.keys());
  const fieldsOf = (key, fields, blank) => Object.fromEntries(Object.keys(fields).map((field) => [field, values.get(keyOf(key, field)) ?? blank[field]]));
  draft.classifications = columns.map((key) => ({ ...known.get(key), ...fieldsOf(key, FIGURES, blankColumn("")) }));
  draft.courses = present([...rowKeys(mine.courses.filter((row) => !isBlank(row))), ...rowKeys(theirs.courses)]).map((key) => ({
    code: JSON.parse(key)[0],
    demands: columns.map((column) => values.get(keyOf(key, column)) ?? ""),
    ...fieldsOf(key, ROW_FIELDS, { one_of: [], together: [], role: "" }),
  }));
  draft.reserved_classes = [...new Set([...mine.reserved_classes, ...theirs.reserved_classes])].filter((id) => values.get(keyOf("reserved", id)));
  return structuredClone(draft);
}

// Where both changed a value, mine stands. `changes` lists theirs: {key, label, was, mine, theirs, clash}.
export function merge(base, mine, theirs) {
  const [old, ours, others] = [base, mine, theirs].map((draft) => flatten(draft, base));
  const kept = [...restoreEdited(old, ours, others), ...restoreEdited(old, others, ours)];
  const values = new Map();
  const changes = [];
  for (const key of new Set([...ours.keys(), ...others.keys()])) {
    const [was, own, other] = [old, ours, others].map((facts) => facts.get(key)?.value);
    values.set(key, same(own, was) ? other : own);
    if (same(other, was) || same(other, own)) continue;
    const { label } = ours.get(key) ?? others.get(key);
    changes.push({ key, label, was, mine: own, theirs: other, clash: !same(own, was) });
  }
  return { draft: assemble(values, base, mine, theirs), changes, kept };
}

export function withValue(draft, base, key, value) {
  const values = new Map([...flatten(draft, base)].map(([name, fact]) => [name, fact.value]));
  return assemble(values.set(key, value), base, draft, draft);
}
