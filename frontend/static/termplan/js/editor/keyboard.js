// The keys, and where the focus goes. Cards and times are buttons, so Enter clicks them.

import { byId } from "../dom.js";
import { cardsOf, makeTabStop } from "./cards.js";
import { redo, togglePin, undo, unplace } from "./changes.js";
import { byCost, choose, putBack, whyFixed } from "./holding.js";
import { tell } from "./messages.js";
import { keyed } from "./parts.js";
import { optionsIn } from "./shading.js";
import { classById, mayChange, mayMove, state, update, watch } from "./store.js";
import { aimAt } from "./tip.js";
import { stepWeek } from "./toolbar.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const board = byId("board");
let lastHandled = null;

function goTo(node) {
  node?.focus({ preventScroll: true });
  node?.scrollIntoView({ block: "nearest", inline: "nearest" });
  if (node?.matches(".cell")) aimAt(node);
}

// The nearest card or time in a direction. Sideways it stays in the row, and up or down it keeps to the hour.
function neighbour(from, [across, down]) {
  if (!board.contains(from)) return across + down > 0 ? from.nextElementSibling : from.previousElementSibling;
  const selector = from.matches(".cell") ? ".cell" : ".lesson";
  const here = from.getBoundingClientRect();
  const distance = (node) => {
    const box = node.getBoundingClientRect();
    const [x, y] = [box.left - here.left, box.top - here.top];
    if (across) return x * across > 1 ? Math.abs(x) + Math.abs(y) / 2 : Infinity;
    const sameLine = node.closest(".line") === from.closest(".line");
    return y * down > 1 && !(sameLine && Math.abs(x) > 1) ? Math.abs(x) * 3 + Math.abs(y) : Infinity;
  };
  for (let line = from.closest(".line"); line; line = down > 0 ? line.nextElementSibling : down && line.previousElementSibling) {
    const [nearest] = [...line.querySelectorAll(selector)].map((node) => [distance(node), node]).sort(([a], [b]) => a - b);
    if (nearest?.[0] < Infinity) return nearest[1];
  }
  return null;
}

function nextBest() {
  const cells = new Map([...board.querySelectorAll(".cell")].reverse().map((cell) => [optionsIn(cell)[0], cell]));
  const ranked = [...cells.keys()].reverse().filter((option) => !option.current && !option.blocked).sort(byCost);
  const at = ranked.indexOf(optionsIn(document.activeElement)?.[0]);
  return cells.get(ranked[(at + 1) % ranked.length]);
}

export async function pickUpByKey(item) {
  await choose(item);
  if (state.chosen?.id !== item.id) return;
  goTo(board.querySelector(".cell.current") ?? nextBest() ?? board.querySelector(".cell") ?? byId("side"));
}

async function openTab(item, tab) {
  if (state.chosen?.id !== item.id) await choose(item);
  update({ tab, proposal: null });
  keyed(byId("class-tabs"), tab)?.focus();
}

const ON_A_CLASS = {
  s: (item) => openTab(item, "suggestions"),
  r: (item) => openTab(item, "rooms"),
  p: (item) => (mayChange(item) ? (item.place || item.pinned) && togglePin(item) : tell(whyFixed(item))),
  delete: (item) => (mayMove(item) ? item.place && unplace(item) : tell(whyFixed(item))),
};
const ANYWHERE = {
  b: () => goTo(nextBest()),
  "[": () => stepWeek(-1),
  "]": () => stepWeek(1),
  "/": () => byId("find").focus(),
  "?": () => byId("keys").showModal(),
};

function commandFor({ key, target, ctrlKey, metaKey, altKey, shiftKey }) {
  const letter = key.toLowerCase();
  if (key === "Escape") return state.proposal && state.holding ? cancel : putBack;
  if (target.matches("input:not([type=radio])")) return null;
  // AltGr, which some layouts need for brackets, counts as Ctrl and Alt.
  if ((ctrlKey || metaKey) && !altKey) return { z: shiftKey ? redo : undo, y: redo }[letter];
  if (target.matches("select") || (altKey && /^\w+$/.test(key))) return null;
  if (key in ARROWS && target === board) return () => goTo(board.querySelector("[tabindex='0']"));
  if (key in ARROWS && target.matches(".cell, .lesson")) return () => goTo(neighbour(target, ARROWS[key]));
  const item = target.matches(".lesson") ? classById(Number(target.dataset.class)) : state.chosen;
  return item && letter in ON_A_CLASS ? () => ON_A_CLASS[letter](item) : ANYWHERE[letter];
}

// Back from a question to the time that raised it.
export function cancel() {
  update({ proposal: null, aim: null });
  (board.querySelector("[tabindex='0']") ?? board).focus({ preventScroll: true });
}

document.addEventListener("keydown", (event) => {
  const command = state.shown && event.key && !event.defaultPrevented && !event.target.closest("dialog") && commandFor(event);
  if (!command) return;
  event.preventDefault();
  command();
});

for (const box of [board, byId("tray-classes")]) {
  box.addEventListener("focusin", ({ target }) => target !== box && makeTabStop(box, target));
}
board.addEventListener("focusout", ({ relatedTarget }) => relatedTarget && !board.contains(relatedTarget) && aimAt(null));

watch(["chosen"], () => (lastHandled = state.chosen?.id ?? lastHandled));
watch(["outcome"], () => (lastHandled = state.outcome?.preview.steps[0]?.class.id ?? lastHandled));

// When a change has taken away the control that had the focus, the focus follows the class.
document.addEventListener("editor:settled", () => {
  const focused = document.activeElement;
  if (focused !== document.body && focused !== board && focused.checkVisibility()) return;
  goTo(cardsOf(lastHandled)[0] ?? board);
});
