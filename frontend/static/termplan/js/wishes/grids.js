// The week, and the cells of a time pattern, as painters.

import { DAYS, MIDNIGHT, clock, isCell, isWeekly, makeBlock, minutesOf, overlaps, paintCells, paintWeek } from "./blocks.js";
import { dayWords, lookOf, setup, words } from "./looks.js";
import { painter } from "./painter.js";

const isRequired = (block) => block.mark === "required";

// `sheet` gives the present `own` and `inherited` blocks, the chosen `brush`, and `apply` if it may be edited.
export function weekGrid(sheet, { first, last, step }) {
  const starts = Array.from({ length: Math.ceil((last - first) / step) }, (_, row) => first + row * step);
  return painter({
    label: words.week,
    rows: starts.map(clock),
    columns: setup.days,
    look(row, column) {
      const cell = makeBlock({ days: [DAYS[column]], start: starts[row], end: starts[row] + step });
      const touching = (blocks) => blocks.filter((block) => isWeekly(block) && overlaps(block, cell));
      return lookOf(cell, touching(sheet.own), touching(sheet.inherited), sheet.own.some((block) => isWeekly(block) && isRequired(block)));
    },
    paint: sheet.apply && (({ top, bottom, left, right, erase, wholeColumn }) => {
      const [start, end] = wholeColumn ? [0, MIDNIGHT] : [starts[top], starts[bottom] + step];
      const stroke = makeBlock({ ...(erase ? {} : sheet.brush), days: DAYS.slice(left, right + 1), start, end });
      sheet.apply((blocks) => paintWeek(blocks, stroke));
    }),
  });
}

export function patternGrid(sheet, pattern) {
  const starts = pattern.starts.map(minutesOf);
  const cellAt = (start, days) => makeBlock({ days, start, end: start + pattern.length, time_pattern: pattern.id });
  return painter({
    label: pattern.name,
    rows: pattern.starts,
    columns: pattern.days.map(dayWords),
    look(row, column) {
      const cell = cellAt(starts[row], pattern.days[column]);
      const onWeek = (block) => isWeekly(block) && overlaps(block, cell);
      const fromWeek = sheet.own.filter(onWeek).map((block) => ({ ...block, source: words.week }));
      const above = sheet.inherited.filter((block) => isCell(block, cell) || onWeek(block));
      return lookOf(cell, sheet.own.filter((block) => isCell(block, cell)), [...fromWeek, ...above], sheet.own.some(isRequired));
    },
    paint: sheet.apply && (({ top, bottom, left, right, erase }) => {
      const chosen = erase ? null : sheet.brush.mark;
      const mark = chosen === "unavailable" ? "prohibited" : chosen;
      const cells = starts.slice(top, bottom + 1).flatMap((start) => pattern.days.slice(left, right + 1).map((days) => ({ ...cellAt(start, days), mark })));
      sheet.apply((blocks) => paintCells(blocks, cells));
    }),
  });
}
