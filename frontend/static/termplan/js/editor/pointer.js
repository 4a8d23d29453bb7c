// Mouse and touch: drag a class, or click it and then click a time.

import { byId } from "../dom.js";
import { drop, unplace } from "./changes.js";
import { choose, putBack, whyFixed } from "./holding.js";
import { pickUpByKey } from "./keyboard.js";
import { tell } from "./messages.js";
import { optionsIn } from "./shading.js";
import { classById, mayMove, state, update, watch } from "./store.js";
import { aimAt } from "./tip.js";

const SLACK = 6; // pixels that a click may wander
const EDGE = 36; // pixels from the grid's edge within which a drag scrolls it
const [board, dragged] = [byId("board"), byId("dragged")];
let press = null;
let justDragged = false;

const under = ({ x, y }, selector) => document.elementFromPoint(x, y)?.closest(selector) ?? null;
const classOf = (node) => classById(Number(node.dataset.class));

function scrollAtEdges() {
  if (!press?.pickedUp) return;
  const { left, right, top, bottom } = board.getBoundingClientRect();
  const { x, y } = press;
  const push = (at, low, high) => (Math.max(0, at - high + EDGE) - Math.max(0, low + EDGE - at)) / 3;
  const by = [push(x, left, right), push(y, top, bottom)];
  if (by.some(Boolean) && x > left && x < right && y > top && y < bottom) {
    board.scrollBy(...by);
    aimAt(under(press, ".cell"));
  }
  requestAnimationFrame(scrollAtEdges);
}

function startDrag() {
  const { item } = press;
  if (!mayMove(item)) {
    press = null;
    return tell(whyFixed(item));
  }
  const inHand = state.chosen?.id === item.id && state.options;
  // A class that is already in hand has narrowed the rows, and they stay so.
  update({ proposal: null });
  press.pickedUp = inHand ? Promise.resolve() : choose(item, { dragging: true });
  press.pickedUp.then(() => press?.pickedUp && aimAt(under(press, ".cell")));
  dragged.textContent = item.name;
  dragged.hidden = false;
  document.body.classList.add("dragging");
  scrollAtEdges();
}

function endDrag() {
  press = null;
  dragged.hidden = true;
  document.body.classList.remove("dragging");
}

document.addEventListener("pointerdown", (event) => {
  const node = event.button === 0 && event.target.closest(".lesson");
  justDragged = false;
  press = node ? { item: classOf(node), from: { x: event.x, y: event.y } } : null;
});

document.addEventListener("pointermove", ({ x, y, target, pointerType }) => {
  if (!press) return pointerType !== "touch" && board.contains(target) && aimAt(target.closest(".cell"));
  Object.assign(press, { x, y });
  dragged.style.translate = `${x + 12}px ${y + 12}px`;
  if (!press.pickedUp && Math.hypot(x - press.from.x, y - press.from.y) > SLACK) startDrag();
  if (press?.pickedUp) aimAt(pointerType === "touch" ? under(press, ".cell") : target.closest(".cell"));
});

document.addEventListener("pointerup", async ({ x, y, pointerType }) => {
  const { item, pickedUp } = press ?? {};
  press = null;
  if (!pickedUp) return;
  justDragged = true;
  if (!state.options) await pickedUp;
  const [cell, tray] = [under({ x, y }, ".cell"), under({ x, y }, "#tray")];
  endDrag();
  if (cell) await drop(optionsIn(cell), pointerType === "touch");
  else if (tray && item.place) await unplace(item);
  else putBack();
  update({ dragging: false });
});

document.addEventListener("pointercancel", () => {
  endDrag();
  update({ dragging: false });
});

board.addEventListener("pointerleave", () => aimAt(null));

// A finger cannot hover to read a cost, so a tap asks before it moves anything.
document.addEventListener("click", ({ target, pointerType, detail }) => {
  if (justDragged && detail) return;
  const [cell, node] = [target.closest(".cell"), target.closest(".lesson")];
  if (cell) drop(optionsIn(cell), pointerType === "touch");
  else if (node) (detail ? choose : pickUpByKey)(classOf(node));
  else if (target.matches(".track") && state.chosen) putBack();
});

// Escape, or another planner's move, ends a drag.
watch(["holding"], () => {
  if (state.holding || !press?.pickedUp) return;
  justDragged = true;
  endDrag();
  update({ dragging: false });
});
