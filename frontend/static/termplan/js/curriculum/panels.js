// What stands around the grids: warnings, reserved classes, and another planner's changes.

import { button, byId, element } from "../dom.js";

export function notify(level, ...content) {
  const notice = byId("notice");
  Object.assign(notice, { className: `notice ${level}`, hidden: !content.length });
  notice.replaceChildren(...content.filter(Boolean).map((part) => (typeof part === "string" ? element("p", {}, part) : part)));
  if (content.length) notice.scrollIntoView({ block: "nearest" });
}

// Each item is {message, mistake, show}. An unchanged list is left alone, to keep the focus.
export function listWarnings(items) {
  const list = byId("warnings");
  const unique = [...new Map(items.map((item) => [item.message, item])).values()];
  const signature = JSON.stringify(unique);
  if (list.signature !== signature) {
    const line = ({ message, mistake }, at) => {
      const sign = element("span", { className: "sign", ariaHidden: "true" }, mistake ? "×" : "!");
      return element("li", { className: mistake ? "problem" : "" }, sign, button(message, () => list.items[at].show(), { className: "plain" }));
    };
    list.replaceChildren(...unique.map(line));
  }
  Object.assign(list, { signature, items: unique });
  byId("no-warnings").hidden = unique.length > 0;
  byId("warning-count").textContent = unique.length || "";
}

export function listReserved(store, review, editable) {
  const signature = JSON.stringify([store.draft.reserved_classes, review.courses.map(({ code }) => code), review.reserved]);
  if (byId("reserved").signature === signature) return;
  byId("reserved").signature = signature;
  const reserved = store.draft.reserved_classes;
  const classes = [...review.courses.flatMap((course) => course.classes), ...(review.reserved ?? [])];
  const release = (id) => store.edit((draft) => void (draft.reserved_classes = reserved.filter((other) => other !== id)));
  const line = (id) => {
    const name = classes.find((one) => one.id === id)?.name ?? "…";
    return element("li", {}, name, editable && button("×", () => release(id), { className: "plain remove", ariaLabel: `Release ${name}` }));
  };
  byId("reserved").replaceChildren(...reserved.map(line));
  const option = ({ id, name }) => element("option", { value: id, disabled: reserved.includes(id) }, name);
  const group = (course) => element("optgroup", { label: `${course.code} ${course.name}` }, ...course.classes.map(option));
  byId("reservable")?.replaceChildren(element("option", { value: "" }, "Choose a class"), ...review.courses.map(group));
}

function wording(key, value) {
  if (key === '["history_weight"]') return `${Math.round(100 * value)}%`;
  if (value === true) return "listed";
  return (Array.isArray(value) ? value.join(" | ") : String(value ?? "")) || "empty";
}

// A new classification is one change, though it brings a code too.
const isNews = ({ key, was }) => was !== undefined || JSON.parse(key)[1] !== "code";

// `choose(key, value)` settles a value that both planners changed.
export function changeTable({ changes, kept }, other, choose) {
  const choice = ({ key, label, clash }, value, checked, whose) => {
    const onchange = () => choose(key, value);
    const input = clash && element("input", { type: "radio", name: key, checked, onchange, ariaLabel: `${label}: use ${whose}` });
    return element("td", {}, element("label", { className: "check" }, input, wording(key, value)));
  };
  const line = (change) => {
    const mine = change.clash ? choice(change, change.mine, true, "mine") : element("td", { className: "muted" }, "not changed");
    const was = element("td", {}, wording(change.key, change.was));
    return element("tr", {}, element("th", { scope: "row" }, change.label), was, choice(change, change.theirs, false, "theirs"), mine);
  };
  const head = element("tr", {}, ...["What", "Was", other, "You"].map((label) => element("th", { scope: "col" }, label)));
  const lines = changes.filter(isNews).toSorted((a, b) => b.clash - a.clash).map(line);
  const table = element("table", {}, element("thead", {}, head), element("tbody", {}, ...lines));
  const note = kept.length > 0 && element("p", {}, `One of you removed what the other changed, so it is kept: ${kept.join(", ")}.`);
  return element("div", { className: "changes" }, lines.length > 0 && table, note);
}
