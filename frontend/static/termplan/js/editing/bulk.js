// Selecting a list's rows, and the form that edits them all.

let lastTicked = null;

function select(form, box, withShift) {
  const rows = [...form.querySelectorAll("[name=ids]")];
  const [page, all] = [form.querySelector("[data-page]"), form.querySelector("[name=all]")];
  if (box === page || box === all) {
    rows.forEach((row) => (row.checked = box.checked));
  } else if (withShift && rows.includes(lastTicked)) {
    const [first, last] = [rows.indexOf(lastTicked), rows.indexOf(box)].sort((a, b) => a - b);
    rows.slice(first, last + 1).forEach((row) => (row.checked = box.checked));
  }
  lastTicked = box;
  if (all && !box.checked) all.checked = false;
  const ticked = rows.filter((row) => row.checked).length;
  page.checked = ticked > 0 && ticked === rows.length;
  page.indeterminate = ticked > 0 && ticked < rows.length;
  const status = form.querySelector("[data-ticked]");
  status.textContent = ticked ? `${status.dataset.ticked} ${all?.checked ? status.dataset.total : ticked}` : "";
}

document.addEventListener("click", ({ target, shiftKey }) => {
  if (target.matches(".selection [type=checkbox]")) select(target.form, target, shiftKey);
});

// Giving a value means to use it, and only what was previewed can be applied.
document.querySelector(".bulk")?.addEventListener("input", ({ target }) => {
  document.getElementById("preview")?.remove();
  const how = target.closest(".line").firstElementChild;
  if (target !== how && !how.value) how.selectedIndex = 1;
});
