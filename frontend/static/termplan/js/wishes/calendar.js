// The term's calendar, with its holidays. On a date pattern's page it is painted.

import { byId } from "../dom.js";
import { edits } from "./edits.js";
import { painter } from "./painter.js";

const { days, weekdays, words } = JSON.parse(byId("setup").textContent);
const form = byId("dates-form");
const weeks = days.length / 7;
const bit = (day) => 1n << BigInt(day);
const has = (hex, day) => Boolean(BigInt(`0x${hex}`) & bit(day));
const maskOf = (chosen) => days.reduce((mask, { outside }, day) => (!outside && chosen(Math.floor(day / 7), day % 7) ? mask | bit(day) : mask), 0n);
const SHORTCUTS = {
  all: () => true,
  odd: (week) => week % 2 === 0,
  even: (week) => week % 2 === 1,
  first: (week) => week < weeks / 2,
  second: (week) => week >= weeks / 2,
  none: () => false,
};

const work = form && edits(form.elements.dates.value || "0", draw);

function look(week, weekday) {
  const { short, long, outside, holiday } = days[7 * week + weekday];
  const marked = work && !outside && has(work.value, 7 * week + weekday);
  const state = outside ? words.outside : work && (marked && !holiday ? words.meets : words.free);
  return {
    text: `${marked ? "✓ " : ""}${short}${holiday && `\n${holiday}`}`,
    classes: [marked && "meets", holiday && "holiday", outside && "outside"],
    label: [long, holiday, state].filter(Boolean).join(", "),
  };
}

function paint({ top, bottom, left, right, erase }) {
  const area = maskOf((week, weekday) => top <= week && week <= bottom && left <= weekday && weekday <= right);
  work.apply((hex) => {
    const dates = BigInt(`0x${hex}`);
    return (erase || (dates & area) === area ? dates & ~area : dates | area).toString(16);
  });
}

const rows = Array.from({ length: weeks }, (_, week) => String(week + 1));
const grid = painter({ label: words.calendar, rows, columns: weekdays, look, paint: form?.hasAttribute("data-editable") ? paint : null });

function draw() {
  grid.draw();
  if (!form) return;
  form.elements.dates.value = work.value;
  byId("state").textContent = `${words.count} ${days.filter(({ outside, holiday }, day) => !outside && !holiday && has(work.value, day)).length}`;
}

for (const button of document.querySelectorAll("[data-weeks]")) button.onclick = () => work.apply(() => maskOf(SHORTCUTS[button.dataset.weeks]).toString(16));
form?.addEventListener("submit", () => work.saving()(work.value));
byId("calendar").append(grid.table);
draw();
