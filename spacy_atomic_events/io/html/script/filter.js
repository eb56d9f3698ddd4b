// Which sentences and events a view leaves, and how many each name and saying would leave.

import { holds, patternOf } from "./matching.js";
import { FLAG_GROUPS, hasRole, parseQuery } from "./query.js";
import { searchable } from "./records.js";

function controlTests({ is, has, confidence, from, to }) {
  const tests = has.map((role) => (event) => event.phrases.some((phrase) => hasRole(phrase, role)));
  for (const group of Object.values(FLAG_GROUPS)) {
    const chosen = group.filter((flag) => is.includes(flag));
    if (chosen.length > 0) tests.push((event) => chosen.some((flag) => event.flags.includes(flag)));
  }
  if (confidence > 0) tests.push((event) => event.confidence >= confidence / 100);
  if (from) tests.push((event) => event.moment && event.moment >= from);
  if (to) tests.push((event) => event.moment && event.lastDay <= to);
  return tests;
}

function wordsOf(event) {
  event.words ??= searchable([event.degree, event.predicate.text, ...event.phrases.flatMap((p) => [p.text, p.note])]);
  return event.words;
}

/** Those that hold one of the words; or all, where the words stand elsewhere in the sentence. */
function nearest(events, words) {
  if (words.length === 0 || events.length < 2) return events;
  const holding = events.filter((event) => words.some(({ pattern }) => holds(wordsOf(event), pattern)));
  return holding.length > 0 ? holding : events;
}

/** Slots that belong to no event can still be asked for, as if they were an event with nothing else. */
const slotsAlone = ({ slots }) => ({ predicate: {}, phrases: [], flags: [], slots });

function tally(counts, keys) {
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
}

/** `found` has a {doc, eventCount, matches} for each document in view, and `matches` maps sentences to events. */
export function applyView(collection, view) {
  const query = parseQuery(view.q, collection.slots);
  const tests = [...query.tests, ...controlTests(view)];
  const passes = (event) => tests.every((test) => test(event));
  const named = (event) => !view.name || event.names.includes(view.name);
  const said = (event) => !view.saying || event.sayings.includes(view.saying);
  const choosing = Boolean(view.name || view.saying);
  const picky = choosing || tests.length > 0;

  const [found, events, names, sayings] = [[], [], new Map(), new Map()];
  for (const doc of collection.documents) {
    const words = query.words.filter(({ pattern }) => !holds(doc.metaWords, pattern));
    const [matches, saidHere, before] = [new Map(), new Set(), events.length];
    for (const sentence of doc.sentences) {
      if (!words.every(({ pattern }) => holds(sentence.words, pattern))) continue;
      const kept = [];
      // Each list is counted without its own choice, so that the reader can go from one row to the next.
      for (const event of nearest(sentence.events.filter(passes), words)) {
        if (said(event)) tally(names, event.names);
        if (named(event)) for (const saying of event.sayings) saidHere.add(saying);
        if (said(event) && named(event)) kept.push(event);
      }
      const bySlots = () => !choosing && sentence.slots.length > 0 && passes(slotsAlone(sentence));
      if (kept.length > 0 || !picky || bySlots()) matches.set(sentence, kept);
      events.push(...kept);
    }
    tally(sayings, saidHere);
    if (matches.size > 0) found.push({ doc, matches, eventCount: events.length - before });
  }
  const patterns = view.name ? [...query.patterns, patternOf(view.name)] : query.patterns;
  return { found, events, names, sayings, patterns, words: query.words, filtered: picky || query.words.length > 0 };
}

export const isAnywhere = ({ documents }, pattern) =>
  documents.some((doc) => holds(doc.metaWords, pattern) || doc.sentences.some(({ words }) => holds(words, pattern)));
