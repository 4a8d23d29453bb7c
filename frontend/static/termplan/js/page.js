// What every page needs: slow forms say that they are busy, and htmx failures are not silent.

document.addEventListener("submit", (event) => {
  const button = event.submitter;
  if (!button?.dataset.busy) return;
  const label = button.textContent;
  button.textContent = button.dataset.busy;
  button.disabled = true;
  const restore = () => Object.assign(button, { textContent: label, disabled: false });
  window.addEventListener("pageshow", restore, { once: true });
});

// On a phone the term's menu is one line, which may hide the present page.
const here = document.querySelector(".menu [aria-current]");
const menu = here?.closest(".menu");
menu?.scrollBy(here.getBoundingClientRect().x + (here.offsetWidth - innerWidth) / 2, 0);

const offline = document.getElementById("offline");

document.addEventListener("htmx:afterRequest", ({ detail: { xhr } }) => {
  if (xhr.status > 0) offline.hidden = xhr.status < 500;
});
document.addEventListener("htmx:sendError", () => (offline.hidden = false));

// Signed out meanwhile, or the thing was deleted: the whole page must say so.
document.addEventListener("htmx:beforeSwap", (event) => {
  const { status, responseURL } = event.detail.xhr;
  if (status === 404 || new URL(responseURL).pathname !== location.pathname) {
    event.preventDefault();
    location.reload();
  }
});
