// Blocks as symbols, colours and words. The page supplies the translated words.

import { byId } from "../dom.js";
import { DAYS, MIDNIGHT, clock, fill } from "./blocks.js";

export const setup = JSON.parse(byId("setup").textContent);
export const { words } = setup;

const STRONGEST_FIRST = ["unavailable", "reserved", "prohibited", "strongly_discouraged", "strongly_preferred", "discouraged", "preferred", "neutral", "required"];
const strength = (block) => STRONGEST_FIRST.indexOf(block.mark);
const dateFormat = new Intl.DateTimeFormat(document.documentElement.lang, { weekday: "short", day: "numeric", month: "short", timeZone: "UTC" });

export const brushOf = (block) => setup.brushes.find((brush) => brush.mark === block.mark && brush.department === block.department) ?? setup.brushes[0];
export const weekdayOf = (date) => DAYS[(new Date(date).getUTCDay() + 6) % 7];
export const hours = ({ start, end }) => (start === 0 && end === MIDNIGHT ? words.allDay : `${clock(start)}–${clock(end)}`);

function spans(numbers, name) {
  const firsts = numbers.filter((number) => !numbers.includes(number - 1));
  const lasts = numbers.filter((number) => !numbers.includes(number + 1));
  return firsts.map((first, at) => (first === lasts[at] ? name(first) : `${name(first)}${lasts[at] - first > 1 ? "–" : ", "}${name(lasts[at])}`)).join(", ");
}

export const dayWords = (days) => spans(days.map((day) => DAYS.indexOf(day)), (day) => setup.days[day]);

export function when(block) {
  const DAY = 86400000;
  const dates = block.dates?.filter((date) => block.days.includes(weekdayOf(date))).map((date) => Date.parse(date) / DAY);
  return `${dates ? spans(dates, (day) => dateFormat.format(day * DAY)) : dayWords(block.days)} ${hours(block)}`;
}

// `own` and `inherited` are the blocks that touch the cell. With `confined`, some times are required.
export function lookOf(cell, own, inherited, confined) {
  const touching = [...own, ...inherited];
  const away = inherited.filter((block) => block.mark === "unavailable");
  const shown = [away, own, inherited].find((blocks) => blocks.length) ?? [];
  const [top] = shown.toSorted((a, b) => strength(a) - strength(b));
  const required = (block) => block.mark === "required";
  const alike = touching.filter((block) => brushOf(block) === brushOf(top));
  const partly = top && !top.time_pattern && !cell.days.every((day) => fill(alike, { ...cell, time_pattern: null, days: [day] }));
  const barred = confined && !touching.some(required);
  const told = touching.map((block) => [brushOf(block).label, partly && hours(block), block.reason, block.source && `(${block.source})`].filter(Boolean).join(" "));
  return {
    text: top ? `${!required(top) && shown.some(required) ? "! " : ""}${brushOf(top).symbol}` : "",
    classes: [top && brushOf(top).style, top && shown !== own && "inherited", partly && "partly", barred && "barred", !cell.time_pattern && cell.start % 60 && "minor"],
    label: `${when(cell)}: ${[...told, ...(barred ? [words.barred] : [])].join("; ") || words.free}`,
  };
}
