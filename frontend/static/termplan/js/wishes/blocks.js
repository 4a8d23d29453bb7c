// The geometry of painting. A stroke cuts its own rectangle out of the blocks beneath, so whatever
// lies outside it keeps its exact times and its reason.

export const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
export const MIDNIGHT = 24 * 60;

export const clock = (minutes) => `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`;
export const minutesOf = (text) => text.split(":").reduce((hours, minutes) => 60 * hours + Number(minutes));
export const fromApi = (block) => ({ ...block, start: minutesOf(block.start), end: minutesOf(block.end) });
export const toApi = (block) => ({ ...block, start: clock(block.start), end: clock(block.end) });

export const isWeekly = (block) => !block.dates && !block.time_pattern;
export const overlaps = (block, area) => block.start < area.end && area.start < block.end && block.days.some((day) => area.days.includes(day));
export const isCell = (block, cell) => block.time_pattern === cell.time_pattern && block.start === cell.start && `${block.days}` === `${cell.days}`;
export const makeBlock = (fields) => ({ mark: null, days: [], start: 0, end: 0, dates: null, reason: "", department: null, time_pattern: null, ...fields });

// Times outside the required ones are ruled out, so a soft mark must not cut a hole in them.
const liesOver = (stroke, block) => block.mark === "required" && /preferred|discouraged|neutral/.test(stroke.mark);

function without(block, area) {
  if (!isWeekly(block) || !overlaps(block, area)) return [block];
  const [inside, outside] = [true, false].map((wanted) => block.days.filter((day) => area.days.includes(day) === wanted));
  const pieces = [{ days: outside }, { days: inside, end: area.start }, { days: inside, start: area.end }];
  return pieces.map((piece) => ({ ...block, ...piece })).filter(({ days, start, end }) => days.length && start < Math.min(end, MIDNIGHT));
}

function joined(a, b) {
  if (!isWeekly(a) || ["mark", "department", "reason"].some((key) => a[key] !== b[key])) return null;
  if (`${a.days}` === `${b.days}` && a.start <= b.end && b.start <= a.end) return { ...b, start: Math.min(a.start, b.start), end: Math.max(a.end, b.end) };
  if (a.start === b.start && a.end === b.end) return { ...b, days: DAYS.filter((day) => a.days.includes(day) || b.days.includes(day)) };
  return null;
}

function add(blocks, block) {
  const neighbour = blocks.find((other) => joined(other, block));
  return neighbour ? add(blocks.filter((other) => other !== neighbour), joined(neighbour, block)) : [...blocks, block];
}

// A stroke is a block. Without a mark it erases.
export function paintWeek(blocks, stroke) {
  const agrees = (block) => block.mark === stroke.mark && block.department === stroke.department;
  const explained = (block) => agrees(block) && isWeekly(block) && block.reason && !stroke.reason;
  const rest = blocks.flatMap((block) => (explained(block) || liesOver(stroke, block) ? [block] : without(block, stroke)));
  // Painting a block with its own mark again keeps its reason.
  const pieces = blocks.filter(explained).reduce((left, kept) => left.flatMap((piece) => without(piece, kept)), [stroke]);
  return stroke.mark ? pieces.reduce(add, rest) : rest;
}

export function paintCells(blocks, cells) {
  const rest = blocks.filter((block) => !cells.some((cell) => isCell(block, cell) && !liesOver(cell, block)));
  return [...rest, ...cells.filter((cell) => cell.mark)];
}

// Whether the blocks fill the whole of an area of one day.
export const fill = (blocks, area) => !blocks.reduce((left, block) => left.flatMap((piece) => without(piece, block)), [area]).length;
