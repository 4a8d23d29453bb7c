// Aiming at a time: its outline on the grid, and a tip with its costs or with why it is blocked.

import { byId, element } from "../dom.js";
import { criteriaOf, weighed } from "./consequences.js";
import { stepOf } from "./holding.js";
import { change, price, span } from "./parts.js";
import { optionsIn } from "./shading.js";
import { state, update, watch } from "./store.js";
import { isZero, names, say, timeWords, words } from "./words.js";

const MOST_LINES = 4;
const GAP = 8;
const tip = byId("tip");
let aimed = null;

const pair = (left, right) => element("p", { className: "pair" }, span("", left), right);

function contents([best, ...others]) {
  const criteria = criteriaOf(best.delta).filter(({ value }) => !isZero(value));
  const lines = best.blocked ? best.reasons.map(({ message }) => element("p", { className: "reason" }, message)) : criteria.map((criterion) => pair(weighed(criterion), change(criterion.value)));
  const some = (all) => [...all.slice(0, MOST_LINES), all.length > MOST_LINES && element("p", {}, say("more", { count: all.length - MOST_LINES }))];
  return [
    element("header", {}, pair(element("b", {}, timeWords(best.time)), price(best)), names(best.rooms)),
    best.current && element("p", {}, words.present),
    ...(best.blocked ? some(lines) : lines),
    others.length > 0 && element("footer", {}, ...some(others.map((option) => pair(timeWords(option.time), price(option))))),
  ];
}

// Beside the outline, on whichever side has room.
function position(cell) {
  const box = (cell.parentNode.querySelector(".ghost") ?? cell).getBoundingClientRect();
  const bounds = byId("board").getBoundingClientRect();
  const left = box.right + GAP + tip.offsetWidth < bounds.right ? box.right + GAP : box.left - GAP - tip.offsetWidth;
  tip.style.left = `${Math.max(GAP, left)}px`;
  tip.style.top = `${Math.min(Math.max(box.top, bounds.top) + 3 * GAP, innerHeight - tip.offsetHeight - GAP)}px`;
}

export function aimAt(cell) {
  if (cell === aimed || state.proposal) return;
  aimed = cell;
  tip.hidden = !cell;
  update({ aim: cell && [stepOf(optionsIn(cell)[0])] });
  if (!cell) return;
  tip.replaceChildren(...contents(optionsIn(cell)).filter(Boolean));
  position(cell);
}

watch(["options", "proposal", "shown"], () => {
  if (state.proposal) [aimed, tip.hidden] = [null, true];
  else if (aimed && !aimed.isConnected) aimAt(document.activeElement.closest(".cell"));
});
byId("board").addEventListener("scroll", () => aimed?.isConnected && position(aimed));
