// The side panel shows one thing: a change that waits for a yes, the chosen class, or what has happened.

import { byId, element } from "../dom.js";
import { commit, moveTo, undo } from "./changes.js";
import { brokenRules, consequences, moves } from "./consequences.js";
import { putBack } from "./holding.js";
import { cancel } from "./keyboard.js";
import { announce } from "./messages.js";
import { action, closer, help, keyed, price, redraw, span, withKey } from "./parts.js";
import { state, update, watch } from "./store.js";
import { joined, placeWords, reasonWords, say, signed, words } from "./words.js";

const side = byId("side");

function choicesOf({ choices, option: picked }) {
  if (!state.holding) return null;
  const choice = (option, at) => {
    const radio = element("input", { type: "radio", name: "choice", checked: option === picked, onchange: () => moveTo(option, { ask: true, choices }) });
    return element("label", { className: "check" }, withKey(`choice ${at}`, radio), span("", placeWords(option)), price(option));
  };
  return choices?.length > 1 && element("fieldset", {}, element("legend", {}, say("choices", { count: choices.length })), ...choices.map(choice));
}

function makeWay({ time, rooms }) {
  const room = state.limits.room || state.view.kind === "rooms" ? rooms[0]?.id : "";
  update({ proposal: null, aim: null, tab: "suggestions", question: { time: time.key, room } });
  keyed(side, "suggestions").focus();
}

function drawProposal() {
  const { proposal } = state;
  if (!proposal) return;
  const { preview, note, option } = proposal;
  const [box, blocked] = [byId("proposal"), preview.breaks.length > 0];
  const back = state.holding ? cancel : putBack;
  const accept = ({ target }) => {
    target.disabled = true;
    commit(proposal).finally(() => (target.disabled = false));
  };
  const answers = [
    !blocked && action(words.confirm, accept, "primary"),
    blocked && option && state.holding && action(words.makeWay, () => makeWay(option), "primary"),
    blocked && action(words.override, accept, "risky"),
    action(words.cancel, back, ""),
  ];
  const choosing = box.contains(document.activeElement) && document.activeElement.type === "radio";
  const head = [closer(back), element("h2", {}, blocked ? words.breaks : words.proposed), note && element("p", { className: "notice warning" }, note)];
  const decision = [choicesOf(proposal), brokenRules(preview), element("div", { className: "actions" }, ...answers), blocked && help(words.overrideHelp)];
  redraw(box, element("section", {}, ...head, moves(preview), ...decision, ...consequences(preview)));
  // A second Enter must never override a rule.
  if (!choosing) keyed(box, blocked ? words.cancel : words.confirm).focus();
  announce(joined([note, blocked ? words.breaks : words.proposed, reasonWords(preview.breaks), say("cost", { change: signed(preview.delta.total) })], ". "));
}

function drawOutcome() {
  const { outcome } = state;
  byId("outcome").hidden = !outcome;
  byId("welcome").hidden = Boolean(outcome);
  if (!outcome) return;
  const { change, preview } = outcome;
  const undone = change.kind === "undo";
  const title = element("h2", {}, span("tag good", `✓ ${undone ? words.undone : words.done}`), " ", !undone && action(words.takeBack, undo));
  redraw(byId("outcome"), closer(() => update({ outcome: null })), title, moves(preview), brokenRules(preview), ...consequences(preview));
  side.scrollTop = 0;
}

watch(["proposal", "chosen"], () => {
  const current = state.proposal ? "proposal" : state.chosen ? "chosen" : "home";
  if (byId(current).hidden) side.scrollTop = 0;
  for (const id of ["proposal", "chosen", "home"]) byId(id).hidden = id !== current;
});
watch(["proposal"], drawProposal);
watch(["outcome"], drawOutcome);
