// What a change does: to each criterion, to the rules, and to people.

import { element } from "../dom.js";
import { change, link, links, rows, span } from "./parts.js";
import { state } from "./store.js";
import { isZero, names, number, placeWords, say, setup, words } from "./words.js";

const weightOf = (key) => state.overview.criteria.find((criterion) => criterion.key === key).weight;
export const criteriaOf = ({ costs }) => setup.criteria.map((criterion) => ({ ...criterion, weight: weightOf(criterion.key), value: costs[criterion.key] }));

export const weighed = ({ label, weight }) => span("", label, weight !== 1 && element("span", { className: "aside", title: say("weight", { weight }) }, `× ${number(weight)}`));

const fromTo = (who, before, after) => [who, element("del", { className: "from-to" }, before), element("ins", { className: "from-to" }, `→ ${after}`)];

export function moves({ steps, seats, seated }) {
  const listed = steps.length ? [] : seats;
  return rows([
    ...steps.map((step) => fromTo(link("class", step.class), placeWords(step.before), placeWords(step.after))),
    ...listed.map((seat) => fromTo(link("student", seat.student), names(seat.before), names(seat.after))),
    ...(seated > listed.length ? [say("reseated", { count: seated - listed.length })] : []),
  ]);
}

function table({ delta, after }) {
  const line = (label, by, value) => element("tr", { className: isZero(by) ? "muted" : "" }, element("th", { scope: "row" }, label), element("td", { className: "figure" }, change(by)), element("td", { className: "figure" }, number(value)));
  const hard = ["broken", "unplaced"].filter((key) => delta[key]).map((key) => line(words[key], delta[key], after[key]));
  return element(
    "table",
    { className: "costs" },
    element("thead", {}, element("tr", {}, element("th", {}, words.criterion), ...[words.change, words.after].map((text) => element("th", { className: "figure" }, text)))),
    element("tbody", {}, ...hard, ...criteriaOf(delta).map((criterion) => line(weighed(criterion), criterion.value, after.costs[criterion.key]))),
    element("tfoot", {}, line(words.total, delta.total, after.total)),
  );
}

function conflict({ classes: [first, second], count, students, by_distance }) {
  const title = `${say("pair", { first: first.name, second: second.name })}${by_distance ? `, ${words.tooFar}` : ""}`;
  return element("details", {}, element("summary", {}, title, " ", span("tag", say("studentCount", { count: number(count) }))), ...links("student", students), count > students.length && ` ${say("more", { count: number(count - students.length) })}`);
}

const part = (title, items, className = "") => items.length > 0 && element("div", { className }, element("h3", {}, title), rows(items));
const sentences = (reasons) => reasons.map(({ message }) => message);

export const brokenRules = ({ breaks }) => part(words.breaksRules, sentences(breaks), "notice error");

export function consequences(preview) {
  const { students, instructors, cohorts, new_conflicts, resolved_conflicts } = preview.affected;
  const people = [students > 0 && [say("attending", { count: number(students) })], links("instructor", instructors), links("cohort", cohorts)];
  return [
    table(preview),
    part(words.affected, people.filter((line) => line.length)),
    part(words.newConflicts, new_conflicts.map(conflict)),
    part(words.resolvedConflicts, resolved_conflicts.map(conflict)),
    ...["mends", "penalised", "relieved"].map((key) => part(words[key], sentences(preview[key]))),
  ];
}
