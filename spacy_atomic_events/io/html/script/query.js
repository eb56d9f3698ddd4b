// What is typed in the search box: words, "quoted phrases", and terms such as agent:公司 and is:negated.

import { CHINESE } from "./chinese.js";
import { ENGLISH } from "./english.js";
import { say } from "./labels.js";
import { fold, holds, patternOf } from "./matching.js";
import { searchable } from "./records.js";

export const ROLES = ["A", "P", "party", "T", "L", "amount", "means", "cause", "source"];

/** An event has at most one flag of a group, so choosing several means "any of these". */
export const FLAG_GROUPS = {
  whether: ["happened", "not-happened", "open"],
  negation: ["negated"],
  modality: ["asserted", "future", "possible", "intended", "required", "conditional", "question"],
  layer: ["main", "embedded"],
};
export const FLAGS = Object.values(FLAG_GROUPS).flat();

const TERM = /([^\s:："“”「」]+[:：])?(?:["“「]([^"“”」]*)["”」]?|([^\s"“「]*))/g;

export const hasRole = (phrase, role) => phrase.role === role || (phrase.role === "party" && role === "P");

const isCalled = (name, key, prefix = "") =>
  [key, ENGLISH[prefix + key], CHINESE[prefix + key]].some((label) => label && fold(label) === name);

/** A test of an event, or nothing if no role or slot has this name. "amount" can be both. */
function phraseTest(name, pattern, slots) {
  const role = ["Pred", ...ROLES].find((key) => isCalled(name, key));
  const slot = [...slots].find((key) => isCalled(name, key, "slot:"));
  if (!role && !slot) return null;
  const fits = (phrase) =>
    ((role && hasRole(phrase, role)) || (slot && phrase.slot === slot)) &&
    holds(searchable([phrase.text, phrase.note]), pattern);
  return (event) => fits(event.predicate) || event.phrases.some(fits) || event.slots.some(fits);
}

/** `words` are looked for in sentences, `tests` are for events, and `patterns` are to be highlighted. */
export function parseQuery(text, slots) {
  const query = { words: [], tests: [], patterns: [] };
  for (const [, prefix = "", quoted, bare] of text.matchAll(TERM)) {
    const [name, value] = [fold(prefix.slice(0, -1)), (quoted ?? bare).trim()];
    const test = prefix && phraseTest(name, patternOf(value), slots);
    const flag = name === "is" && FLAGS.find((key) => isCalled(fold(value), key));
    if (flag) {
      query.tests.push((event) => event.flags.includes(flag));
    } else if (test) {
      query.tests.push(test);
      if (value) query.patterns.push(patternOf(value));
    } else if (prefix || value) {
      // 10:30 and 记者:你好 are text. Such a term is called unknown only if no document has it.
      const word = { text: prefix + value, pattern: patternOf(prefix + value), known: knownTerms(name, slots) };
      query.words.push(word);
      query.patterns.push(word.pattern);
    }
  }
  return query;
}

/** What the reader may have meant by a term that begins with `name` and a colon. */
function knownTerms(name, slots) {
  if (name === "is") return FLAGS.map((flag) => `is:${flag}`);
  if (!/^\p{L}/u.test(name)) return null;
  return [...new Set([...["Pred", ...ROLES].map((role) => say(role)), ...slots, "is"])].map((field) => `${field}:`);
}
