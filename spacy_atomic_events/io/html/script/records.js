// The embedded lines that document.py wrote, as documents that hold sentences that hold events.

import { resolved } from "./labels.js";
import { fold } from "./matching.js";

/** Fold strings into one, parted by a character that no text has, so that nothing is found across two of them. */
export const searchable = (strings) => fold(strings.join("\0"));

function readPhrase([role, range, confidence, head, rare], cut) {
  const phrase = { role, start: range[0], end: range[1], text: cut(range), confidence, head: head && cut(head) };
  if (!rare) return phrase;
  Object.assign(phrase, rare);
  if (rare.refersTo) phrase.refersTo = cut(rare.refersTo);
  if (rare.entities) phrase.entities = rare.entities.map(([label, at]) => [label, cut(at)]);
  phrase.note = resolved(phrase);
  return phrase;
}

/** Of 2016年 and 3月5日, an event takes the day. "~" sorts after a time of day, as a day ends after each of its hours. */
const liesWithin = (inner, outer) =>
  (outer.from ?? "") <= (inner.from ?? "") && `${inner.to ?? ""}~` <= `${outer.to ?? ""}~`;

function readEvent([range, confidence, flagList, packedPhrases, rare], index, cut) {
  const flags = flagList.split(" ");
  if (!flags.includes("embedded")) flags.push("main");
  const phrases = packedPhrases.map((phrase) => readPhrase(phrase, cut));
  const names = [];
  let time = null;
  for (const phrase of phrases) {
    if (phrase.names && phrase.role !== "source") names.push(...phrase.names);
    if (phrase.time && !phrase.time.duration && (!time || liesWithin(phrase.time, time))) time = phrase.time;
  }
  return {
    index,
    predicate: { role: "Pred", start: range[0], end: range[1], text: cut(range) },
    degree: rare?.degree && cut(rare.degree),
    confidence,
    flags,
    phrases,
    names: names.length > 1 ? [...new Set(names)] : names,
    time,
    moment: time && (time.from ?? time.to),
    lastDay: time && (time.to ?? time.from).slice(0, 10),
    links: [],
    sayings: [],
    slots: [],
    sentence: null,
  };
}

/** The sentence in which an offset lies, or the one before the white space that it lies in. */
function sentenceAt(sentences, offset) {
  let [low, high] = [0, sentences.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (sentences[middle].start <= offset) low = middle;
    else high = middle - 1;
  }
  return sentences[low];
}

/** What is drawn with a sentence, though its text does not hold it. */
function addedWords({ events, start }) {
  const words = [];
  for (const event of events) {
    for (const phrase of event.phrases) {
      if (phrase.start < start) words.push(phrase.text);
      if (phrase.note) words.push(phrase.note);
    }
  }
  return words;
}

function readDocument(packed) {
  const { number, text = "", meta = [], minConfidence = 0, leftOut = 0 } = packed;
  // Offsets count code points, and JavaScript's strings count UTF-16 units.
  const characters = /[\ud800-\udbff]/.test(text) ? Array.from(text) : null;
  const cut = ([start, end]) => (characters ? characters.slice(start, end).join("") : text.slice(start, end));
  const readSlot = ([slot, range]) => ({ slot, start: range[0], end: range[1], text: cut(range) });

  const doc = { number, meta, minConfidence, leftOut, metaWords: searchable(meta.map(([, value]) => value)) };
  doc.sentences = (packed.sentences ?? [[0, 0]]).map((range, index) => {
    return { doc, index, start: range[0], text: cut(range), events: [], slots: [], deals: [], words: "" };
  });
  doc.events = (packed.events ?? []).map((event, index) => readEvent(event, index, cut));
  for (const event of doc.events) {
    event.sentence = sentenceAt(doc.sentences, event.predicate.start);
    event.sentence.events.push(event);
  }
  for (const [type, source, target] of packed.links ?? []) {
    doc.events[target].links.push({ type, source: doc.events[source] });
  }
  for (const [index, saying] of packed.sayings ?? []) doc.events[index].sayings.push(saying);
  for (const slot of (packed.slots ?? []).map(readSlot)) sentenceAt(doc.sentences, slot.start).slots.push(slot);
  for (const [index, packedSlots] of packed.deals ?? []) {
    const [event, slots] = [doc.events[index], packedSlots.map(readSlot)];
    event?.slots.push(...slots);
    (event?.sentence ?? sentenceAt(doc.sentences, slots[0]?.start)).deals.push({ event, slots });
  }
  for (const sentence of doc.sentences) sentence.words = searchable([sentence.text, ...addedWords(sentence)]);
  return doc;
}

/** The documents, and which kinds of thing they have, so that the page offers no control that does nothing. */
export function readCollection(lines) {
  // What follows the last line break is nothing, or half a line of a file that was cut short.
  const whole = lines.split("\n").slice(0, -1).filter(Boolean);
  const documents = whole.map((line) => readDocument(JSON.parse(line)));
  const [flags, roles, slots] = [new Set(["negated"]), new Set(), new Set()];
  const has = { names: false, sayings: false, dates: false, deals: false };
  let [eventCount, minConfidence, leftOut] = [0, 0, 0];
  for (const doc of documents) {
    eventCount += doc.events.length;
    leftOut += doc.leftOut;
    minConfidence = Math.max(minConfidence, doc.minConfidence);
    for (const event of doc.events) {
      for (const flag of event.flags) flags.add(flag);
      for (const { role, slot } of event.phrases) {
        roles.add(role);
        if (slot) slots.add(slot);
      }
      has.names ||= event.names.length > 0;
      has.sayings ||= event.sayings.length > 0;
      has.dates ||= Boolean(event.moment);
    }
    for (const sentence of doc.sentences) {
      for (const { slot } of sentence.slots) slots.add(slot);
      has.deals ||= sentence.deals.length > 0;
    }
  }
  return { documents, eventCount, minConfidence, leftOut, flags, roles, slots, has };
}
