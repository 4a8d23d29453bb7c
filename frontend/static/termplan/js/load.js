// Changing the rows withdraws the Load button, so that only what was checked is loaded.

document.getElementById("rows").addEventListener("input", () => document.getElementById("outcome").replaceChildren());
