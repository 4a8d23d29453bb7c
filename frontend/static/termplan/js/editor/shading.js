// The times that the class in hand could take, shaded by cost, and outlines of where classes would go.

import { element } from "../dom.js";
import { byCost, openOptions } from "./holding.js";
import { grouped, spanOf, styled, tracksOf } from "./layout.js";
import { span } from "./parts.js";
import { state } from "./store.js";
import { isZero, joined, names, placeWords, reasonWords, say, signed, words } from "./words.js";

const SHADES_OF_WORSE = 3;
const optionsOfCell = new WeakMap();

// A cell's options, best first.
export const optionsIn = (cell) => optionsOfCell.get(cell);

// Costs differ a thousandfold between terms, so shades go by rank. An unplaced class is compared with its best time.
function shader(options) {
  const costs = [...new Set(options.filter((option) => !option.blocked).map(({ delta }) => delta.total))].sort((a, b) => a - b);
  const base = state.chosen.place ? 0 : costs[0];
  const worse = costs.filter((cost) => cost > base);
  return ({ blocked, delta: { total } }) => {
    if (blocked) return "blocked";
    if (isZero(total - base)) return state.chosen.place ? "same" : "better";
    return total < base ? "better" : `worse-${1 + Math.floor((SHADES_OF_WORSE * worse.indexOf(total)) / worse.length)}`;
  };
}

function verdict({ current, blocked, reasons, delta }) {
  if (current) return words.present;
  return blocked ? `${words.blocked}: ${reasonWords(reasons)}` : say("cost", { change: signed(delta.total) });
}

function cell(key, options, until, shade, cheapest) {
  const [best] = options.sort(byCost);
  const { start, end } = spanOf(best.time);
  const starred = !best.blocked && !best.current && isZero(best.delta.total - cheapest);
  const figure = best.current ? words.now : best.blocked ? "×" : signed(best.delta.total);
  const told = [placeWords(best), verdict(best), starred && words.cheapest, options.length > 1 && say("choices", { count: options.length })];
  const looks = ["cell shade", best.current ? "same" : shade(best), options.some(({ current }) => current) && "current", options.length > 1 && "several"];
  const made = element("button", { type: "button", className: joined(looks, " "), tabIndex: -1, ariaLabel: joined(told, ", ") }, span("", starred && span("star", "★ "), figure));
  made.dataset.key = `${key} ${start}`;
  optionsOfCell.set(made, options);
  // The break after a class belongs to its cell.
  return styled(made, { start, end: Math.min(until, Math.ceil(end / 15) * 15) });
}

export function drawShades(tracks) {
  for (const old of document.querySelectorAll("#board .cell")) old.remove();
  if (!state.options) return;
  const options = openOptions();
  const shade = shader(options);
  const cheapest = options.filter((option) => !option.current).sort(byCost)[0]?.delta.total;
  for (const [key, own] of grouped(options, (option) => tracksOf(option))) {
    const starts = [...grouped(own, ({ time }) => [spanOf(time).start])].sort(([a], [b]) => a - b);
    tracks.get(key)?.prepend(...starts.map(([, same], at) => cell(key, same, starts[at + 1]?.[0] ?? Infinity, shade, cheapest)));
  }
}

export function drawGhosts(tracks) {
  for (const old of document.querySelectorAll("#board .ghost")) old.remove();
  for (const [at, { class: moved, after }] of (state.aim ?? []).entries()) {
    for (const key of after ? tracksOf(after) : []) {
      const label = span("", element("b", {}, state.aim.length > 1 && `${at + 1}. `, moved.name), joined([names(after.rooms), after.time.weeks_label]));
      tracks.get(key)?.append(styled(element("div", { className: "ghost", ariaHidden: "true" }, label), spanOf(after.time)));
    }
  }
}
