// A sentence's events, a row each. The styles make the same elements a graph on a wide page, and lists on a narrow one.

import { drawDetails } from "./details.js";
import { make } from "./dom.js";
import { say, slotName } from "./labels.js";
import { highlighted } from "./sentence.js";
import { wire } from "./wires.js";

const REACH = 3; // rows, past which a shared phrase is drawn again rather than joined by a line

/** Only what departs from a plain fact, and nothing that another tag implies. */
export function tagsOf({ flags }) {
  const [modality] = flags;
  return [
    flags.includes("negated") ? "negated" : flags.includes("not-happened") && "not-happened",
    modality === "asserted" ? flags.includes("open") && "open" : modality,
    flags.includes("embedded") && "embedded",
  ].filter(Boolean);
}

export const drawTags = (tags) => tags.map((tag) => make("span.tag", { "data-tag": tag }, say(tag)));

export function phraseWords({ text, note }, patterns) {
  return [
    make("span", { lang: "zh" }, highlighted(text, patterns)),
    note && make("small", {}, highlighted(note, patterns)),
  ];
}

/** Agents go on the left and patients on the right. The rest stay on the side where the text has them. */
function sideOf({ role, start }, { predicate }) {
  return { A: -1, source: -1, P: 1, party: 1 }[role] ?? (start < predicate.start ? -1 : 1);
}

function drawPredicate(event, patterns) {
  const tags = tagsOf(event);
  const click = ({ currentTarget: pressed }) => {
    const details = pressed.parentNode.querySelector(".details");
    if (details) details.remove();
    else pressed.parentNode.append(drawDetails(event));
    pressed.setAttribute("aria-expanded", String(!details));
  };
  const degree = event.degree && !event.predicate.text.includes(event.degree) && make("small", {}, event.degree);
  return make(
    "button.predicate",
    { type: "button", "aria-expanded": "false", title: say("details"), "data-tags": tags.join(" "), click },
    make("span", { lang: "zh" }, degree, make("b", {}, highlighted(event.predicate.text, patterns))),
    drawTags(tags),
  );
}

/** One side of a row. `plan.nodes` has the phrases drawn so far, which a later row shares rather than repeats. */
function drawSide(event, { row, predicate }, side, plan) {
  const phrases = event.phrases.filter((phrase) => sideOf(phrase, event) === side).sort((a, b) => a.start - b.start);
  const items = phrases.map((phrase, i) => {
    const { role, origin, slot } = phrase;
    const notes = [origin && say(origin), slot && slotName(slot)].map((note) => note && make("small", {}, note));
    const label = make("span.role", {}, say(role), notes);
    const element = make("span.phrase", {}, phraseWords(phrase, plan.patterns));
    const key = `${side} ${phrase.start} ${phrase.end} ${phrase.note ?? ""}`;
    const earlier = plan.nodes.get(key);
    const shared = earlier && earlier.row < row && row - earlier.row <= REACH;
    const node = shared ? earlier : { element, row };
    node.lastRow = row;
    plan.nodes.set(key, node);
    plan.edges.push({ phrase, node, label, predicate, side, row, place: (i + 0.5) / phrases.length - 0.5 });
    const classes = [shared && "shared", origin && "guessed"].filter(Boolean).join(" ");
    return make("li", { "data-role": role, class: classes }, label, element);
  });
  return items.length > 0 && make(side < 0 ? "ul.before" : "ul.after", {}, items);
}

function drawLinks(event, rows, plan) {
  const target = rows.get(event);
  const labels = event.links.map((link, i) => {
    const label = make("span.link", {}, say(`link:${link.type}`, link.source.predicate.text));
    const source = rows.get(link.source);
    plan.links.push({ source, label, target, straight: i === 0 && source?.row === target.row - 1 });
    return label;
  });
  return labels.length > 0 && make("div.links", {}, labels);
}

/** `matches` are the events to set apart from the others, if any. */
export function drawGraph(events, patterns, matches) {
  const plan = { patterns, nodes: new Map(), edges: [], links: [] };
  const rows = new Map(events.map((event, row) => [event, { row, predicate: drawPredicate(event, patterns) }]));
  const drawn = events.map((event) =>
    make(
      "div.event",
      { "data-events": String(event.index) },
      matches.includes(event) && make("span.match", {}, say("match")),
      drawLinks(event, rows, plan),
      rows.get(event).predicate,
      [-1, 1].map((side) => drawSide(event, rows.get(event), side, plan)),
    ),
  );
  return wire(make("div.graph", {}, drawn), plan.edges, plan.links);
}
