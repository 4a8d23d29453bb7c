// A form that opens in the tree takes the focus, and Escape closes it.

const editor = document.querySelector("form.in-place");

if (editor) {
  const cancel = editor.querySelector(".cancel");
  const first = editor.querySelector("[aria-invalid=true]") ?? editor.querySelector("input:not([type=hidden]), select");
  (first ?? cancel).focus({ preventScroll: true });
  editor.scrollIntoView({ block: "center" });
  editor.addEventListener("keydown", (event) => {
    if (event.key === "Escape" && event.target.role !== "combobox") cancel.click();
  });
}
