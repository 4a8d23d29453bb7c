// The input that opens in a cell, with its list of suggestions.

import { element } from "../dom.js";

export class Entry {
  #options = [];
  #chosen = -1;

  // `suggest(text)` gives {value, label} options; `accept()` ends the entry after a click on one.
  constructor(cell, { text, label, suggest, accept, typed }) {
    this.input = element("input", { value: text, ariaLabel: label, autocomplete: "off", spellcheck: false });
    this.list = element("ul", { id: "suggestions", className: "suggestions", role: "listbox", ariaLabel: "Suggestions", hidden: true });
    Object.assign(this, { cell, suggest, accept });
    if (suggest) {
      Object.assign(this.input, { role: "combobox", ariaExpanded: "false" });
      this.input.setAttribute("aria-controls", this.list.id);
    }
    this.input.addEventListener("input", () => {
      this.#choose(-1);
      this.offer();
      typed(this.input.value);
    });
    cell.append(this.input);
    document.body.append(this.list);
    this.input.focus();
  }

  get text() {
    const typed = this.input.value.trim();
    const alike = this.#options.filter(({ value }) => value.toLowerCase() === typed.toLowerCase());
    return this.#options[this.#chosen]?.value ?? (alike.length === 1 ? alike[0].value : typed);
  }

  async offer() {
    const asked = this.input.value;
    const options = (await this.suggest?.(asked)) ?? [];
    if (asked !== this.input.value || !this.input.isConnected) return;
    // With nothing left to complete, the arrow keys go back to moving between cells.
    this.#options = options[0]?.value === asked ? [] : options;
    this.list.replaceChildren(...this.#options.map((option, at) => this.#item(option, at)));
    this.list.hidden = !this.#options.length;
    if (this.suggest) this.input.ariaExpanded = String(!this.list.hidden);
    const { left, top, bottom } = this.cell.getBoundingClientRect();
    const height = this.list.offsetHeight;
    const y = bottom + height > innerHeight && top > height ? top - height : bottom;
    Object.assign(this.list.style, { left: `${left + scrollX}px`, top: `${y + scrollY}px` });
    this.#choose(-1);
  }

  // Returns whether there was a list to move in.
  step(by) {
    if (this.list.hidden) return false;
    this.#choose(Math.max(-1, Math.min(this.#options.length - 1, this.#chosen + by)));
    return true;
  }

  close() {
    this.input.remove();
    this.list.remove();
  }

  #item({ value, label }, at) {
    const onmousedown = (event) => {
      event.preventDefault();
      this.#choose(at);
      this.accept();
    };
    const aside = label && element("span", { className: "aside" }, label);
    return element("li", { id: `suggestion-${at}`, role: "option", onmousedown }, value, " ", aside);
  }

  #choose(chosen) {
    this.#chosen = chosen;
    [...this.list.children].forEach((item, at) => (item.ariaSelected = String(at === chosen)));
    this.input.setAttribute("aria-activedescendant", this.list.children[chosen]?.id ?? "");
    this.list.children[chosen]?.scrollIntoView({ block: "nearest" });
  }
}
