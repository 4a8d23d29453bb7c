// The controls above the grid.

import { byId, element } from "../dom.js";
import { DAYS } from "../wishes/blocks.js";
import { showFirst } from "./address.js";
import { redo, undo } from "./changes.js";
import { dateOf, usedDays } from "./layout.js";
import { inAllRooms, state, update, watch } from "./store.js";
import { dateWords, joined, say, setup, words } from "./words.js";

const [kind, week, day] = ["kind", "week", "day"].map(byId);
const allDays = day.firstElementChild;

export const stepWeek = (step) => update({ week: Math.min(Math.max(state.week + step, 0), state.overview.weeks) });

watch(["overview"], () => {
  const { overview } = state;
  for (const name of ["undo", "redo"]) Object.assign(byId(name), { disabled: !overview[name], title: joined([words[name], overview[name]], ": ") });
  byId("open-improve").hidden = !overview.may_improve;
  byId("open-copy").hidden = !overview.may_edit;
  if (week.length === overview.weeks + 1) return;
  const label = (number) => (number ? say("weekOf", { number, date: dateWords(dateOf(number, "Mon")) }) : words.wholeTerm);
  week.replaceChildren(...Array.from({ length: overview.weeks + 1 }, (_, value) => element("option", { value }, label(value))));
});

watch(["overview", "shown", "week", "day"], () => {
  week.value = state.week;
  if (!state.shown) return;
  const days = usedDays(state.shown.classes.flatMap(({ place }) => place?.time ?? []));
  if (day.length !== days.length + 1) day.replaceChildren(allDays, ...days.map((value) => element("option", { value }, setup.days[DAYS.indexOf(value)])));
  Object.assign(day, { value: state.day, hidden: !inAllRooms() });
  kind.value = state.view.kind;
});

kind.onchange = () => showFirst([kind.value]);
week.onchange = () => update({ week: Number(week.value) });
day.onchange = () => update({ day: day.value });
byId("earlier").onclick = () => stepWeek(-1);
byId("later").onclick = () => stepWeek(1);
byId("undo").onclick = undo;
byId("redo").onclick = redo;
