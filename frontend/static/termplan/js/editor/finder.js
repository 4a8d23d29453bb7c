// The search box names the week shown, and finds any other week, or a class.

import { byId, element } from "../dom.js";
import { reveal, show } from "./address.js";
import { latestOnly } from "./api.js";
import { pickUpByKey } from "./keyboard.js";
import { span } from "./parts.js";
import { state, watch } from "./store.js";
import { setup, words } from "./words.js";

const PAUSE = 150;
const [input, list] = [byId("find"), byId("found")];
const [readOwn, readAll] = [latestOnly(), latestOnly()];
let [found, active, timer] = [[], 0, null];
let [wanted, answered] = ["", null]; // the words typed, and those that `found` is for

const subjectName = () => state.shown?.subject?.name ?? "";

function setOpen(open) {
  list.hidden = !open;
  input.ariaExpanded = String(open);
  if (!open) input.removeAttribute("aria-activedescendant");
}

function highlight(at) {
  if (!found.length) return;
  active = (at + found.length) % found.length;
  for (const [index, row] of [...list.children].entries()) row.ariaSelected = String(index === active);
  list.children[active].scrollIntoView({ block: "nearest" });
  input.setAttribute("aria-activedescendant", `found-${active}`);
}

async function take({ kind, id }) {
  byId("board").focus();
  if (kind !== "class") return show({ kind, id });
  await reveal(id);
  if (state.chosen) await pickUpByKey(state.chosen);
}

// Matches of the kind shown come first.
async function search() {
  clearTimeout(timer);
  if (!state.view) return;
  const [q, kind] = [wanted, state.view.kind === "rooms" ? "room" : state.view.kind];
  const [own, all] = await Promise.all([readOwn("subjects/", { kind, q }), q ? readAll("subjects/", { q }) : { results: [] }]);
  if (!own || !all || q !== wanted || document.activeElement !== input) return;
  answered = q;
  found = [...own.results, ...all.results.filter((one) => one.kind !== kind)];
  const row = (one, at) => element("li", { id: `found-${at}`, role: "option", onclick: () => take(one) }, span("", one.name), span("aside", setup.kindNames[one.kind]));
  list.replaceChildren(...(found.length ? found.map(row) : [element("li", { role: "option", ariaDisabled: "true" }, words.nothingFound)]));
  setOpen(true);
  highlight(0);
}

function ask(q, pause) {
  clearTimeout(timer);
  [wanted, answered, found] = [q, null, []];
  timer = setTimeout(search, pause);
}

async function takeActive() {
  const q = wanted;
  if (answered !== q) await search();
  if (answered === q && found[active]) await take(found[active]);
}

input.onfocus = () => {
  input.select();
  ask("", 0);
};
input.oninput = () => ask(input.value.trim(), PAUSE);
input.onblur = () => {
  setOpen(false);
  input.value = subjectName();
};
input.onkeydown = (event) => {
  const command = {
    ArrowDown: () => highlight(active + 1),
    ArrowUp: () => highlight(active - 1),
    Enter: takeActive,
    Escape: () => byId("board").focus(),
  }[event.key];
  if (!command) return;
  event.preventDefault();
  command();
};
list.onmousedown = (event) => event.preventDefault(); // the box keeps the focus until the click lands

watch(["shown"], () => document.activeElement !== input && (input.value = subjectName()));
