// The grid's geometry. Time runs across, so overlapping classes stack and keep their full width.

import { DAYS, minutesOf } from "../wishes/blocks.js";
import { inAllRooms, state } from "./store.js";

const DAY = 86400000;
const WORKING_DAYS = DAYS.slice(0, 5);
const USUAL_HOURS = ["8:00", "16:00"];

export const dateOf = (week, day) => new Date(Date.parse(state.overview.first_monday) + (7 * (week - 1) + DAYS.indexOf(day)) * DAY);
export const spanOf = ({ start, end }) => ({ start: minutesOf(start), end: minutesOf(end) });
export const trackKey = (day, room) => `${day} ${room?.id ?? ""}`;

// The days on which a time meets, in the week shown.
export function daysOf(time) {
  return state.week ? time.days.filter((day) => time.meetings.includes(7 * (state.week - 1) + DAYS.indexOf(day))) : time.days;
}

// A track is one day's line: of the week, or of one room.
export function tracksOf({ time, rooms }, days = time.days) {
  return days.flatMap((day) => (inAllRooms() ? rooms.map((room) => trackKey(day, room)) : trackKey(day)));
}

export function usedDays(times) {
  const teaching = state.overview.days.length < DAYS.length ? state.overview.days : WORKING_DAYS;
  return DAYS.filter((day) => teaching.includes(day) || times.some((time) => time.days.includes(day)));
}

// The days, whole hours and rooms to draw: enough for every class, and for every option of the one in hand.
export function frameOf() {
  const { overview, shown, options, dragging, chosen, aim } = state;
  const aimed = (aim ?? []).flatMap((step) => [step.before, step.after]);
  const places = [...shown.classes.flatMap((item) => [item, ...(item.sittings ?? [])].map(({ place }) => place)), ...(options ?? []), ...aimed];
  const times = places.filter(Boolean).map(({ time }) => time);
  const whole = minutesOf(overview.day_ends) - minutesOf(overview.day_starts) >= 24 * 60;
  const [start, end] = whole ? USUAL_HOURS : [overview.day_starts, overview.day_ends];
  const spans = [{ start, end }, ...times].map(spanOf);
  // Rows must not shift under a drag.
  const usable = options?.length && !dragging && new Set([chosen.place, ...options, ...aimed].flatMap((place) => place?.rooms.map(({ id }) => id)));
  return {
    first: Math.floor(spans.reduce((least, span) => Math.min(least, span.start), Infinity) / 60),
    last: Math.ceil(spans.reduce((most, span) => Math.max(most, span.end), 0) / 60),
    days: inAllRooms() && state.day ? [state.day] : usedDays(times),
    rooms: inAllRooms() ? shown.rooms.filter(({ id }) => !usable || usable.has(id)) : null,
  };
}

// Gives each meeting the first free lane, and the number of lanes in its run of overlapping meetings.
export function shareLanes(meetings) {
  let [run, freeFrom] = [[], []];
  for (const meeting of meetings.sort((a, b) => a.start - b.start || b.end - a.end || a.item.id - b.item.id)) {
    if (freeFrom.every((end) => end <= meeting.start)) [run, freeFrom] = [[], []];
    const free = freeFrom.findIndex((end) => end <= meeting.start);
    meeting.lane = free < 0 ? freeFrom.length : free;
    freeFrom[meeting.lane] = meeting.end;
    run.push(meeting);
    for (const member of run) member.lanes = freeFrom.length;
  }
  return meetings;
}

export function styled(node, values) {
  for (const [name, value] of Object.entries(values)) node.style.setProperty(`--${name}`, value);
  return node;
}

export function grouped(items, keysOf) {
  const groups = new Map();
  for (const item of items) {
    for (const key of keysOf(item)) groups.has(key) ? groups.get(key).push(item) : groups.set(key, [item]);
  }
  return groups;
}
