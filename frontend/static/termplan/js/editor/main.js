// The timetable editor. Each module draws its part of the page whenever the store changes.

import { byId } from "../dom.js";
import "./board.js";
import "./side.js";
import "./class-panel.js";
import "./log.js";
import "./tray.js";
import "./toolbar.js";
import "./finder.js";
import "./dialogs.js";
import "./pointer.js";
import { followAddress } from "./address.js";
import { styled } from "./layout.js";
import { loadOverview, poll } from "./news.js";
import { state } from "./store.js";

// The editor fills the window below the page's heading, however many notices that has.
const editor = byId("editor");
new ResizeObserver(() => requestAnimationFrame(() => styled(editor, { top: `${editor.getBoundingClientRect().top + scrollY}px` }))).observe(document.body);

await loadOverview();
if (state.overview) {
  await followAddress();
  poll();
}
