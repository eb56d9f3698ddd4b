// What pressing a predicate shows: confidences, head words, names and entities.

import { make } from "./dom.js";
import { percentOf, say } from "./labels.js";

const confidenceOf = ({ confidence }) => confidence !== null && `${say("confidence")} ${percentOf(confidence)}`;

function entry(role, text, facts) {
  const said = facts.filter(Boolean).join(" · ");
  return make("div", {}, make("dt", {}, say(role), " ", make("b", { lang: "zh" }, text)), make("dd", {}, said));
}

function factsOf(phrase) {
  return [
    confidenceOf(phrase),
    phrase.head && phrase.head !== phrase.text && `${say("head")} ${phrase.head}`,
    phrase.refersTo && `${say("refersTo")} ${phrase.refersTo}`,
    phrase.names && `${say("names")} ${phrase.names.join("、")}`,
    ...(phrase.entities ?? []).map(([label, text]) => `${label} ${text}`),
  ];
}

export function drawDetails(event) {
  const flags = event.flags.filter((flag) => flag !== "main").map((flag) => say(flag));
  return make(
    "dl.details",
    {},
    entry("Pred", event.predicate.text, [confidenceOf(event), ...flags]),
    event.phrases.map((phrase) => entry(phrase.role, phrase.text, factsOf(phrase))),
  );
}
