// With no class chosen, the side panel lists what needs attention and who changed what.

import { byId, element } from "../dom.js";
import { latestOnly } from "./api.js";
import { conflictsHere } from "./cards.js";
import { pinByHand } from "./changes.js";
import { change, link, redraw, span } from "./parts.js";
import { state, watch } from "./store.js";
import { momentWords, number, say, words } from "./words.js";

const MOST_FLAGGED = 30;
const MOST_TROUBLED = 6;
const read = latestOnly();
let [pages, loggedAt] = [0, null];

function entry({ summary, author, at, delta, overrode, undone, classes }) {
  const text = classes.length ? link("class", { id: classes[0], name: summary }) : summary;
  const notes = span("from-to muted", `${author} · ${momentWords(at)} `, undone && span("tag", words.undone));
  return element("li", {}, element("div", { className: "pair" }, span("", text, notes), delta && change(delta.total)), ...overrode.map((sentence) => span("why", `${words.overrode} ${sentence}`)));
}

async function loadPage(page) {
  const answer = await read("log/", { page });
  if (!answer) return;
  pages = page;
  if (page === 1) byId("log").replaceChildren();
  byId("log").append(...answer.results.map(entry));
  if (!answer.count) byId("log").append(element("li", { className: "muted" }, words.noChanges));
  byId("older").hidden = !answer.next;
}

function list(id, items, most, describe) {
  const rest = items.length - most;
  byId(id).hidden = !items.length;
  redraw(byId(id).querySelector("ul"), ...items.slice(0, most).map((item) => element("li", {}, ...describe(item))), rest > 0 && element("li", { className: "muted" }, say("more", { count: number(rest) })));
}

watch(["overview"], () => {
  const { revision, flagged, by_hand_unpinned: count, may_edit } = state.overview;
  list("flagged", flagged, MOST_FLAGGED, (item) => [link("class", item), " ", item.overridden_by && span("tag bad", say("overriddenBy", { name: item.overridden_by })), span("why", item.broken.join("; "))]);
  Object.assign(byId("pin-by-hand"), { hidden: !count || !may_edit, textContent: say("pinByHand", { count }) });
  byId("only-looking").hidden = may_edit;
  if (revision !== loggedAt) loadPage(1);
  loggedAt = revision;
});

watch(["shown"], () => {
  const troubled = state.shown.classes.filter(conflictsHere).sort((a, b) => b.conflicts - a.conflicts);
  list("troubled", troubled, MOST_TROUBLED, (item) => [element("div", { className: "pair" }, link("class", item), span("tag stale", `! ${number(item.conflicts)}`))]);
});

byId("older").onclick = () => loadPage(pages + 1);
byId("pin-by-hand").onclick = pinByHand;
