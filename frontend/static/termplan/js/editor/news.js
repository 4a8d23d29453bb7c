// Keeping the page in step with the server: loading a week, and taking in everyone's changes.

import { byId } from "../dom.js";
import { get, latestOnly, refusal } from "./api.js";
import { letGo, refreshChosen } from "./holding.js";
import { tell } from "./messages.js";
import { inAllRooms, state, update } from "./store.js";
import { say } from "./words.js";

const POLL = 3000;
const readOverview = latestOnly();
const readWeek = latestOnly();

export const seen = () => ({ revision: state.overview.revision, epoch: state.overview.epoch });

// Only news advances the revision: else the changes in between would never be fetched.
export async function loadOverview() {
  const overview = await readOverview("");
  if (overview) update({ overview: { ...overview, ...(state.overview && seen()) } });
}

export async function loadWeek() {
  const shown = await readWeek("week/", { kind: state.view.kind, subject: state.view.id });
  if (shown) update({ shown });
  return shown;
}

function tellOthers(changes) {
  const held = state.holding && changes.findLast((change) => change.classes.includes(state.chosen.id));
  if (held) {
    letGo();
    tell(say("takenAway", held), "warning");
  } else if (changes.length) tell(say("byOther", changes.at(-1)));
}

// The all-rooms view is too big to fetch after every move.
function patchWeek(classes) {
  const changed = new Map(classes.map((item) => [item.id, item]));
  update({ shown: { ...state.shown, classes: state.shown.classes.map((item) => changed.get(item.id) ?? item) } });
}

export async function absorb({ revision, epoch, figures, undo, redo, reload, changes, classes }) {
  const known = state.overview;
  if (!reload && revision < known.revision) return;
  if (!reload && revision === known.revision && epoch === known.epoch) {
    // A refused undo or redo is dropped without a new revision.
    if (undo !== known.undo || redo !== known.redo) update({ overview: { ...known, undo, redo } });
    return;
  }
  const unseen = changes.filter((change) => change.revision > known.revision);
  update({ overview: { ...known, revision, epoch, figures, undo, redo }, fresh: unseen.flatMap((change) => change.classes) });
  tellOthers(unseen.filter((change) => !change.mine));
  const week = inAllRooms() && state.view.kind === "rooms" && !reload ? patchWeek(classes) : loadWeek();
  await Promise.all([week, loadOverview(), refreshChosen()]);
}

export async function poll() {
  if (!document.hidden) {
    const { revision, epoch } = seen();
    const answer = await get("changes/", { since: revision, epoch });
    byId("offline").hidden = answer.status > 0 && answer.status < 500;
    if (answer.ok) await absorb(answer.body);
    else if (byId("offline").hidden) tell(refusal(answer), "error");
  }
  setTimeout(poll, POLL);
}
