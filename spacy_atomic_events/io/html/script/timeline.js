// The events in view, counted by period. Choosing a period filters by it, and so zooms in.

import { refilter, view } from "./address.js";
import { byId, fill, make } from "./dom.js";
import { lastDayOf, say } from "./labels.js";
import { drawBar } from "./ranks.js";

const MOST_PERIODS = 16;
const MOST_EVENTS = 0.75;

/** Periods are prefixes of an ISO date: a day, a month, a year, a decade, a century, a millennium. */
const PREFIXES = [10, 7, 4, 3, 2, 1];

function rangeOf(period) {
  if (period.length === 10) return { from: period, to: period };
  if (period.length === 7) return { from: `${period}-01`, to: lastDayOf(period) };
  return { from: `${period.padEnd(4, "0").replace("0000", "0001")}-01-01`, to: `${period.padEnd(4, "9")}-12-31` };
}

/** In two parts, which a narrow column sets one above the other. */
function periodLabel(period) {
  const parts =
    period.length < 4 ? [period.padEnd(4, "0"), `–${period.padEnd(4, "9")}`] : [period.slice(0, 4), period.slice(4)];
  return parts.map((part) => part && make("span", {}, part));
}

function adjoin(earlier, later) {
  return Date.parse(rangeOf(later).from) - Date.parse(rangeOf(earlier).to) <= 24 * 60 * 60 * 1000;
}

/** The events of each period of one length, in order. An event counts only in a period that holds all of it. */
function countBy(dated, length) {
  const counts = new Map();
  for (const { moment, lastDay } of dated) {
    const period = moment.slice(0, length);
    if (lastDay.startsWith(period)) counts.set(period, (counts.get(period) ?? 0) + 1);
  }
  return [...counts].sort(([a], [b]) => (a > b) - (a < b));
}

const totalOf = (periods) => periods.reduce((sum, [, count]) => sum + count, 0);

/** The finest periods that fit, and hold most events. Empty ones take no room, so one old date squeezes nothing. */
function countPeriods(dated) {
  const levels = PREFIXES.map((length) => countBy(dated, length));
  const suits = (periods, i) => {
    // One bar alone would lead nowhere, so its parts are shown, however many they are.
    const coarser = levels[i + 1];
    if (periods.length > 0 && coarser?.length === 1 && totalOf(coarser) >= MOST_EVENTS * dated.length) return true;
    return periods.length <= MOST_PERIODS && totalOf(periods) >= MOST_EVENTS * dated.length;
  };
  return levels.find(suits) ?? levels[levels.length - 1];
}

export function drawTimeline({ events }) {
  const dated = events.filter((event) => event.moment);
  const periods = countPeriods(dated);
  const most = Math.max(...periods.map(([, count]) => count));
  const bars = periods.map(([period, count], i) => {
    const range = rangeOf(period);
    const on = range.from === view.from && range.to === view.to;
    const choose = () => refilter(on ? { from: "", to: "" } : range);
    const gap = i > 0 && !adjoin(periods[i - 1][0], period) && make("span.gap");
    return [gap, drawBar(`period ${period}`, on, periodLabel(period), count, most, choose)];
  });
  const [undated, spanning] = [events.length - dated.length, dated.length - totalOf(periods)];
  const notes = [undated > 0 && say("undated", undated), spanning > 0 && say("spanning", spanning)].filter(Boolean);
  fill(
    byId("periods"),
    bars.length > 0 && make("div.columns", {}, bars),
    make("p.note", {}, events.length > 0 ? notes.join(" · ") : say("noneInView")),
  );
}
