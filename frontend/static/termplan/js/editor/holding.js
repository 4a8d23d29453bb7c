// Choosing a class and picking it up, which asks the server what each of its times would cost.

import { latestOnly } from "./api.js";
import { announce, dismiss } from "./messages.js";
import { inAllRooms, mayMove, state, update } from "./store.js";
import { say, words } from "./words.js";

const readClass = latestOnly();
const readOptions = latestOnly();
const readRooms = latestOnly();
const EMPTY_HANDED = { holding: false, options: null, aim: null, proposal: null };

const stillChosen = (id) => state.chosen?.id === id;

export const openOptions = () => state.options.filter(({ time }) => state.limits.weeks === null || time.weeks_label === state.limits.weeks);
export const byCost = (a, b) => a.blocked - b.blocked || a.delta.hard - b.delta.hard || a.delta.total - b.delta.total;
export const stepOf = ({ time, rooms }) => ({ class: state.chosen, after: { time, rooms } });

export async function loadOptions() {
  const { id } = state.chosen;
  const { room } = state.limits;
  const answer = await readOptions(`classes/${id}/options/`, inAllRooms() ? { every: true } : { room });
  if (!answer || !stillChosen(id) || !state.holding) return;
  if (room && !answer.options.length) return narrow({ room: "" });
  update({ options: answer.options });
}

export function narrow(limits) {
  update({ limits: { ...state.limits, ...limits } });
  return "room" in limits && loadOptions();
}

// The rooms at the class's own time or, if it has none, at its best one.
async function loadRooms() {
  const { id, place } = state.chosen;
  const time = (place ?? state.options?.toSorted(byCost)[0])?.time;
  const answer = time && mayMove(state.chosen) ? await readRooms(`classes/${id}/options/`, { time: time.key }) : { options: [] };
  if (answer && stillChosen(id)) update({ roomOptions: answer.options });
}

export async function refreshChosen() {
  if (!state.chosen) return;
  const { id } = state.chosen;
  if (state.holding) await loadOptions();
  if (!stillChosen(id)) return;
  const chosen = await readClass(`classes/${id}/`);
  if (!chosen || !stillChosen(id)) return;
  update({ chosen, ...(state.holding && !mayMove(chosen) && EMPTY_HANDED) });
  await loadRooms();
}

// Shows a class in the side panel and, where it may be moved, picks it up.
export async function choose(item, more = {}) {
  const { kind, id } = state.view;
  const student = kind === "student" && state.shown.classes.some((one) => one.id === item.id) ? id : null;
  const limits = { room: kind === "room" ? id : "", weeks: null };
  dismiss();
  update({ ...EMPTY_HANDED, chosen: item, holding: mayMove(item), limits, roomOptions: null, question: {}, student, tab: student ? "students" : "times", ...more });
  await refreshChosen();
  if (!stillChosen(item.id)) return;
  if (state.options) announce(say("pickedUp", { name: item.name, count: state.options.filter((option) => !option.blocked).length }));
  else if (!mayMove(item)) announce(whyFixed(item));
}

export async function chooseById(id) {
  const item = await readClass(`classes/${id}/`);
  if (item) await choose(item);
}

export const whyFixed = (item) => (item.committed ? words.committed : item.editable ? words.unpinFirst : words.notYours);

export function letGo() {
  update({ ...EMPTY_HANDED, chosen: null });
}

export function putBack() {
  if (state.holding) announce(say("putBack", state.chosen));
  letGo();
  document.dispatchEvent(new Event("editor:settled"));
}
