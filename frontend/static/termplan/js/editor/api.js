// The editor's part of the REST API.

import { call, messagesIn } from "../server.js";
import { tell } from "./messages.js";
import { setup, words } from "./words.js";

export function get(path, query = {}) {
  const given = Object.entries(query).filter(([, value]) => value || value === 0);
  return call(`${setup.api}${path}?${new URLSearchParams(given)}`);
}

export const post = (path, data) => call(`${setup.api}${path}`, "POST", data);

export function refusal({ status, body }) {
  return { 0: words.offline, 401: words.signedOut, 404: words.gone }[status] ?? (messagesIn(body).join(" ") || words.failed);
}

// A reader whose newest question alone is answered. It gives null for the others, and on failure.
export function latestOnly() {
  let asked = 0;
  return async (path, query) => {
    const turn = ++asked;
    const answer = await get(path, query);
    if (turn !== asked) return null;
    if (!answer.ok) tell(refusal(answer), "error");
    return answer.ok ? answer.body : null;
  };
}
