// The draft being edited, its undo history, and a copy that survives a reload or a new sign-in.

import { DETAILS, FIGURES, isBlank } from "./draft.js";

const MOST_STEPS = 200;
const pick = (from, fields) => Object.fromEntries(fields.map((field) => [field, from[field]]));

export function contents(draft, columnFields = ["id"]) {
  return {
    ...pick(draft, Object.keys(DETAILS)),
    classifications: draft.classifications.map((column) => pick(column, [...columnFields, ...Object.keys(FIGURES)])),
    courses: draft.courses.filter((row) => !isBlank(row)).map((row) => pick(row, ["code", "demands", "one_of", "together", "role"])),
    reserved_classes: draft.reserved_classes.toSorted((a, b) => a - b),
  };
}

const differ = (a, b) => JSON.stringify(contents(a, [])) !== JSON.stringify(contents(b, []));

export class Store {
  past = [];
  future = [];
  #key = `curriculum ${location.pathname}`;

  // `saved` is what the server had when last heard from.
  constructor(saved, changed) {
    Object.assign(this, { saved, changed, draft: structuredClone(saved) });
  }

  get dirty() {
    return differ(this.draft, this.saved);
  }

  // `change` alters a copy of the draft, or returns another.
  edit(change) {
    const copy = structuredClone(this.draft);
    const draft = change(copy) ?? copy;
    while (draft.courses.length && isBlank(draft.courses.at(-1))) draft.courses.pop();
    if (JSON.stringify(draft) === JSON.stringify(this.draft)) return;
    this.past = [...this.past.slice(-MOST_STEPS), this.draft];
    this.future = [];
    this.#show(draft);
  }

  undo() {
    this.#travel(this.past, this.future);
  }

  redo() {
    this.#travel(this.future, this.past);
  }

  markSaved(saved, sent) {
    const stored = new Map(saved.classifications.map((column) => [column.code, column]));
    const learn = (column) => ({ ...stored.get(column.code), ...pick(column, Object.keys(FIGURES)), id: stored.get(column.code)?.id ?? column.id });
    const typedMeanwhile = differ(this.draft, sent);
    this.saved = saved;
    this.#show({ ...this.draft, classifications: typedMeanwhile ? this.draft.classifications.map(learn) : saved.classifications });
  }

  // Undoing past this point would take back the other planner's changes unnoticed.
  rebase(saved, draft) {
    Object.assign(this, { saved, past: [], future: [] });
    this.#show(draft);
  }

  recall() {
    try {
      return JSON.parse(sessionStorage.getItem(this.#key));
    } catch {
      return null;
    }
  }

  #travel(from, to) {
    if (!from.length) return;
    to.push(this.draft);
    this.#show(from.pop());
  }

  #show(draft) {
    this.draft = draft;
    try {
      if (this.dirty) sessionStorage.setItem(this.#key, JSON.stringify({ saved: this.saved, draft }));
      else sessionStorage.removeItem(this.#key);
    } catch {
      // Storage is full or switched off. The warning on leaving the page still stands.
    }
    this.changed();
  }
}
