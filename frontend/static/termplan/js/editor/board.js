// The grid: a row for each day or, in the all-rooms view, for each room.

import { byId, element } from "../dom.js";
import { DAYS } from "../wishes/blocks.js";
import { card, makeTabStop, markCards } from "./cards.js";
import { dateOf, daysOf, frameOf, grouped, shareLanes, spanOf, styled, trackKey, tracksOf } from "./layout.js";
import { keyed, span } from "./parts.js";
import { drawGhosts, drawShades } from "./shading.js";
import { state, watch } from "./store.js";
import { dateWords, joined, number, say, setup, words } from "./words.js";

const board = byId("board");
const tracks = new Map();
const scrolled = new Map();
let [drawn, scene] = [{}, null];

const dayName = (day) => setup.days[DAYS.indexOf(day)];
const dayLabel = (day) => [element("b", {}, dayName(day)), state.week > 0 && span("", dateWords(dateOf(state.week, day)))];

function holidayOn(day) {
  const date = state.week && dateOf(state.week, day).toISOString().slice(0, 10);
  return date && setup.holidays.find((holiday) => holiday.starts_on <= date && date <= holiday.ends_on);
}

function closures(day, { first, last }) {
  const block = (name, { start, end }) => styled(span("closed", name), { start: Math.max(start, 60 * first), end: Math.min(end, 60 * last) });
  const holiday = holidayOn(day);
  if (holiday) return [block(holiday.name, { start: 0, end: Infinity })];
  const closed = state.shown.closed.filter((time) => daysOf(time).includes(day));
  return closed.map((time) => block(joined([words.closed, !state.week && time.weeks_label], ", "), spanOf(time)));
}

function track(day, room, frame, classes) {
  const key = trackKey(day, room);
  const meetings = shareLanes((classes.get(key) ?? []).map((item) => ({ item, ...spanOf(item.place.time) })));
  const cards = meetings.map(({ item, ...position }) => styled(card(item, `${item.id} ${key}`, Boolean(room) && frame.days.length > 1), position));
  const node = element("div", { className: "track" }, ...closures(day, frame), ...cards);
  tracks.set(key, node);
  return { node, lanes: Math.max(1, ...meetings.map(({ lanes }) => lanes)) };
}

function row(name, heading, parts) {
  const depth = Math.max(...parts.map(({ lanes }) => lanes));
  const line = element("div", { className: "line", role: "group", ariaLabel: name }, ...parts.map(({ node }) => node));
  return { label: styled(element("div", { className: "label" }, ...heading), { depth }), line: styled(line, { depth }) };
}

// The rooms' names stick to the edge as one column: a sticky name in each row makes scrolling several times as slow.
function labelled(rows, inOneColumn) {
  if (inOneColumn) return [element("div", { className: "labels" }, ...rows.map(({ label }) => label)), ...rows.map(({ line }) => line)];
  for (const { label, line } of rows) line.prepend(label);
  return rows.map(({ line }) => line);
}

function ruler({ first, last, days, rooms }) {
  const brief = rooms && days.length > 1;
  const hours = () => span("hours", ...Array.from({ length: last - first }, (_, at) => span("", `${first + at}${brief ? "" : ":00"}`)));
  const scales = rooms ? days.map((day) => span("scale", span("day-name", ...dayLabel(day)), hours())) : [span("scale", hours())];
  return element("div", { className: "ruler", ariaHidden: "true" }, span("label"), ...scales);
}

// A class that meets differently on certain dates has a card for each way, in its own room's week.
function sittings(item) {
  if (!item.sittings) return [item];
  const { subject } = state.shown;
  const here = ({ place }) => place.time.meetings.length && (subject?.kind !== "room" || place.rooms.some(({ id }) => id === subject.id));
  return item.sittings.filter(here).map((sitting) => ({ ...item, ...sitting }));
}

function drawRows(frame) {
  const { first, last, days, rooms } = frame;
  const placed = state.shown.classes.filter((item) => item.place).flatMap(sittings);
  const classes = grouped(placed, ({ place }) => tracksOf(place, daysOf(place.time)));
  const roomLabel = (room) => [element("b", { title: room.name }, room.name), span("", say("seats", { count: number(room.capacity) }))];
  tracks.clear();
  const rows = rooms
    ? rooms.map((room) => row(room.name, roomLabel(room), days.map((day) => track(day, room, frame, classes))))
    : days.map((day) => row(dayName(day), dayLabel(day), [track(day, null, frame, classes)]));
  const looks = ["sheet", rooms && "all-rooms", rooms && days.length > 1 && "all-days"];
  const notes = [!classes.size && span("nothing", words.noClasses), rooms?.length < state.shown.rooms.length && span("narrowed help", words.usableRooms)];
  const sheet = element("div", { className: joined(looks, " ") }, ruler(frame), ...labelled(rows, rooms), ...notes);
  board.replaceChildren(styled(sheet, { first: 60 * first, hours: last - first, days: rooms ? days.length : 1 }));
}

// Another subject starts at the top, and all the rooms come back where they were before being narrowed.
function keepScroll({ rooms }) {
  const next = JSON.stringify([state.shown.subject, rooms?.length < state.shown.rooms.length]);
  if (next !== scene) board.scrollTop = scrolled.get(next) ?? 0;
  scene = next;
}

// Only what changed is redrawn: the all-rooms view has thousands of cards.
function draw() {
  if (!state.shown) return;
  const focused = board.contains(document.activeElement) && document.activeElement;
  const frame = frameOf();
  if (scene) scrolled.set(scene, board.scrollTop);
  const rowsOf = { shown: state.shown, week: state.week, frame: JSON.stringify(frame) };
  const wanted = { ...rowsOf, options: state.options, limits: state.limits };
  const differs = (keys) => Object.keys(keys).some((key) => drawn[key] !== wanted[key]);
  if (differs(rowsOf)) drawRows(frame);
  keepScroll(frame);
  if (differs(wanted)) {
    drawShades(tracks);
    makeTabStop(board, board.querySelector(".cell.current") ?? board.querySelector(".cell") ?? board.querySelector(".lesson"));
  }
  drawn = wanted;
  drawGhosts(tracks);
  markCards();
  board.classList.toggle("shaded", Boolean(state.options));
  if (focused && !focused.isConnected) (keyed(board, focused.dataset.key) ?? board).focus({ preventScroll: true });
}

watch(["shown", "week", "day", "options", "limits", "aim", "chosen", "fresh", "dragging"], draw);
