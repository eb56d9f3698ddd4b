// What is in view and why: the counts, the filters that are on, and anything that the reader should be told.

import { NO_FILTERS, refilter, toggled, view } from "./address.js";
import { button, byId, fill, make } from "./dom.js";
import { isAnywhere } from "./filter.js";
import { percentOf, say, timeLabel } from "./labels.js";

/** Each filter that is on, as its label and the change that switches it off. */
function filtersOn() {
  const { q, is, has, confidence, name, saying, from, to } = view;
  return [
    q.trim() && [`${say("search")}: ${q.trim()}`, { q: "" }],
    name && [name, { name: "" }],
    saying && [saying, { saying: "" }],
    ...is.map((flag) => [say(flag), { is: toggled(is, flag) }]),
    ...has.map((role) => [`${say("having")} ${say(role)}`, { has: toggled(has, role) }]),
    confidence > 0 && [`${say("confidence")} ≥ ${confidence}%`, { confidence: 0 }],
    (from || to) && [timeLabel({ from, to }), { from: "", to: "" }],
  ].filter(Boolean);
}

function whyNothing({ words }, collection) {
  if (collection.documents.length === 0) return [say("empty")];
  const absent = words.filter(({ pattern }) => !isAnywhere(collection, pattern));
  const reasons = absent.map(({ text, known }) => (known ? say("unknown", text, known) : say("absent", text)));
  return reasons.length > 0 ? reasons : [say("nothing")];
}

function noticesOf(result, collection) {
  const { minConfidence, leftOut } = collection;
  return [
    !byId("end") && say("incomplete"),
    minConfidence > 0 ? say("thinned", percentOf(minConfidence)) : leftOut > 0 && say("leftOut", leftOut),
    ...(result.found.length === 0 ? whyNothing(result, collection) : []),
  ].filter(Boolean);
}

export function drawStatus(result, collection) {
  const [documents, events] = [collection.documents.length, collection.eventCount];
  const counts = result.filtered
    ? [say("documentShare", result.found.length, documents), say("eventShare", result.events.length, events)]
    : [say("documentCount", documents), say("eventCount", events)];
  byId("count").textContent = counts.join(" · ");
  byId("save").disabled = result.events.length === 0;

  const chips = filtersOn().map(([label, off]) =>
    button(
      `remove ${label}`,
      { class: "chosen", "aria-label": say("remove", label), click: () => refilter(off) },
      label,
    ),
  );
  const clear =
    chips.length > 1 && button("clear", { class: "plain", click: () => refilter(NO_FILTERS) }, say("clear"));
  fill(byId("chosen"), chips, clear);

  // A screen reader reads this region out whenever it changes.
  const notices = noticesOf(result, collection);
  if (byId("notices").textContent !== notices.join("")) {
    fill(
      byId("notices"),
      notices.map((notice) => make("p.notice", {}, notice)),
    );
  }
}
