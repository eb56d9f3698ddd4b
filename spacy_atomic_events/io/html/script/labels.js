// Words and values as the reader sees them, in the browser's language.

import { CHINESE } from "./chinese.js";
import { ENGLISH } from "./english.js";

export const LANGUAGE = /^zh\b/i.test(navigator.language) ? "zh" : "en";
const LABELS = new Map(Object.entries(LANGUAGE === "zh" ? CHINESE : ENGLISH));

export function say(key, ...values) {
  const label = LABELS.get(key) ?? key;
  return typeof label === "function" ? label(...values) : label;
}

/** Users train slots of their own, which keep their names. */
export const slotName = (slot) => LABELS.get(`slot:${slot}`) ?? slot;

/** Rounded down, so that an event shown as 90% passes a filter of 90%. */
export const percentOf = (share) => `${Math.floor(share * 100 + 1e-6)}%`;

export function lastDayOf(month) {
  const date = new Date(`${month}-01T00:00Z`);
  date.setUTCMonth(date.getUTCMonth() + 1, 0);
  return date.toISOString().slice(0, 10);
}

function durationLabel(duration) {
  const [days, hours = ""] = duration.split("T");
  const parts = (text, prefix) =>
    Array.from(text.matchAll(/([\d.]+)([YMWDHS])/g), ([, count, unit]) => say("duration", +count, prefix + unit));
  return say("lasting", [...parts(days, ""), ...parts(hours, "T")].join(" "));
}

/** A record's `time`, as briefly as it can be written: 2024, 2024-03, 2024-03-05 10:00 – 11:00, 2020-01-01 – … */
export function timeLabel({ from, to, duration }) {
  if (duration) return durationLabel(duration);
  const [first, last] = [from, to].map((moment) => (moment ? moment.replace("T", " ") : "…"));
  const [year, month, day] = [4, 7, 10].map((length) => first.slice(0, length));
  if (first === last) return first;
  if (first === `${year}-01-01` && last === `${year}-12-31`) return year;
  if (first === `${month}-01` && last.startsWith(month) && last === lastDayOf(month)) return month;
  return `${first} – ${last.replace(`${day} `, "")}`;
}

/** What a phrase was resolved to, where that says more than its own words. */
export function resolved({ text, names, time, refersTo }) {
  if (time) return timeLabel(time) === text ? "" : timeLabel(time);
  if (names?.some((name) => !text.includes(name))) return names.join("、");
  return refersTo && !names ? refersTo : "";
}
