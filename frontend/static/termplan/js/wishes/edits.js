// Unsaved work, as functions applied to what was loaded. So it can be undone, and also laid over
// a newer version that someone else has saved.

import { byId } from "../dom.js";

const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

export function edits(base, changed) {
  let [done, undone, value] = [[], [], base];

  function update() {
    value = done.reduce((state, edit) => edit(state), base);
    byId("undo").ariaDisabled = String(!done.length);
    byId("redo").ariaDisabled = String(!undone.length);
    changed();
  }

  const move = (from, to) => {
    to.push(...from.splice(-1));
    update();
  };
  byId("undo").onclick = () => move(done, undone);
  byId("redo").onclick = () => move(undone, done);
  document.addEventListener("keydown", (event) => {
    const key = event.key?.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key) || event.target.matches("input:not([type=radio]), textarea")) return;
    event.preventDefault();
    byId(key === "y" || event.shiftKey ? "redo" : "undo").click();
  });

  const work = {
    get value() { return value; },
    get unsaved() { return !same(value, base); },
    apply(edit) {
      if (same(edit(value), value)) return;
      done.push(edit);
      undone = [];
      update();
    },
    // Gives a function to call once the present value is saved. Edits made meanwhile stay.
    saving() {
      const sent = new Set(done);
      return (saved) => {
        done = done.filter((edit) => !sent.has(edit));
        undone = [];
        work.rebase(saved);
      };
    },
    rebase(latest) {
      base = latest;
      update();
    },
  };
  window.addEventListener("beforeunload", (event) => work.unsaved && event.preventDefault());
  return work;
}
