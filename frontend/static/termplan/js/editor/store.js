// What the page knows. Each part of the page watches the keys that it draws.

export const state = {
  overview: null, // the version: its totals, tray and revision
  view: null, // {kind, id}: whose week is wanted
  shown: null, // that week's classes
  week: 0, // from 1; 0 is the whole term
  day: "", // the one day of the all-rooms view
  chosen: null, // the class in the side panel
  tab: "times",
  holding: false, // the chosen class is picked up
  dragging: false,
  options: null, // where it could go
  limits: { room: "", weeks: null }, // what the planner narrowed those to
  roomOptions: null, // its rooms at one time
  question: {}, // what suggestions should resolve
  student: null, // whose sections are listed
  aim: null, // the steps that are outlined on the grid
  proposal: null, // a change that waits for a yes
  outcome: null, // the change just made
  fresh: [], // ids of the classes that changed last
};

const watchers = [];

export const watch = (keys, draw) => watchers.push({ keys, draw });

export function update(patch) {
  const changed = Object.keys(patch).filter((key) => state[key] !== patch[key]);
  Object.assign(state, patch);
  for (const { keys, draw } of watchers) {
    if (keys.some((key) => changed.includes(key))) draw();
  }
}

export const inAllRooms = () => state.shown?.subject === null;
export const mayChange = (item) => item.editable && !item.committed;
export const mayMove = (item) => mayChange(item) && item.pinned !== "here";
export const classById = (id) => [state.chosen, ...state.shown.classes, ...state.overview.tray].find((item) => item?.id === id);
