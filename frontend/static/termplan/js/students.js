// Buttons that need a script. Without one, the pages hide them.

document.addEventListener("click", async ({ target }) => {
  if (target.closest("[data-print]")) window.print();
  const button = target.closest("[data-copy]");
  if (!button) return;
  const field = document.getElementById(button.dataset.copy);
  field.select();
  // There is no clipboard without HTTPS; the text is then left selected.
  await navigator.clipboard?.writeText(field.value).then(
    () => (button.textContent = button.dataset.copied),
    () => {},
  );
});

// A phone brings back a page that was left hours ago, and "now" must still be now.
document.addEventListener("visibilitychange", () => {
  const until = document.querySelector("[data-until]")?.dataset.until;
  if (!document.hidden && navigator.onLine && Date.parse(until) <= Date.now()) location.reload();
});
