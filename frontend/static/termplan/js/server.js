// Calls to the REST API.

// Gives {status, body}. The status is 0 when the server cannot be reached.
export async function call(url, method = "GET", data = undefined) {
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? document.querySelector("[name=csrfmiddlewaretoken]").value;
  const headers = { "Content-Type": "application/json", "X-CSRFToken": token };
  try {
    const response = await fetch(url, { method, headers, body: data && JSON.stringify(data), cache: "no-store" });
    return { status: response.status, ok: response.ok, body: await response.json().catch(() => ({})) };
  } catch {
    return { status: 0, ok: false, body: {} };
  }
}

// The messages of a refusal, each after the fields and the row numbers that it concerns.
export function messagesIn(body, path = []) {
  if (typeof body === "string") return [path.length ? `${path.join(" ")}: ${body}` : body];
  if (body.detail) return [body.detail];
  return Object.entries(body).flatMap(([name, inner]) => {
    const step = /^\d+$/.test(name) ? typeof inner !== "string" && Number(name) + 1 : name.replaceAll("_", " ");
    return messagesIn(inner, step ? [...path, step] : path);
  });
}
