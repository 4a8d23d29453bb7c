// A combobox over a term's rows. Listeners are on the document, so swapped-in pickers work too.

import { element } from "../dom.js";

const PAUSE = 120; // ms without typing before a search
const pickers = new WeakMap();

class Picker {
  constructor(root) {
    this.root = root;
    this.stored = root.querySelector("input[type=hidden]");
    this.input = root.querySelector("[role=combobox]");
    this.chips = root.querySelector(".chips");
    this.offers = root.querySelector(".offers");
    this.list = root.querySelector("[role=listbox]");
    this.name = this.input.value;
    this.searches = 0;
    this.input.addEventListener("input", (event) => this.typed(event));
    this.input.addEventListener("keydown", (event) => this.pressed(event));
    this.input.addEventListener("click", () => this.search());
    this.input.addEventListener("blur", () => this.leave());
    this.offers.addEventListener("mousedown", (event) => event.preventDefault());
    this.chips?.addEventListener("click", ({ target }) => target.matches("button") && this.remove(target.parentElement));
    this.chips?.addEventListener("keydown", (event) => this.walk(event));
  }

  get ids() {
    return this.stored.value.split(",").filter(Boolean);
  }

  // The chips are one tab stop, and the arrow keys move among them.
  walk({ key, target }) {
    const chip = target.parentElement;
    const next = { ArrowLeft: chip.previousElementSibling, ArrowRight: chip.nextElementSibling }[key];
    next?.querySelector("button").focus();
    if (key === "Delete") this.remove(chip);
  }

  store(ids) {
    this.chips?.querySelectorAll("button").forEach((button, index) => (button.tabIndex = index ? -1 : 0));
    this.stored.value = ids.join(",");
    this.stored.dispatchEvent(new Event("input", { bubbles: true }));
    this.stored.dispatchEvent(new Event("change", { bubbles: true }));
  }

  typed(event) {
    event.stopPropagation(); // searching is not yet a change to the form
    if (!this.chips && !this.input.value) {
      this.name = "";
      this.store([]);
    }
    this.close(false);
    this.waiting = true;
    this.timer = setTimeout(() => this.search(), PAUSE);
  }

  async search() {
    clearTimeout(this.timer);
    const number = ++this.searches;
    const q = this.input.value === this.name ? "" : this.input.value;
    const answer = await fetch(`${this.root.dataset.source}?${new URLSearchParams({ q })}`)
      .then((response) => response.json())
      .catch(() => ({ choices: [], note: this.root.dataset.failed }));
    if (number === this.searches) this.show(answer, q);
  }

  show({ choices, note, all }, q) {
    const taken = new Set(this.chips ? this.ids : []);
    const free = choices.filter((choice) => !taken.has(String(choice.id)));
    const options = free.map((choice) => this.option([choice], choice.name, choice.hint));
    if (this.chips && all && free.length > 1) options.unshift(this.option(free, element("strong", {}, all)));
    options.forEach((option, index) => (option.id = `${this.list.id}_${index}`));
    this.list.replaceChildren(...options);
    this.offers.lastElementChild.textContent = note;
    this.offers.hidden = this.waiting = false;
    this.input.ariaExpanded = "true";
    this.highlight(q ? options[options.length - free.length] : null);
  }

  option(choices, name, hint) {
    const onclick = () => this.choose(choices);
    return element("li", { role: "option", onclick }, name, " ", hint && element("span", { className: "aside" }, hint));
  }

  highlight(option) {
    this.active?.removeAttribute("aria-selected");
    this.active = option;
    if (!option) return this.input.removeAttribute("aria-activedescendant");
    option.ariaSelected = "true";
    this.input.setAttribute("aria-activedescendant", option.id);
    option.scrollIntoView({ block: "nearest" });
  }

  async pressed(event) {
    const { key } = event;
    if (key === "ArrowDown" || key === "ArrowUp") {
      event.preventDefault();
      if (this.offers.hidden) await this.search();
      const { active, list } = this;
      if (key === "ArrowDown") this.highlight(active?.nextElementSibling ?? list.firstElementChild);
      else this.highlight(active?.previousElementSibling ?? list.lastElementChild);
    } else if (key === "Enter" && (this.active || this.input.value !== this.name)) {
      event.preventDefault();
      if (this.waiting) await this.search();
      this.active?.click();
    } else if (key === "Tab" && !this.chips) {
      this.active?.click();
    } else if (key === "Escape") {
      this.leave();
    }
  }

  choose(choices) {
    if (this.chips) this.chips.append(...choices.map((choice) => this.chip(choice)));
    else this.name = choices[0].name;
    this.store([...(this.chips ? this.ids : []), ...choices.map((choice) => choice.id)]);
    this.leave();
  }

  chip({ id, name, hint }) {
    const remove = element("button", { type: "button", ariaLabel: `${this.root.dataset.remove} ${name}` }, "×");
    const chip = element("li", {}, element("span", { title: hint }, name), remove);
    chip.dataset.id = id;
    return chip;
  }

  remove(chip) {
    (chip.nextElementSibling?.querySelector("button") ?? this.input).focus();
    chip.remove();
    this.store(this.ids.filter((id) => id !== chip.dataset.id));
  }

  close(hide) {
    clearTimeout(this.timer);
    this.searches++;
    this.highlight(null);
    if (!hide) return;
    this.offers.hidden = true;
    this.waiting = false;
    this.input.ariaExpanded = "false";
  }

  leave() {
    this.close(true);
    this.input.value = this.name;
  }
}

function wake(target) {
  const root = target?.closest?.(".chooser");
  if (root && !pickers.has(root)) pickers.set(root, new Picker(root));
}

for (const type of ["focusin", "pointerdown"]) document.addEventListener(type, ({ target }) => wake(target), true);
wake(document.activeElement);
