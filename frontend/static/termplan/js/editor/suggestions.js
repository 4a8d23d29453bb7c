// Ranked chains of moves that place the chosen class or resolve one of its conflicts.

import { element } from "../dom.js";
import { commit, propose } from "./changes.js";
import { criteriaOf } from "./consequences.js";
import { outlining } from "./option-lists.js";
import { action, change, help, span, withKey } from "./parts.js";
import { remembered } from "./remembered.js";
import { state } from "./store.js";
import { isZero, joined, placeWords, say, signed, words } from "./words.js";

const read = remembered();

function suggestion(preview, at) {
  const proposal = { request: preview.request, preview };
  const step = ({ class: moved, after }) => element("li", {}, element("b", {}, moved.name), span("from-to", `→ ${placeWords(after)}`));
  const effects = criteriaOf(preview.delta).filter(({ value }) => !isZero(value)).map(({ label, value }) => `${label} ${signed(value)}`);
  const apply = ({ target }) => {
    target.disabled = true;
    commit(proposal).finally(() => (target.disabled = false));
  };
  const actions = [withKey(`apply ${at}`, action(words.apply, apply, at ? "small" : "small primary")), withKey(`details ${at}`, action(words.preview, () => propose(proposal)))];
  const made = element(
    "li",
    { className: "suggestion" },
    element("ol", {}, ...preview.steps.map(step)),
    effects.length > 0 && help(joined(effects)),
    element("div", { className: "actions" }, ...actions, change(preview.delta.total)),
  );
  return outlining(preview.steps, made);
}

export function suggestionsTab(redraw) {
  const { name, ...query } = state.question;
  const { body, error } = read(`classes/${state.chosen.id}/suggestions/`, query, () => {
    redraw();
    document.querySelector(".suggestion")?.scrollIntoView({ block: "nearest" });
  });
  if (!body) return [help(error ?? words.searching)];
  return [
    name && element("h3", {}, say("resolveWith", { name })),
    help(body.suggestions.length ? words.suggestionsHelp : words.noSuggestions),
    element("ul", { className: "rows" }, ...body.suggestions.map(suggestion)),
    !body.complete && help(words.incomplete),
  ];
}
