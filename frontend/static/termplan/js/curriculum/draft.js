// A curriculum as the API gives it, except that its figures may be any text while being typed.

export const DETAILS = { code: "Code", name: "Name", academic_area: "Academic area", majors: "Majors", department: "Department", history_weight: "Weight of last year" };
export const FIGURES = { code: "Code", name: "Name", last_like: "Last-like", projection: "Projection rule", requested: "Requested" };
export const GROUPS = { one_of: "One of", together: "Taken together" };
export const ROLES = ["compulsory", "elective", "optional"];
const MOST_STUDENTS = 20000;

export const blankColumn = (code) => ({ code, name: "", last_like: null, projection: null, requested: null });
export const blankRow = (draft) => ({ code: "", demands: draft.classifications.map(() => ""), one_of: [], together: [], role: "" });
export const isBlank = (row) => !row.code && !row.role && ![...row.demands, ...row.one_of, ...row.together].some(Boolean);
export const splitNames = (text, by = "|") => [...new Set(text.split(by).map((name) => name.trim()).filter(Boolean))];

export const blankDraft = () => ({
  ...{ code: "", name: "", academic_area: "", majors: [], department: "", history_weight: 0.5 },
  ...{ classifications: ["01", "02", "03"].map(blankColumn), courses: [], reserved_classes: [] },
});

export function addColumn(draft, code) {
  draft.classifications.push(blankColumn(code));
  for (const row of draft.courses) row.demands.push("");
}

export function numberIn(text) {
  const plain = text.replace(/\s|%$/g, "").replace(",", ".");
  return /^(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : NaN;
}

export function countIn(text) {
  const digits = /^[1-9]\d?[,.\s]\d{3}$/.test(text) ? text.replace(/\D/, "") : text;
  const count = text.endsWith("%") ? NaN : numberIn(digits);
  return Number.isInteger(count) && count <= MOST_STUDENTS ? count : NaN;
}

const figure = (value) => (typeof value === "number" ? value : null);
const nearest = (value) => Math.round(value + 1e-9);
export const percentText = (percent) => `${Number(percent.toFixed(1))}%`;

export function projected({ last_like, projection }) {
  return figure(last_like) === null ? null : nearest((last_like * (figure(projection) ?? 100)) / 100);
}

export const sizeOf = (column) => Math.max(figure(column.requested) ?? projected(column) ?? 0, column.current ?? 0, column.combined ?? 0);

// A bare number is in the unit on show. What makes no sense is kept as typed, to be corrected.
export function demandFrom(text, unit) {
  if (text.endsWith("%") || unit === "percent") return Number.isNaN(numberIn(text)) ? text : `${Number(numberIn(text).toFixed(6))}%`;
  return Number.isNaN(countIn(text)) ? text : String(countIn(text));
}

export const isDemand = (text) => (text.endsWith("%") ? numberIn(text) <= 100 : /^\d+$/.test(text) && countIn(text) >= 0);

export function demandIn(unit, text, size) {
  if (!size || !isDemand(text) || text.endsWith("%") === (unit === "percent")) return text;
  return unit === "percent" ? percentText((100 * Number(text)) / size) : String(nearest((numberIn(text) * size) / 100));
}

const repeats = (items, item) => items.some((other) => other !== item && other.code === item.code);

export function rowProblem(draft, row, field, at) {
  if (field === "code" && !row.code && !isBlank(row)) return "A row has no course. Give its code, or remove the row.";
  if (field === "code" && row.code && repeats(draft.courses, row)) return `${row.code} is listed twice. Keep one row.`;
  if (field === "role" && row.role && !ROLES.includes(row.role)) return `${row.code}: the role is compulsory, elective or optional.`;
  if (field === "demands" && row.demands[at] && !isDemand(row.demands[at])) {
    return `${row.code}: “${row.demands[at]}” is not a percentage up to 100% or a whole head count.`;
  }
  return "";
}

export function columnProblem(draft, column, field) {
  if (field === "code" && !column.code) return "A classification has no code. Give it one, such as 01.";
  if (field === "code" && repeats(draft.classifications, column)) return `Two classifications have the code ${column.code}.`;
  if (["last_like", "projection", "requested"].includes(field) && typeof column[field] === "string") {
    return `${column.code}: “${column[field]}” is not ${field === "projection" ? "a percentage" : "a number of students"}.`;
  }
  return "";
}

// What keeps the draft from being saved: {message, row, field, at}, with no row for a classification.
export function problems(draft) {
  const ofColumns = draft.classifications.flatMap((column, at) =>
    Object.keys(FIGURES).map((field) => ({ message: columnProblem(draft, column, field), field, at })),
  );
  const ofRows = draft.courses.flatMap((course, row) =>
    [["code"], ["role"], ...course.demands.map((_, at) => ["demands", at])].map(([field, at]) => ({ message: rowProblem(draft, course, field, at), row, field, at })),
  );
  return [...ofColumns, ...ofRows].filter(({ message }) => message);
}

// The draft less its mistakes, so that one typo does not silence the warnings.
export function soundPart(draft) {
  const sound = structuredClone(draft);
  sound.classifications.forEach((column, at) => {
    for (const field of Object.keys(FIGURES)) if (columnProblem(sound, column, field)) column[field] = field === "code" ? `#${at + 1}` : null;
  });
  sound.courses = sound.courses.filter((row, at, rows) => row.code && rows.findIndex(({ code }) => code === row.code) === at);
  for (const row of sound.courses) Object.assign(row, { role: "", demands: row.demands.map((text) => (isDemand(text) ? text : "")) });
  return sound;
}
