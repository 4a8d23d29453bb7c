// A rule's members: picked from what a search finds, put in order, and removed.

import { byId } from "../dom.js";

const [list, search, found] = ["members", "member-search", "found"].map(byId);
const results = () => [...found.querySelectorAll("button")];
const memberFor = (result) => list.querySelector(`[value="${result.value}"]`)?.parentElement;

function markChosen() {
  for (const result of results()) result.ariaPressed = String(Boolean(memberFor(result)));
}

// Enter takes the first match of what is typed, and waits for it if need be.
let [answered, entered] = ["", false];

function takeFirst() {
  entered = answered !== search.value;
  if (!entered) results()[0]?.click();
}

search.oninput = () => (entered = false);
found.addEventListener("htmx:afterSwap", ({ detail }) => {
  answered = detail.requestConfig.parameters.q;
  markChosen();
  if (entered) takeFirst();
});
found.onclick = ({ target }) => {
  const result = target.closest("button");
  if (!result) return;
  if (memberFor(result)) memberFor(result).remove();
  else list.append(result.nextElementSibling.content.cloneNode(true));
  markChosen();
};

list.onclick = ({ target }) => {
  const member = target.closest("li");
  if (target.dataset.do === "up") member.previousElementSibling?.before(member);
  else if (target.dataset.do === "down") member.nextElementSibling?.after(member);
  else if (target.dataset.do === "remove") member.remove();
  else return;
  (member.isConnected ? target : search).focus();
  markChosen();
};

search.onkeydown = found.onkeydown = (event) => {
  const stops = [search, ...results()];
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) stops[stops.indexOf(event.target) + step]?.focus();
  else if (event.key === "Enter" && event.target === search) takeFirst();
  else return;
  event.preventDefault();
};
