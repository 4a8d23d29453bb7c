// A class as a card, on the grid or in the tray.

import { element } from "../dom.js";
import { span } from "./parts.js";
import { mayChange, state } from "./store.js";
import { joined, names, number, placeWords, say, words } from "./words.js";

const COLOURS = 8;
const OWN_CONFLICTS = ["classification", "combination", "student"];

// The week of a curriculum or of a student marks only its own conflicts.
export function conflictsHere(item) {
  const { subject, clashes } = state.shown;
  return OWN_CONFLICTS.includes(subject?.kind) && !clashes.some((pair) => pair.includes(item.id)) ? 0 : item.conflicts;
}

export function courseTitle({ course, name }) {
  const own = name.split(" ");
  const all = course?.name.split(" ") ?? [];
  const differs = all.findIndex((word, at) => word !== own[at]);
  return differs < 0 ? "" : all.slice(differs).join(" ");
}

export function card(item, key, brief = false) {
  const { place, broken } = item;
  const conflicts = place && conflictsHere(item);
  const kind = state.shown.subject?.kind ?? "room";
  const facts = [item.name, placeWords(place), names(item.instructors), broken.length && words.breaks, conflicts && say("inConflict", { count: number(conflicts) }), item.dated && words.dated, item.pinned && words.pinned, !mayChange(item) && words.readOnly];
  const looks = ["lesson", `colour-${(item.course ?? item).id % COLOURS}`, broken.length && "broken", !mayChange(item) && "foreign"];
  const marks = [broken.length > 0 && span("sign bad", "×"), conflicts > 0 && span("sign", "!"), item.pinned && span("pin")].filter(Boolean);
  const weeks = !state.week && place?.time.weeks_label;
  const where = kind !== "room" && place && names(place.rooms);
  const lines = [item.dated && [element("i", {}, words.datedBrief)], (weeks || where) && [weeks && element("i", {}, weeks), weeks && where && " · ", where], ...(brief ? [] : [[courseTitle(item)], kind !== "instructor" && [names(item.instructors)]])];
  const made = element(
    "button",
    { type: "button", className: joined(looks, " "), tabIndex: -1, title: joined(facts, "\n"), ariaLabel: joined(facts, ", ") },
    element("b", {}, marks.length > 0 && span("marks", ...marks), item.name),
    ...lines.filter((line) => line && line.some(Boolean)).map((line) => span("", ...line)),
  );
  Object.assign(made.dataset, { class: item.id, key });
  return made;
}

export const cardsOf = (id) => document.querySelectorAll(`.lesson[data-class="${id}"]`);

// Marks the chosen class, those that it conflicts with or that are in the way, and those that just changed.
export function markCards() {
  const { chosen, fresh, aim } = state;
  const marked = {
    chosen: chosen ? [chosen.id] : [],
    related: (chosen?.conflict_list ?? []).flatMap(({ classes }) => classes.map(({ id }) => id)).filter((id) => id !== chosen.id),
    leaving: (aim ?? []).map((step) => step.class.id),
    fresh,
  };
  for (const [look, ids] of Object.entries(marked)) {
    for (const node of document.querySelectorAll(`.lesson.${look}`)) node.classList.remove(look);
    for (const node of ids.flatMap((id) => [...cardsOf(id)])) node.classList.add(look);
  }
}

// One card of a box is its tab stop. The arrow keys reach the others.
export function makeTabStop(box, node) {
  for (const other of box.querySelectorAll("button[tabindex='0']")) other.tabIndex = -1;
  if (node) node.tabIndex = 0;
}
