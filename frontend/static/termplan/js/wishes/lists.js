// Beside the grid: every block in words, and the form for blocks on certain dates.

import { button, byId, element } from "../dom.js";
import { DAYS, MIDNIGHT, makeBlock, minutesOf } from "./blocks.js";
import { brushOf, setup, weekdayOf, when, words } from "./looks.js";

const order = (block) => `${block.dates?.[0] ?? DAYS.indexOf(block.days[0])} ${10000 + block.start}`;

export function drawList(list, blocks, apply) {
  const items = blocks.toSorted((a, b) => order(a).localeCompare(order(b))).map((block) => {
    const { symbol, style, label } = brushOf(block);
    const pattern = setup.patterns.find(({ id }) => id === block.time_pattern);
    const note = [label, pattern?.name, block.reason, block.source].filter(Boolean).join(" · ");
    const remove = () => {
      apply((all) => all.filter((other) => JSON.stringify(other) !== JSON.stringify(block)));
      list.focus();
    };
    return element(
      "li",
      {},
      element("span", { className: `swatch ${style}`, ariaHidden: "true" }, symbol),
      element("span", {}, when(block), element("span", { className: "help" }, note)),
      apply && button("×", remove, { className: "plain", title: words.remove, ariaLabel: `${words.remove}: ${when(block)}` }),
    );
  });
  list.replaceChildren(...(items.length ? items : [element("li", { className: "muted" }, words.none)]));
}

export function watchDatedForm(apply) {
  const form = byId("dated-form");
  if (!form) return;
  const { first, last, start, end, reason, department } = form.elements;
  const span = () => [minutesOf(start.value || "0:00"), minutesOf(end.value || "0:00") || MIDNIGHT];
  form.oninput = () => {
    last.setCustomValidity(last.value && last.value < first.value ? words.datesInOrder : "");
    end.setCustomValidity(span()[1] <= span()[0] ? words.timesInOrder : "");
  };
  form.onsubmit = (event) => {
    event.preventDefault();
    const dates = [];
    for (const day = new Date(first.value); day <= new Date(last.value || first.value); day.setUTCDate(day.getUTCDate() + 1)) dates.push(day.toISOString().slice(0, 10));
    const days = DAYS.filter((day) => dates.some((date) => weekdayOf(date) === day));
    const only = Number(department?.value) || null;
    const block = makeBlock({ mark: only ? "reserved" : "unavailable", days, start: span()[0], end: span()[1], dates, reason: reason.value.trim(), department: only });
    apply((blocks) => [...blocks, block]);
    form.reset();
  };
}
