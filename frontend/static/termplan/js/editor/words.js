// Numbers, dates and places in words. The page supplies the translations.

import { byId } from "../dom.js";

export const setup = JSON.parse(byId("setup").textContent);
export const { words } = setup;

const { lang } = document.documentElement;
const plain = new Intl.NumberFormat(lang, { maximumFractionDigits: 1 });
const withSign = new Intl.NumberFormat(lang, { maximumFractionDigits: 1, signDisplay: "exceptZero" });
const dates = new Intl.DateTimeFormat(lang, { day: "numeric", month: "short", timeZone: "UTC" });
const moments = new Intl.DateTimeFormat(lang, { day: "numeric", month: "short", hour: "numeric", minute: "2-digit", hourCycle: "h23" });

export const say = (key, values) => words[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);
export const number = (value) => plain.format(value).replace("-", "−");
export const signed = (value) => withSign.format(value).replace("-", "−");
export const isZero = (value) => Math.abs(value) < 1e-6;
export const dateWords = (date) => dates.format(date);
export const momentWords = (text) => moments.format(new Date(text));
export const names = (references) => references.map(({ name }) => name).join(", ");
export const joined = (parts, separator = " · ") => parts.filter(Boolean).join(separator);
export const reasonWords = (reasons) => reasons.map(({ message }) => message).join("; ");
export const timeWords = (time) => joined([time.label, time.weeks_label], ", ");
export const placeWords = (place) => (place ? joined([timeWords(place.time), names(place.rooms)], ", ") : words.unplaced);
export const pageOf = (name, id) => setup.pages[name].replace("/0/", `/${id}/`);
