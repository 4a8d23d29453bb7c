// The curriculum editor: joins the grids, the panels and the server.

import { byId } from "../dom.js";
import { Grid } from "../grid/grid.js";
import * as actions from "./actions.js";
import { CourseSheet } from "./course-sheet.js";
import { blankDraft, problems, soundPart } from "./draft.js";
import { EnrollmentSheet } from "./enrollment-sheet.js";
import { listReserved, listWarnings, notify } from "./panels.js";
import { restore, save } from "./saving.js";
import { call } from "../server.js";
import { Store, contents } from "./store.js";

const PAUSE_MS = 200;
const page = byId("editor").dataset;
const editable = "editable" in page;
const details = byId("details");
const say = (message) => notify("warning", message);

const opened = page.curriculum ? await call(`${page.api}${page.curriculum}/`) : { ok: true, body: blankDraft() };
if (!opened.ok) {
  notify("error", "The curriculum could not be loaded. Reload the page to try again.");
  throw new Error(`Loading the curriculum gave status ${opened.status}`);
}
const store = new Store(opened.body, () => {
  draw();
  review();
});
const years = new EnrollmentSheet(store, { editable, preview: review, removeColumn: (at) => actions.removeClassification(store, at) });
const courses = Object.assign(new CourseSheet(store, { editable, preview: review, searchCourses }), { say });
const yearGrid = new Grid(byId("enrollment"), years, { editable, say });
const courseGrid = new Grid(byId("courses"), courses, { editable, say });
let reviewing;
let saving = false;

async function searchCourses(text) {
  const { body } = await call(`${page.courses}?${new URLSearchParams({ q: text, page_size: 12 })}`);
  return (body.results ?? []).map(({ code, name }) => ({ value: code, label: name }));
}

// `typed` applies what is being typed in a cell to a copy of the draft.
function review(typed) {
  clearTimeout(reviewing);
  const turn = setTimeout(async () => {
    const draft = structuredClone(store.draft);
    typed?.(draft);
    const { classifications, courses: rows, reserved_classes } = contents(soundPart(draft));
    const data = { term: Number(page.term), id: Number(page.curriculum) || null, classifications, courses: rows, reserved_classes };
    const { ok, body } = await (editable ? call(`${page.api}check/`, "POST", data) : call(`${page.api}${page.curriculum}/warnings/`));
    if (turn !== reviewing) return;
    const failure = { message: body.detail ?? "The warnings could not be brought up to date.", courses: [] };
    courses.review = ok ? body : { ...courses.review, warnings: [failure] };
    draw();
  }, PAUSE_MS);
  reviewing = turn;
}

function reveal(place) {
  if (place.row === undefined) yearGrid.go(years.placeOf(place));
  else courseGrid.go(courses.placeOf(place));
}

function revealWarning({ courses: codes, classification }) {
  const at = store.draft.classifications.findIndex(({ code }) => code === classification);
  const row = store.draft.courses.findIndex(({ code }) => codes.includes(code));
  if (row >= 0) reveal(at < 0 ? { row, field: "code" } : { row, field: "demands", at });
  else if (at >= 0) reveal({ field: "requested", at });
}

function draw() {
  const { draft, dirty } = store;
  yearGrid.draw();
  courseGrid.draw();
  actions.showDetails(details, draft);
  listReserved(store, courses.review, editable);
  listWarnings([
    ...problems(draft).map((problem) => ({ message: problem.message, mistake: true, show: () => reveal(problem) })),
    ...courses.review.warnings.map((warning) => ({
      message: warning.classification ? `In ${warning.classification}: ${warning.message}` : warning.message,
      show: () => revealWarning(warning),
    })),
  ]);
  for (const input of document.getElementsByName("unit")) input.checked = input.value === courses.unit;
  byId("last-year").parentElement.hidden = !draft.classifications.some((column) => column.last_year_students);
  byId("no-last-year").hidden = !byId("last-year").parentElement.hidden;
  if (page.curriculum) byId("title").textContent = store.saved.name || store.saved.code;
  if (!editable) return;
  byId("status").textContent = saving ? "Saving…" : dirty ? "Unsaved changes" : page.curriculum ? "Saved" : "";
  byId("status").className = `tag ${dirty ? "busy" : "good"}`;
  byId("undo").disabled = !store.past.length;
  byId("redo").disabled = !store.future.length;
}

function finishTyping() {
  yearGrid.commit();
  courseGrid.commit();
  if (details.contains(document.activeElement)) actions.readDetail(store, document.activeElement);
}

async function trySaving() {
  finishTyping();
  const [problem] = problems(store.draft);
  if (problem) {
    notify("error", `Not saved. ${problem.message}`);
    reveal(problem);
  }
  if (problem || saving || !details.reportValidity()) return false;
  saving = true;
  draw();
  const done = await save(store, page);
  saving = false;
  draw();
  return done;
}

function onRows(action, ...more) {
  const done = action(store, courseGrid.rows, ...more);
  if (done === false) say("First select the rows of two or more courses: drag over them, or hold Shift and press the arrow keys.");
  courseGrid.go(courseGrid.here);
}

function listen() {
  const clicks = {
    save: trySaving,
    undo: () => store.undo(),
    redo: () => store.redo(),
    "add-classification": () => actions.addClassification(store),
    "insert-row": () => onRows(actions.insertRow),
    "remove-rows": () => onRows(actions.removeRows),
    "group-one-of": () => onRows(actions.groupRows, "one_of"),
    "group-together": () => onRows(actions.groupRows, "together"),
    reserve: () => byId("reservable").value && store.edit((draft) => void draft.reserved_classes.push(Number(byId("reservable").value))),
  };
  for (const [id, click] of Object.entries(clicks)) byId(id).addEventListener("click", click);
  details.addEventListener("change", ({ target }) => actions.readDetail(store, target));
  details.addEventListener("submit", (event) => event.preventDefault());
  addEventListener("beforeunload", (event) => {
    finishTyping();
    if (store.dirty) event.preventDefault();
  });
  for (const form of document.querySelectorAll("form[data-saves-first]")) {
    form.addEventListener("submit", async (event) => {
      if (!store.dirty) return;
      event.preventDefault();
      if (await trySaving()) form.submit();
    });
  }
  document.addEventListener("keydown", (event) => {
    const key = (event.ctrlKey || event.metaKey) && !event.altKey && event.key.toLowerCase();
    const inText = event.target.matches("input:not([type=radio], [type=checkbox])");
    const command = key === "s" ? "save" : !inText && { z: event.shiftKey ? "redo" : "undo", y: "redo" }[key];
    if (!command) return;
    event.preventDefault();
    clicks[command]();
  });
}

byId("view").addEventListener("change", ({ target }) => {
  if (target.name === "unit") courses.unit = target.value;
  else courses.showsLastYear = target.checked;
  draw();
});
const wide = byId("courses");
const fit = new ResizeObserver(() => wide.parentElement.classList.toggle("fits", wide.offsetWidth <= wide.parentElement.clientWidth + 1));
for (const box of [wide, wide.parentElement]) fit.observe(box);
byId("editor").hidden = false;
draw();
review();
if (editable) {
  listen();
  restore(store);
  if (!page.curriculum) details.elements.code.focus();
}
