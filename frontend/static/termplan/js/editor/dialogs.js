// Improving the rest, editing a copy, and the list of keys.

import { byId } from "../dom.js";
import { post, refusal } from "./api.js";
import { pageOf } from "./words.js";

for (const opener of document.querySelectorAll("[data-opens]")) opener.onclick = () => byId(opener.dataset.opens).showModal();
for (const closer of document.querySelectorAll("[data-closes]")) closer.onclick = () => closer.closest("dialog").close();

function submits(name, valuesOf, destination) {
  const form = byId(name).querySelector("form");
  form.onsubmit = async (event) => {
    event.preventDefault();
    event.submitter.disabled = true;
    const answer = await post(`${name}/`, valuesOf(form.elements));
    event.submitter.disabled = false;
    if (answer.ok) location.assign(destination(answer.body.id));
    else Object.assign(form.querySelector(".error"), { hidden: false, textContent: refusal(answer) });
  };
}

submits("improve", ({ seconds, pin_by_hand }) => ({ seconds: Number(seconds.value), pin_by_hand: pin_by_hand.checked }), (id) => pageOf("solve", id));
submits("copy", (fields) => ({ name: fields.name.value }), (id) => pageOf("editor", id) + location.search);
