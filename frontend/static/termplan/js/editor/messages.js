// Telling the planner: aloud for a screen reader, and in a toast over the grid.

import { byId } from "../dom.js";

const BRIEFLY = 8000;
const toast = byId("toast");
let timer;

export const announce = (text) => byId("announcer").replaceChildren(text);
export const dismiss = () => (toast.hidden = true);

// Warnings and errors stay until they are dismissed.
export function tell(text, level = "") {
  clearTimeout(timer);
  Object.assign(toast, { className: `notice ${level}`, hidden: false });
  toast.firstChild.textContent = text;
  announce(text);
  if (!level) timer = setTimeout(dismiss, BRIEFLY);
}

toast.lastChild.onclick = dismiss;
