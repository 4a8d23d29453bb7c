// The content security policy forbids style attributes, so positions arrive as data attributes.

const POSITIONS = ["firstHour", "hours", "shortest", "starts", "ends", "lane", "lanes"];

function arrange() {
  for (const week of document.querySelectorAll(".week:not(.arranged)")) {
    for (const element of [week, ...week.querySelectorAll(".day, .meeting")]) {
      for (const name of POSITIONS) {
        if (name in element.dataset) element.style.setProperty(`--${name}`, element.dataset[name]);
      }
    }
    week.classList.add("arranged");
  }
}

arrange();
document.addEventListener("htmx:afterSwap", arrange);

for (const list of document.querySelectorAll(".picker #found, .choices.weeks")) {
  const current = list.querySelector("[aria-current]");
  if (!current) continue;
  list.scrollTop = current.offsetTop - list.clientHeight / 2;
  list.scrollLeft = current.offsetLeft - list.clientWidth / 2;
}
