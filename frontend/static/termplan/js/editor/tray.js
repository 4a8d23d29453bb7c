// Below the grid: the unplaced classes, and the running totals.

import { byId, element } from "../dom.js";
import { card, makeTabStop, markCards } from "./cards.js";
import { criteriaOf } from "./consequences.js";
import { change, redraw, span } from "./parts.js";
import { state, watch } from "./store.js";
import { isZero, names, number, say, setup, words } from "./words.js";

const WORTH_SEARCHING = 8;
const MOST_CARDS = 200;
const [box, search] = [byId("tray-classes"), byId("tray-search")];
let opening = null;

// The classes of the week shown come first.
function drawTray() {
  if (!state.shown) return;
  const { tray, may_edit } = state.overview;
  const own = new Set(state.shown.classes.map(({ id }) => id));
  search.hidden = tray.length <= WORTH_SEARCHING;
  const wanted = search.hidden ? "" : search.value.trim().toLowerCase();
  const found = tray.filter((item) => `${item.name} ${item.course?.name ?? ""} ${names(item.instructors)}`.toLowerCase().includes(wanted));
  const cards = found.sort((a, b) => own.has(b.id) - own.has(a.id)).slice(0, MOST_CARDS).map((item) => card(item, `tray ${item.id}`));
  const note = found.length > MOST_CARDS ? say("more", { count: number(found.length - MOST_CARDS) }) : tray.length ? !found.length && words.nothingFound : may_edit && words.allPlaced;
  Object.assign(byId("tray-count"), { textContent: number(tray.length), className: `tag ${tray.length ? "bad" : "good"}` });
  makeTabStop(box, cards[0]);
  redraw(box, ...cards, note && span("help", note));
  markCards();
}

// Each total also shows how far it has moved since the page was opened.
function drawTotals() {
  const { figures } = state.overview;
  opening ??= figures;
  const total = (label, value, before, href, className = "") => {
    const moved = !isZero(value - before) && element("span", { title: words.sinceOpening }, change(value - before));
    return element("li", { className }, element("a", { href }, label, " ", element("b", {}, number(value))), moved);
  };
  byId("totals").replaceChildren(
    total(words.total, figures.total, opening.total, setup.reports.version, "sum"),
    total(words.broken, figures.broken, opening.broken, setup.reports.rules, figures.broken ? "alarming" : ""),
    ...criteriaOf(figures).map(({ key, label, value, url }) => total(label, value, opening.costs[key], url)),
  );
}

search.oninput = drawTray;
watch(["overview", "shown"], drawTray);
watch(["overview"], drawTotals);
