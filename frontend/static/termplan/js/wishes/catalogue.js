// Narrowing the catalogue of rules as its search is typed.

import { byId } from "../dom.js";

byId("search").oninput = ({ target }) => {
  const wanted = target.value.toLowerCase().split(/\s+/);
  for (const card of document.querySelectorAll("[data-words]")) card.hidden = !wanted.every((word) => card.dataset.words.toLowerCase().includes(word));
  const groups = [...document.querySelectorAll(".kinds")];
  for (const group of groups) group.hidden = !group.querySelector("article:not([hidden])");
  byId("nothing").hidden = groups.some((group) => !group.hidden);
};
