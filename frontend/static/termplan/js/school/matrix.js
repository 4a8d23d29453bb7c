// The matrix of overlaps: one tab stop, arrow keys, and only the changed pairs are sent.

const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

function start(form) {
  const table = form.querySelector("table");
  const boxes = [...table.querySelectorAll("input")];
  if (!boxes.length) return;
  let stop = boxes[0];
  let sent = false;
  stop.tabIndex = 0;

  const changed = () => boxes.filter((box) => box.checked !== box.defaultChecked);

  // Two optional groups meet on both sides of the diagonal.
  function tick(box, checked) {
    for (const twin of table.querySelectorAll(`input[value="${box.value}"]`)) twin.checked = checked;
  }

  function beside(box, [down, across]) {
    let row = box.closest("tr").rowIndex;
    let column = box.closest("td").cellIndex;
    for (;;) {
      const cell = table.rows[(row += down)]?.cells[(column += across)];
      if (!cell || cell.firstElementChild?.type === "checkbox") return cell?.firstElementChild;
    }
  }

  function markColumn({ target }) {
    const cell = target.closest("tbody td");
    if (!cell) return;
    table.querySelector(".current")?.classList.remove("current");
    table.rows[0].cells[cell.cellIndex].classList.add("current");
  }

  table.addEventListener("change", ({ target }) => tick(target, target.checked));
  table.addEventListener("pointerover", markColumn);
  table.addEventListener("focusin", (event) => {
    stop.tabIndex = -1;
    stop = event.target;
    stop.tabIndex = 0;
    markColumn(event);
  });
  table.addEventListener("keydown", (event) => {
    const inRow = [...event.target.closest("tr").querySelectorAll("input")];
    const step = STEPS[event.key];
    const next = step ? beside(event.target, step) : { Home: inRow[0], End: inRow.at(-1) }[event.key];
    if (step || next) event.preventDefault();
    if (next && step && event.shiftKey) tick(next, event.target.checked);
    next?.focus();
  });
  form.addEventListener("submit", () => {
    const pairs = (checked) => changed().filter((box) => box.checked === checked).map((box) => box.value);
    form.elements.add.value = pairs(true).join(" ");
    form.elements.remove.value = pairs(false).join(" ");
    sent = true;
  });
  window.addEventListener("beforeunload", (event) => {
    if (!sent && changed().length) event.preventDefault();
  });
}

const form = document.getElementById("overlaps");
if (form) start(form);
