// The main grid: courses down, classifications across.

import { element } from "../dom.js";
import { GROUPS, ROLES, addColumn, blankRow, demandFrom, demandIn, isDemand, percentText, rowProblem, sizeOf, splitNames } from "./draft.js";

const COLOURS = 8;
const HEADERS = { "one of": "one_of", together: "together", "taken together": "together", role: "role" };
const unpadded = (code) => code.toLowerCase().replace(/^0+(?=\d)/, "");

const fieldsOf = (draft) => [
  { field: "code" },
  ...draft.classifications.map((_, at) => ({ field: "demands", at })),
  ...[...Object.keys(GROUPS), "role"].map((field) => ({ field })),
];

export class CourseSheet {
  showsLastYear = true;
  review = { warnings: [], courses: [] };

  constructor(store, { editable, searchCourses, preview }) {
    Object.assign(this, { store, editable, searchCourses, preview });
    const demands = store.draft.courses.flatMap((row) => row.demands).filter(Boolean);
    this.unit = demands.filter((text) => !text.endsWith("%")).length > demands.length / 2 ? "heads" : "percent";
  }

  rowCount = () => this.store.draft.courses.length + this.editable;

  placeOf({ row, field, at }) {
    return { row, column: fieldsOf(this.store.draft).findIndex((one) => one.field === field && one.at === at) };
  }

  columns() {
    const { draft } = this.store;
    const groups = draft.courses.flatMap((row) => Object.keys(GROUPS).flatMap((kind) => row[kind].map((name) => kind + name)));
    this.groups = [...new Set(groups)];
    return [
      { label: "Course", className: "course" },
      ...draft.classifications.map((column) => ({
        label: column.code,
        note: `${sizeOf(column)} students`,
        className: "amount",
        aside: this.showsLastYear && column.last_year_students ? "Last year" : "",
      })),
      ...Object.values(GROUPS).map((label) => ({ label, className: "groups" })),
      { label: "Role", className: "role" },
    ];
  }

  cell(index, column) {
    const { draft } = this.store;
    const row = draft.courses[index] ?? blankRow(draft);
    const { field, at } = fieldsOf(draft)[column];
    const shared = { problem: rowProblem(draft, row, field, at), warning: this.#warning(row, field, at) };
    if (field === "demands") return { ...shared, ...this.#demand(row, draft.classifications[at], row.demands[at]) };
    if (field === "role") return { ...shared, text: row.role, placeholder: row.code && usualRole(draft, row) };
    if (field in GROUPS) return { ...shared, text: row[field].join(" | "), content: row[field].map((name) => this.#label(field, name)) };
    if (!row.code) return { ...shared, text: "", placeholder: index === draft.courses.length ? "Add a course: type its code or title" : "" };
    const title = this.review.courses.find(({ code }) => code === row.code)?.name;
    return { ...shared, text: row.code, title, content: [element("b", {}, row.code), title && element("span", { className: "aside" }, title)] };
  }

  write(changes) {
    this.store.edit((draft) => changes.forEach((change) => this.#apply(draft, change)));
  }

  typing(change) {
    // Half a course code would only be reported as not offered.
    this.preview(change?.column ? (draft) => this.#apply(draft, change) : null);
  }

  suggester(column) {
    const { draft } = this.store;
    const { field } = fieldsOf(draft)[column];
    if (field === "code") return this.searchCourses;
    if (field === "demands") return null;
    const names = field === "role" ? ROLES : [...new Set(draft.courses.flatMap((row) => row[field]))];
    return (text) => {
      const before = text.split("|").map((name) => name.trim());
      const last = before.pop().toLowerCase();
      const fitting = names.filter((name) => name.toLowerCase().startsWith(last) && !before.includes(name));
      return fitting.map((name) => ({ value: [...before, name].join(" | ") }));
    };
  }

  // A table with a header goes by its column names and course codes, wherever it is pasted.
  pasteTable([header, ...rows]) {
    const names = header.map((name) => name.toLowerCase().replaceAll("_", " "));
    const codeAt = names.indexOf("course");
    if (codeAt < 0 || !rows.length || names.includes("demand")) return false;
    this.ignored = [];
    this.store.edit((draft) => {
      const fields = header.map((name, at) => (at === codeAt ? null : this.#fieldFor(draft, name, HEADERS[names[at]], rows.map((cells) => cells[at]))));
      for (const cells of rows.filter((one) => one[codeAt])) {
        let row = draft.courses.find(({ code }) => code === cells[codeAt]);
        if (!row) draft.courses.push((row = { ...blankRow(draft), code: cells[codeAt] }));
        fields.forEach((field, at) => field && this.#set(row, field, cells[at] ?? ""));
      }
    });
    if (this.ignored.length) this.say(`These pasted columns were left out: ${this.ignored.join(", ")}.`);
    return true;
  }

  #fieldFor(draft, name, field, texts) {
    if (field) return { field };
    const at = draft.classifications.findIndex((column) => [column.code, column.name].some((known) => known && unpadded(known) === unpadded(name)));
    if (at >= 0) return { field: "demands", at };
    const filled = texts.filter(Boolean);
    if (name && !/^last/i.test(name) && filled.length && filled.every((text) => isDemand(demandFrom(text, this.unit)))) {
      addColumn(draft, name);
      return { field: "demands", at: draft.classifications.length - 1 };
    }
    if (filled.length) this.ignored.push(name || "one without a name");
    return null;
  }

  #apply(draft, { row, column, text }) {
    while (draft.courses.length <= row) draft.courses.push(blankRow(draft));
    this.#set(draft.courses[row], fieldsOf(draft)[column], text);
  }

  #set(row, { field, at }, text) {
    if (field === "demands") row.demands[at] = demandFrom(text, this.unit);
    else if (field === "role") row.role = (text && ROLES.find((role) => role.startsWith(text.toLowerCase()))) || text;
    else row[field] = field in GROUPS ? splitNames(text) : text;
  }

  #demand(row, column, entered) {
    const text = demandIn(this.unit, entered, sizeOf(column));
    const past = Object.hasOwn(column.last_year ?? {}, row.code) && column.last_year[row.code];
    return {
      text,
      className: text === entered ? "" : "converted",
      title: text === entered ? "" : `Entered as ${entered}`,
      aside: !past ? "" : this.unit === "heads" ? past : percentText((100 * past) / column.last_year_students),
    };
  }

  #label(kind, name) {
    return element("span", { className: `group ${kind} hue-${this.groups.indexOf(kind + name) % COLOURS}` }, name);
  }

  #warning(row, field, at) {
    const year = field === "demands" && this.store.draft.classifications[at].code;
    const concerns = ({ kind, courses, classification }) =>
      courses.includes(row.code) && (kind === "contradiction" ? field === "one_of" : classification ? classification === year : field === "code");
    return this.review.warnings.find(concerns)?.message;
  }
}

// What a course counts as when its role is left empty, in each classification that has it.
function usualRole(draft, row) {
  const roles = row.demands.flatMap((text, at) => {
    if (!text) return [];
    const size = sizeOf(draft.classifications[at]);
    if (text === "100%" || (size && Number(demandIn("heads", text, size)) >= size)) return "compulsory";
    return isChosen(draft.courses.filter((other) => other.demands[at]), row) ? "elective" : "optional";
  });
  return [...new Set(roles)].join(", ");
}

// Whether the course is in a "one of" group, or is taken together with one that is.
function isChosen(rows, row) {
  const reached = new Set([row]);
  for (const one of reached) {
    if (one.one_of.length) return true;
    for (const other of rows) if (other.together.some((name) => one.together.includes(name))) reached.add(other);
  }
  return false;
}
