// The times and the rooms of the chosen class as lists, cheapest first.

import { element } from "../dom.js";
import { moveTo } from "./changes.js";
import { byCost, narrow, openOptions, stepOf } from "./holding.js";
import { help, price, rows, span, withKey } from "./parts.js";
import { inAllRooms, state, update } from "./store.js";
import { joined, names, number, reasonWords, say, timeWords, words } from "./words.js";

const MOST_LISTED = 100;

// Pointing at a row, or tabbing to it, outlines its steps on the grid.
export function outlining(steps, node) {
  const show = (aim) => () => {
    if (state.proposal || !state.chosen) return;
    update({ aim });
    if (aim) document.querySelector("#board .ghost")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  };
  for (const type of ["pointerenter", "focusin"]) node.addEventListener(type, show(steps));
  for (const type of ["pointerleave", "focusout"]) node.addEventListener(type, show(null));
  return node;
}

export function optionButton(option, title, detail, onclick) {
  const why = option.blocked && !option.current && reasonWords(option.reasons);
  const text = span("", element("b", {}, title), " ", span("muted", detail), why && span("why", why));
  return withKey(`${title} ${option.rooms ? names(option.rooms) : ""}`, element("button", { type: "button", className: "option", disabled: option.current || !onclick, onclick }, text, price(option)));
}

function listed(options, title, detail) {
  const row = (option) => outlining([stepOf(option)], optionButton(option, title(option), detail(option), (event) => moveTo(option, { ask: event.pointerType === "touch" })));
  const rest = options.length - MOST_LISTED;
  return [rows(options.toSorted(byCost).slice(0, MOST_LISTED).map(row)), rest > 0 && help(say("more", { count: number(rest) }))];
}

function limit(label, choices, value, onchange) {
  const options = choices.map(([one, text]) => element("option", { selected: one === value }, text));
  const select = element("select", { onchange: () => onchange(choices[select.selectedIndex][0]) }, ...options);
  return choices.length > 2 && element("label", { className: "limit" }, span("", label), withKey(label, select));
}

export function timesTab() {
  if (!state.options) return [state.holding && help(words.loading)];
  const rooms = new Map((state.roomOptions ?? []).flatMap((option) => option.rooms.map(({ id, name }) => [id, name])));
  const patterns = [...new Set(state.options.map(({ time }) => time.weeks_label))].map((label) => [label, label || words.everyWeek]);
  return [
    !inAllRooms() && limit(words.room, [["", words.bestRoom], ...rooms], state.limits.room, (room) => narrow({ room })),
    limit(words.weeks, [[null, words.anyWeeks], ...patterns], state.limits.weeks, (weeks) => narrow({ weeks })),
    !state.options.length && help(words.noTimes),
    ...listed(openOptions(), ({ time }) => timeWords(time), ({ rooms }) => names(rooms)),
  ];
}

export function roomsTab() {
  const options = state.roomOptions?.filter(({ rooms }) => rooms.length);
  if (!options?.length) return [help(options ? words.noRooms : words.loading)];
  const seats = ({ rooms }) => joined(rooms.map(({ capacity }) => capacity && say("seats", { count: number(capacity) })), ", ");
  return [help(say("roomsAt", { time: timeWords(options[0].time) })), ...listed(options, ({ rooms }) => names(rooms), seats)];
}
