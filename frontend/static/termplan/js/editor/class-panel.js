// The chosen class: its facts, its problems, and a tab for each way to change it.

import { button, byId, element } from "../dom.js";
import { courseTitle } from "./cards.js";
import { togglePin, unplace } from "./changes.js";
import { putBack, whyFixed } from "./holding.js";
import { pickUpByKey } from "./keyboard.js";
import { roomsTab, timesTab } from "./option-lists.js";
import { action, closer, link, links, redraw, rows, span, withKey } from "./parts.js";
import { mayChange, mayMove, state, update, watch } from "./store.js";
import { studentsTab } from "./students.js";
import { suggestionsTab } from "./suggestions.js";
import { number, pageOf, say, timeWords, words } from "./words.js";

const TABS = { times: timesTab, rooms: roomsTab, suggestions: suggestionsTab, students: studentsTab };
const FIRST_PROBLEMS = 3;

function problem(sign, text, classes) {
  const other = classes.find(({ id }) => id !== state.chosen.id);
  const resolve = () => update({ tab: "suggestions", question: { with: other.id, name: other.name } });
  const resolver = other && mayMove(state.chosen) && button(words.resolve, resolve, { className: "small", ariaLabel: say("resolveWith", other) });
  return element("div", { className: "problem" }, sign, span("", ...text), resolver);
}

function problems({ id, rules = [], conflict_list = [], overridden_by }) {
  const rule = ({ message, classes, penalty }) => problem(penalty === null ? span("sign bad", "×") : span("sign soft", "~"), [message], classes);
  const conflict = ({ classes, count, by_distance }) => {
    const other = classes.find((one) => one.id !== id);
    return problem(span("sign", "!"), [link("class", other), span("from-to muted", say("inConflict", { count: number(count) }), by_distance && `, ${words.tooFar}`)], classes);
  };
  const all = [...rules.filter(({ penalty }) => penalty === null).map(rule), ...conflict_list.map(conflict), ...rules.filter(({ penalty }) => penalty !== null).map(rule)];
  const rest = all.length > FIRST_PROBLEMS + 1 ? all.splice(FIRST_PROBLEMS) : [];
  return [
    overridden_by && element("p", {}, span("tag bad", say("overriddenBy", { name: overridden_by }))),
    all.length > 0 && rows(all),
    rest.length > 0 && element("details", {}, element("summary", {}, say("more", { count: rest.length })), rows(rest)),
  ];
}

function drawHead() {
  const item = state.chosen;
  if (!item) return;
  const { place, course, instructors, pinned } = item;
  const line = (...children) => element("p", {}, ...children);
  const actions = [
    mayMove(item) && !state.holding && action(words.pickUp, () => pickUpByKey(item)),
    mayChange(item) && (place || pinned) && withKey("pin", action(pinned ? words.unpin : words.pin, () => togglePin(item))),
    mayMove(item) && place && action(words.unplace, () => unplace(item)),
    element("a", { href: pageOf("term-class", item.id) }, words.details),
  ];
  redraw(
    byId("class-head"),
    closer(putBack),
    element("h2", {}, item.name, " ", pinned && span("tag busy", pinned === "here" ? words.pinned : words.pinnedElsewhere)),
    element(
      "div",
      { className: "about" },
      course && line(link("course", { ...course, name: courseTitle(item) || course.name })),
      place ? line(timeWords(place.time), place.rooms.length > 0 && " · ", ...links("room", place.rooms)) : line(span("tag bad", words.unplaced)),
      line(...links("instructor", instructors), instructors.length > 0 && " · ", say("size", { count: number(item.students), limit: number(item.limit) })),
    ),
    !mayMove(item) && element("p", { className: "notice" }, whyFixed(item)),
    element("div", { className: "actions" }, ...actions),
    ...problems(item),
  );
}

function drawTab() {
  if (!state.chosen) return;
  const offered = mayMove(state.chosen) ? Object.keys(TABS) : ["students"];
  const current = offered.includes(state.tab) ? state.tab : offered[0];
  const tab = (name) => withKey(name, button(words[name], () => update({ tab: name, question: {}, aim: null }), { ariaPressed: String(name === current) }));
  redraw(byId("class-tabs"), ...offered.map(tab));
  redraw(byId("class-tab"), ...TABS[current](drawTab));
}

watch(["chosen", "holding"], drawHead);
watch(["chosen", "tab", "options", "limits", "roomOptions", "question", "student"], drawTab);
