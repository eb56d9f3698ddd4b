// The events in view by date, and the deals in view. Each row leads back to its sentence.

import { addressOf } from "./address.js";
import { placeOf } from "./cards.js";
import { make } from "./dom.js";
import { drawTags, phraseWords, tagsOf } from "./graph.js";
import { say, slotName, timeLabel } from "./labels.js";
import { FLAG_GROUPS } from "./query.js";
import { drawSentence, highlighted } from "./sentence.js";

const SLOT_ORDER = ["buyer", "acquired", "rate", "amount"];

export const outcomeOf = (event) => FLAG_GROUPS.whether.find((flag) => event.flags.includes(flag));

/** `columns` are [heading, a function that gives a row's cell]. On a narrow page each cell shows its heading. */
function drawTable(kind, columns, rows) {
  if (rows.length === 0) return make("p.notice", {}, say("noneInView"));
  const cells = (row) =>
    columns.map(([heading, cell]) => make("td", { "data-heading": heading }, make("div", {}, cell(row))));
  const headings = columns.map(([heading]) => make("th", { scope: "col" }, heading));
  const body = rows.map((row) => make("tr", {}, cells(row)));
  return make(`table.${kind}`, {}, make("thead", {}, make("tr", {}, headings)), make("tbody", {}, body));
}

function linkTo(sentence) {
  const href = addressOf({ tab: "", page: 0, at: placeOf(sentence) });
  return make("a", { href, "data-key": "row" }, `#${sentence.doc.number}`);
}

export function datedItems({ events }) {
  return events.filter((event) => event.moment).sort((a, b) => (a.moment > b.moment) - (a.moment < b.moment));
}

/** An event in a line: who, did what, to whom, where. */
function drawBrief(event, patterns) {
  const run = (phrase) => make("span.run", { "data-role": phrase.role }, phraseWords(phrase, patterns));
  const having = (...roles) => roles.flatMap((role) => event.phrases.filter((phrase) => phrase.role === role)).map(run);
  const runs = [having("A"), drawTags(tagsOf(event)), run(event.predicate), having("P", "party", "amount", "L")];
  return make("div.brief", {}, runs);
}

export function drawDates(events, { patterns }) {
  const columns = [
    [say("date"), (event) => make("b", {}, highlighted(timeLabel(event.time), patterns))],
    [say("event"), (event) => drawBrief(event, patterns)],
    [say("sentence"), (event) => drawSentence(event.sentence, [], patterns)],
    [say("document"), (event) => linkTo(event.sentence)],
  ];
  return drawTable("dates", columns, events);
}

/** A deal is in view with its event, or with its sentence if it has no event or the sentence matched without one. */
export function dealItems({ found }) {
  const items = [];
  for (const { matches } of found) {
    for (const [sentence, events] of matches) {
      const inView = ({ event }) => !event || events.length === 0 || events.includes(event);
      for (const deal of sentence.deals.filter(inView)) items.push({ ...deal, sentence });
    }
  }
  return items;
}

/** A slot with the name that it stands for, where its event has resolved the same phrase. */
function withNote(slot, event) {
  const phrase = event?.phrases.find(({ start, end }) => start === slot.start && end === slot.end);
  return { text: slot.text, note: phrase?.note };
}

export function drawDeals(deals, { patterns }, collection) {
  const slotCell = (name) => (deal) =>
    deal.slots
      .filter(({ slot }) => slot === name)
      .map((slot) => make("div", {}, phraseWords(withNote(slot, deal.event), patterns)));
  const slots = new Set([...SLOT_ORDER.filter((slot) => collection.slots.has(slot)), ...collection.slots]);
  const whether = (event) => [outcomeOf(event), ...tagsOf(event).filter((tag) => tag !== outcomeOf(event))];
  const columns = [
    ...Array.from(slots, (name) => [slotName(name), slotCell(name)]),
    [say("date"), ({ event }) => event?.time && highlighted(timeLabel(event.time), patterns)],
    [say("whether"), ({ event }) => event && drawTags(whether(event).filter(Boolean))],
    [say("document"), ({ sentence }) => linkTo(sentence)],
  ];
  return drawTable("deals", columns, deals);
}
