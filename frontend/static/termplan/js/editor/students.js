// The students of the chosen class, and the other sections that one of them could take.

import { byId, element } from "../dom.js";
import { attempt } from "./changes.js";
import { optionButton, outlining } from "./option-lists.js";
import { action, help, link, rows, span, withKey } from "./parts.js";
import { remembered } from "./remembered.js";
import { state, update } from "./store.js";
import { names, number, placeWords, say, words } from "./words.js";

const WORTH_SEARCHING = 12;
const [readStudents, readSections] = [remembered(), remembered()];
const search = withKey("search", element("input", { type: "search", ariaLabel: words.findStudent, placeholder: words.findStudent }));
let searched = null;

function open(student) {
  update({ student });
  byId("side").focus({ preventScroll: true });
}

function roll(redraw) {
  if (searched !== state.chosen.id) search.value = "";
  searched = state.chosen.id;
  search.oninput = redraw;
  const { body, error } = readStudents(`classes/${state.chosen.id}/students/`, { q: search.value }, redraw);
  const finder = state.chosen.students > WORTH_SEARCHING && search;
  if (!body) return [finder, help(error ?? words.loading)];
  const student = ({ id, name, conflicts }) => {
    const mark = conflicts > 0 && span("tag stale", `! ${words.conflict}`);
    return withKey(`student ${id}`, element("button", { type: "button", className: "option", onclick: () => open(id) }, span("", name), mark));
  };
  const rest = body.count - body.results.length;
  return [finder, help(body.count ? words.chooseStudent : words.noStudents), rows(body.results.map(student)), rest > 0 && help(say("more", { count: number(rest) }))];
}

function sections(redraw) {
  const back = action(`‹ ${words.allStudents}`, () => open(null));
  const { body, error } = readSections(`classes/${state.chosen.id}/students/${state.student}/`, {}, redraw);
  if (!body) return [back, help(error ?? words.loading)];
  const section = (option) => {
    const { classes, delta } = option;
    const request = { steps: [], seats: [{ student: body.student.id, classes: classes.map(({ id }) => id) }] };
    const move = (event) => attempt(request, { cost: delta.total, ask: event.pointerType === "touch" });
    const detail = classes.map((one) => `${placeWords(one.place)} (${say("size", { count: one.students, limit: one.limit })})`).join("; ");
    const steps = classes.map((one) => ({ class: one, after: one.place }));
    return outlining(steps, optionButton(option, names(classes), span("from-to", detail), body.editable && move));
  };
  return [
    element("div", { className: "actions" }, back, link("student", { ...body.student, name: words.theirWeek })),
    element("h3", {}, body.student.name),
    body.alternatives.length < 2 && help(words.onlySection),
    rows(body.alternatives.map(section)),
  ];
}

export const studentsTab = (redraw) => (state.student ? sections(redraw) : roll(redraw));
