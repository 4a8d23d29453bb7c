// The page on which the times of a class, subpart, instructor or room are painted.

import { call, messagesIn } from "../server.js";
import { byId } from "../dom.js";
import { MIDNIGHT, fromApi, isWeekly, toApi } from "./blocks.js";
import { edits } from "./edits.js";
import { patternGrid, weekGrid } from "./grids.js";
import { drawList, watchDatedForm } from "./lists.js";
import { setup, words } from "./looks.js";

const takesReason = (mark) => ["unavailable", "reserved"].includes(mark);

let { revision } = setup.times;
let week;
const work = edits(setup.times.blocks.map(fromApi), draw);
const sheet = {
  inherited: setup.times.inherited.map(fromApi),
  apply: setup.editable ? work.apply : null,
  get own() { return work.value; },
  get brush() {
    const { mark = null, department = null } = setup.brushes[document.querySelector("[name=brush]:checked").value] ?? {};
    return { mark, department, reason: takesReason(mark) ? byId("reason").value.trim() : "" };
  },
};
const patterns = setup.patterns.map((pattern) => {
  const grid = patternGrid(sheet, pattern);
  byId(`pattern-${pattern.id}`).append(grid.table);
  return grid;
});

function draw() {
  for (const grid of [week, ...patterns]) grid.draw();
  drawList(byId("weekly"), sheet.own.filter((block) => !block.dates), sheet.apply);
  if (byId("dated")) drawList(byId("dated"), sheet.own.filter((block) => block.dates), sheet.apply);
  if (byId("inherited")) drawList(byId("inherited"), sheet.inherited);
  byId("state").textContent = work.unsaved ? words.unsaved : "";
}

function layOut() {
  const [first, last] = byId("all-hours").checked ? [0, MIDNIGHT] : setup.hours.map((hour) => 60 * hour);
  week = weekGrid(sheet, { first, last, step: Number(byId("step").value) });
  byId("week").replaceChildren(week.table);
  draw();
}

function complain(text) {
  Object.assign(byId("problem"), { textContent: text, hidden: !text }).scrollIntoView({ block: "center" });
}

async function save() {
  const dated = byId("dated-form");
  if (dated?.elements.first.value) {
    // Filled in, but not added yet.
    if (!dated.reportValidity()) return;
    dated.requestSubmit();
  }
  const saved = work.saving();
  byId("save").onclick = null;
  const { ok, status, body } = await call(setup.url, "PUT", { revision, blocks: work.value.map(toApi) });
  byId("save").onclick = save;
  if (!ok && status !== 409) return complain([words.notSaved, ...(status ? messagesIn(body) : [words.offline])].join(" "));
  revision = body.revision;
  (ok ? saved : work.rebase)(body.blocks.map(fromApi));
  complain(ok ? "" : words.overtaken);
  if (!work.unsaved) byId("state").textContent = words.saved;
}

function explainBrush() {
  byId("meaning").textContent = document.querySelector("[name=brush]:checked").dataset.meaning;
  byId("reason-field").hidden = !setup.editable || !takesReason(sheet.brush.mark);
}

const brushes = [...document.querySelectorAll("[name=brush]")];
for (const brush of brushes) brush.onchange = explainBrush;
brushes[0].checked = true;
explainBrush();
byId("more-brushes")?.addEventListener("change", ({ target }) => {
  const brush = brushes.find(({ value }) => value === target.value);
  brush.parentElement.hidden = false;
  brush.click();
});

const hidden = (block) => isWeekly(block) && (block.end <= 60 * setup.hours[0] || block.start >= 60 * setup.hours[1]);
byId("all-hours").checked = sheet.own.some(hidden);
if (matchMedia("(pointer: coarse)").matches) byId("step").value = "60";
byId("step").onchange = byId("all-hours").onchange = layOut;
byId("save").onclick = save;
document.addEventListener("keydown", ({ key, target }) => {
  if (/^[1-9]$/.test(key) && target.closest(".painter")) brushes.filter((brush) => !brush.parentElement.hidden)[key - 1]?.click();
});
watchDatedForm(sheet.apply);
layOut();
