// The address holds the subject, the week and the class, so that a view can be shared and Back works.

import { DAYS } from "../wishes/blocks.js";
import { get } from "./api.js";
import { cardsOf } from "./cards.js";
import { chooseById, loadOptions } from "./holding.js";
import { daysOf } from "./layout.js";
import { loadWeek } from "./news.js";
import { state, update, watch } from "./store.js";
import { setup } from "./words.js";

function address() {
  const { view, week, day, chosen } = state;
  const values = { kind: view.kind, ref: view.id, week, day: view.kind === "rooms" && day, class: chosen?.id };
  return `?${new URLSearchParams(Object.entries(values).filter(([, value]) => value))}`;
}

// A class in hand stays in hand, so that its times can be seen against another week.
export async function show(view, remember = true) {
  const before = state.view;
  update({ view });
  if (!(await loadWeek())) {
    if (state.view === view && before) update({ view: before });
    return false;
  }
  update({ options: null, limits: { ...state.limits, room: "" } });
  history[remember ? "pushState" : "replaceState"](null, "", address());
  if (state.holding) await loadOptions();
  return true;
}

export async function showFirst(kinds, remember) {
  for (const kind of kinds) {
    const first = kind === "rooms" ? {} : (await get("subjects/", { kind })).body.results?.[0];
    if (first) return show({ kind, id: first.id }, remember);
  }
  return show({ kind: "rooms" }, remember);
}

function homeOf({ place, instructors, course }) {
  const [kind, subject] = Object.entries({ room: place?.rooms[0], instructor: instructors[0], course }).find(([, one]) => one) ?? ["rooms"];
  return { kind, id: subject?.id };
}

// Chooses a class, and turns to a week that shows it.
export async function reveal(id) {
  if (!state.shown.classes.some((item) => item.id === id)) {
    const { ok, body } = await get(`classes/${id}/`);
    if (ok) await show(homeOf(body));
  }
  await chooseById(id);
  const time = state.chosen?.place?.time;
  if (time) update({ week: daysOf(time).length ? state.week : 0, day: time.days.includes(state.day) ? state.day : "" });
  cardsOf(id)[0]?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

const idIn = (query, name) => (/^\d{1,15}$/.test(query.get(name)) ? Number(query.get(name)) : undefined);

export async function followAddress() {
  const query = new URLSearchParams(location.search);
  const [kind, id, wanted, week] = [query.get("kind"), ...["ref", "class", "week"].map((name) => idIn(query, name))];
  update({ week: week <= state.overview.weeks ? week : 0, day: DAYS.find((day) => day === query.get("day")) ?? "" });
  const known = setup.kinds.includes(kind);
  const item = wanted && !known && (await get(`classes/${wanted}/`));
  const view = item?.ok ? homeOf(item.body) : known && (id || kind === "rooms") && { kind, id };
  if (!(view && (await show(view, false)))) await showFirst(known ? [kind] : setup.kinds, false);
  if (wanted && state.shown && wanted !== state.chosen?.id) await chooseById(wanted);
  cardsOf(wanted)[0]?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a.inner");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const query = new URLSearchParams(link.search);
  if (query.has("class")) reveal(idIn(query, "class")).then(() => document.dispatchEvent(new Event("editor:settled")));
  else show({ kind: query.get("kind"), id: idIn(query, "ref") });
});

addEventListener("popstate", followAddress);
watch(["week", "day", "chosen"], () => state.shown && history.replaceState(null, "", address()));
