// Changing the timetable. A move is previewed first, and is made at once unless it needs a decision.

import { get, post, refusal } from "./api.js";
import { byCost, choose, letGo, putBack } from "./holding.js";
import { announce, dismiss, tell } from "./messages.js";
import { absorb, seen } from "./news.js";
import { state, update } from "./store.js";
import { isZero, say, signed, words } from "./words.js";

let queue = Promise.resolve();

// One write at a time, so that quick presses of Ctrl+Z each count.
const inTurn = (work) => (queue = queue.then(work, work));

export const propose = (proposal) => update({ proposal, aim: proposal.preview.steps });

async function refused(path, request, answer) {
  const { code, detail, preview } = answer.body;
  if (answer.status !== 409) return tell(refusal(answer), "error");
  await absorb(answer.body);
  if (code === "breaks_rules") return propose({ path, request, preview });
  const note = say("refused", { detail });
  if (code === "changed" && preview && path === "apply/") return propose({ path, request, preview, note });
  letGo();
  tell(note, "warning");
}

async function write(path, request, terms = {}) {
  const answer = await post(path, { ...request, ...seen(), ...terms });
  if (!answer.ok) return refused(path, request, answer);
  const { change, preview } = answer.body;
  dismiss();
  if (path !== "pins/") letGo();
  update({ outcome: preview ? { change, preview } : null });
  await absorb(answer.body);
  if (change) announce(preview ? say("saved", { summary: change.summary, change: signed(preview.delta.total) }) : change.summary);
  document.dispatchEvent(new Event("editor:settled"));
}

// Makes a change whose preview the planner has seen. The server refuses it if that no longer holds.
export function commit({ path = "apply/", request, preview }) {
  const promised = path === "apply/" && { revision: preview.revision, promise: preview.promise };
  return inTurn(() => write(path, request, { ...promised, override: preview.breaks.length > 0 }));
}

// What others have done to these classes since the page's last news.
async function overtaken({ revision, epoch }, { steps }) {
  const { ok, body } = await get("changes/", { since: revision, epoch });
  if (!ok) return null;
  await absorb(body);
  const change = body.changes.findLast(({ classes }) => steps.some((step) => classes.includes(step.class)));
  return change && say("overtaken", change);
}

// `cost` is what the planner was shown. With `ask`, even a harmless change waits for a yes.
export async function attempt(request, { cost, ask, ...more } = {}) {
  const known = seen();
  const answer = await post("preview/", request);
  if (!answer.ok) return tell(refusal(answer), "error");
  const preview = answer.body;
  const stale = preview.revision !== known.revision && (await overtaken(known, request));
  const note = stale || (cost !== undefined && !isZero(cost - preview.delta.total) && words.costChanged);
  const proposal = { request, preview, note, ...more };
  if (stale) dismiss();
  return ask || note || preview.breaks.length ? propose(proposal) : commit(proposal);
}

export function moveTo(option, more = {}) {
  const steps = [{ class: state.chosen.id, time: option.time.key, rooms: option.rooms.map(({ id }) => id) }];
  return attempt({ steps, seats: [] }, { cost: option.delta.total, option, ...more });
}

// One cell of the grid may hold several options: other days of the week, or other weeks.
export function drop(options, ask = false) {
  const choices = options.filter((option) => !option.current).sort(byCost);
  return choices.length ? moveTo(choices[0], { ask: ask || options.length > 1, choices }) : putBack();
}

export const unplace = ({ id }) => attempt({ steps: [{ class: id, time: null }], seats: [] });
export const undo = () => inTurn(() => state.overview.undo && write("undo/", {}));
export const redo = () => inTurn(() => state.overview.redo && write("redo/", {}));
export const pinByHand = () => inTurn(() => write("pins/", { by_hand: true, pinned: true }));

export async function togglePin(item) {
  await inTurn(() => write("pins/", { classes: [item.id], pinned: !item.pinned }));
  if (item.pinned && state.chosen?.id === item.id && !state.chosen.pinned) await choose(state.chosen);
}
