// Saving, and what happens when another planner has saved first.

import { button, byId } from "../dom.js";
import { merge, withValue } from "./merge.js";
import { changeTable, notify } from "./panels.js";
import { call, messagesIn } from "../server.js";
import { contents } from "./store.js";

// `page` holds the editor's addresses and its term. Returns whether the draft was saved.
export async function save(store, page, asNew = false) {
  const sent = store.draft;
  const isNew = asNew || !page.curriculum;
  const data = { ...contents(sent), term: Number(page.term), revision: store.saved.revision };
  const { ok, status, body } = await (isNew ? call(page.api, "POST", data) : call(`${page.api}${page.curriculum}/`, "PUT", data));
  if (ok) {
    notify("");
    store.markSaved(body, sent);
    if (isNew) location.replace(page.address.replace(/\/0\/$/, `/${body.id}/`));
  } else if (status === 409) {
    const other = body.current.updated_by || "Someone";
    combine(store, store.saved, store.draft, body.current, `Not saved yet: ${other} saved this curriculum while you were editing it.`);
  } else if (status === 404) {
    notify("error", "Not saved: this curriculum has been deleted. Your typing is still here.", button("Save as a new curriculum", () => save(store, page, true)));
  } else if (status === 401 || (status === 403 && !body.ask)) {
    notify("error", "Not saved: you are signed out, or may not edit. Your typing is kept in this tab. Reload to sign in, then save.");
  } else if (status === 400 || status === 403) {
    notify("error", "Not saved.", ...messagesIn(body));
  } else {
    notify("error", "Not saved: the server does not answer. Your typing is kept in this tab. Try again in a moment.");
  }
  return ok;
}

export function restore(store) {
  const kept = store.recall();
  if (!kept) return;
  const { saved } = store;
  if (kept.saved.revision !== saved.revision) {
    combine(store, kept.saved, kept.draft, saved, "Your unsaved changes are back, but this curriculum has been saved since.");
    return;
  }
  store.edit(() => merge(saved, kept.draft, saved).draft);
  const discard = () => {
    store.edit(() => structuredClone(store.saved));
    notify("");
  };
  notify("warning", "Your unsaved changes are back.", button("Discard them", discard));
}

function combine(store, base, mine, theirs, news) {
  const merged = merge(base, mine, theirs);
  store.rebase(theirs, merged.draft);
  const choose = (key, value) => store.edit((draft) => withValue(draft, base, key, value));
  const advice = merged.changes.some(({ clash }) => clash)
    ? "The grid now has both sets of changes. Where you both changed a value, choose which stands, then save."
    : "The grid now has both sets of changes. Look them over, then save.";
  notify("warning", `${news} ${advice}`, changeTable(merged, theirs.updated_by || "They", choose));
  byId("notice").focus();
}
