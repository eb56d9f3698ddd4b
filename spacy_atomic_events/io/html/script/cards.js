// The documents in view, a card each.

import { addressOf, change, toggled, view } from "./address.js";
import { button, make } from "./dom.js";
import { drawGraph } from "./graph.js";
import { say, slotName } from "./labels.js";
import { drawSentence, highlighted } from "./sentence.js";

const LONGEST_VALUE = 200;

/** A sentence's address: "7" is the start of document 7, and "7.2" its second sentence. */
export const placeOf = ({ doc, index }) => (index > 0 ? `${doc.number}.${index + 1}` : `${doc.number}`);

/** One item for each sentence to be shown: those that match, and the rest of any document that was opened. */
export function sentenceItems({ found }) {
  const items = [];
  for (const entry of found) {
    const open = view.open.includes(entry.doc.number);
    for (const sentence of open ? entry.doc.sentences : entry.matches.keys()) items.push({ entry, sentence, open });
  }
  return items;
}

/** A column can hold a whole article, which is folded so that it does not bury the card. */
function drawValue(value, patterns) {
  if (value.length <= LONGEST_VALUE) return highlighted(value, patterns);
  const opening = Array.from(value.slice(0, LONGEST_VALUE)).slice(0, 40).join("");
  const details = make("details", {}, make("summary", {}, highlighted(`${opening}…`, patterns)));
  details.addEventListener("toggle", () => details.append(make("p", {}, highlighted(value, patterns))), { once: true });
  return details;
}

function drawPairs(kind, pairs, patterns) {
  const pair = ([name, value]) =>
    make("div", {}, make("dt", {}, name), make("dd", { lang: "zh" }, drawValue(value, patterns)));
  return pairs.length > 0 && make(`dl.${kind}`, {}, pairs.map(pair));
}

function drawSection({ entry, sentence, open }, patterns) {
  const matches = entry.matches.get(sentence) ?? [];
  const events = open ? sentence.events : matches;
  const slots = sentence.slots.map(({ slot, text }) => [slotName(slot), text]);
  return make(
    "div.sentence",
    { "data-place": placeOf(sentence) },
    sentence.text ? drawSentence(sentence, events, patterns) : make("p.note", {}, say("noText")),
    drawPairs("slots", slots, patterns),
    events.length > 0 && view.graphs !== "off" && drawGraph(events, patterns, open ? matches : []),
  );
}

function drawOpener({ doc, matches, eventCount }, open) {
  const hidden = [doc.sentences.length - matches.size, doc.events.length - eventCount];
  if (!hidden.some(Boolean)) return null;
  const click = () => change({ open: toggled(view.open, doc.number), at: `${doc.number}` }, { scroll: true });
  const label = open ? say("showMatches") : say("showAll", ...hidden);
  return button(`open ${doc.number}`, { class: "opener", "aria-expanded": String(open), click }, label);
}

function drawCard(items, { patterns, filtered }) {
  const [{ entry, open }] = items;
  const { number, meta, events } = entry.doc;
  const share = filtered && events.length > 0;
  const link = {
    href: addressOf({ at: number }),
    "aria-label": `${say("document")} ${number}`,
    "data-key": `d${number}`,
  };
  return make(
    "article",
    { "data-number": number },
    make(
      "header",
      {},
      make("h2", {}, make("a", link, `#${number}`)),
      drawPairs("meta", meta, patterns),
      make(
        "span.note",
        {},
        share ? say("eventShare", entry.eventCount, events.length) : say("eventCount", events.length),
      ),
    ),
    items.map((item) => drawSection(item, patterns)),
    drawOpener(entry, open),
  );
}

export function drawCards(items, result) {
  const groups = new Map(items.map(({ entry }) => [entry, []]));
  for (const item of items) groups.get(item.entry).push(item);
  return Array.from(groups.values(), (group) => drawCard(group, result));
}
