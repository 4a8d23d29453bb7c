// Answers that a panel asks for while it is being drawn.

import { get, refusal } from "./api.js";
import { state } from "./store.js";

// The reader gives {} at first and calls `redraw` once it has {body} or {error}. A change to the timetable makes it ask again.
export function remembered() {
  let [asked, answer] = [null, {}];
  return (path, query, redraw) => {
    const question = JSON.stringify([path, query, state.overview.revision, state.overview.epoch]);
    if (question !== asked) {
      [asked, answer] = [question, {}];
      get(path, query).then((reply) => {
        if (question !== asked) return;
        answer = reply.ok ? { body: reply.body } : { error: refusal(reply) };
        redraw();
        if (!reply.ok) asked = null;
      });
    }
    return answer;
  };
}
