// Small pieces that the panels share.

import { button, element } from "../dom.js";
import { isZero, signed, words } from "./words.js";

// Redraws a box, and gives the focus back to the control with the same `data-key`.
export function redraw(box, ...children) {
  const key = box.contains(document.activeElement) && document.activeElement.dataset.key;
  box.replaceChildren(...children.filter(Boolean));
  if (key) keyed(box, key)?.focus({ preventScroll: true });
}

export const keyed = (box, key) => box.querySelector(`[data-key="${CSS.escape(key)}"]`);

export function withKey(key, control) {
  control.dataset.key = key;
  return control;
}

export const action = (label, onclick, className = "small") => withKey(label, button(label, onclick, { className }));
export const span = (className, ...children) => element("span", { className }, ...children);
export const help = (text) => element("p", { className: "help" }, text);
export const rows = (items) => element("ul", { className: "rows" }, ...items.map((item) => element("li", {}, ...[item].flat())));
export const closer = (onclick) => withKey("close", button("×", onclick, { className: "plain closer", ariaLabel: words.close }));

// A link to a week, or to a class, which address.js follows without a reload.
export function link(kind, { id, name }) {
  return element("a", { className: "inner", href: kind === "class" ? `?class=${id}` : `?kind=${kind}&ref=${id}` }, name);
}

export const links = (kind, references) => references.flatMap((one, at) => [at ? ", " : "", link(kind, one)]);

export const trend = (value) => (isZero(value) ? "same" : value < 0 ? "better" : "worse");
export const change = (value) => span(`change ${trend(value)}`, signed(value));

// What an option costs, or that it is blocked or the present one.
export function price(option) {
  if (option.current) return span("change same", words.now);
  return option.blocked ? span("change blocked", `× ${words.blocked}`) : change(option.delta.total);
}
