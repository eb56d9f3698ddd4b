// Text with its search hits marked, and a sentence with its roles coloured.

import { make } from "./dom.js";
import { hitsIn } from "./matching.js";

/** The stretches of [start, end) over which `keyAt` stays the same. */
function stretches(start, end, keyAt) {
  const found = [];
  for (let i = start; i < end; i++) {
    if (i > start && keyAt(i) === keyAt(i - 1)) found[found.length - 1][1] = i + 1;
    else found.push([i, i + 1]);
  }
  return found;
}

function marked(characters, hits, from, to) {
  return stretches(from, to, (i) => hits.has(i)).map(([start, end]) => {
    const text = characters.slice(start, end).join("");
    return hits.has(start) ? make("mark", {}, text) : text;
  });
}

export function highlighted(text, patterns) {
  if (patterns.length === 0) return text;
  const characters = Array.from(text);
  return marked(characters, hitsIn(characters, patterns), 0, characters.length);
}

/** A phrase takes the colour of its first use. The predicate of an embedded event is underlined within it. */
export function drawSentence(sentence, events, patterns) {
  const characters = Array.from(sentence.text);
  const hits = hitsIn(characters, patterns);
  const [owners, users, underlined] = [[], characters.map(() => []), new Set()];
  for (const event of events) {
    for (const phrase of [event.predicate, ...event.phrases]) {
      const end = Math.min(phrase.end - sentence.start, characters.length);
      for (let i = Math.max(phrase.start - sentence.start, 0); i < end; i++) {
        users[i].push(event.index);
        if (phrase === event.predicate && owners[i]) underlined.add(i);
        if (phrase.role !== "source") owners[i] ??= phrase;
      }
    }
  }
  const piece = ([start, end]) => {
    const attributes = { "data-events": users[start].join(" "), class: underlined.has(start) && "inner" };
    return make("span", attributes, marked(characters, hits, start, end));
  };
  const runs = stretches(0, characters.length, (i) => owners[i]).map(([start, end]) => {
    if (!owners[start]) return marked(characters, hits, start, end);
    const pieces = stretches(start, end, (i) => `${users[i]} ${underlined.has(i)}`).map(piece);
    return make("span.run", { "data-role": owners[start].role }, pieces);
  });
  return make("p.text", { lang: "zh" }, runs);
}
