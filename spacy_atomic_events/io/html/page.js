"use strict";

const bar = document.querySelector("nav");
const box = document.getElementById("filter");
const fold = (text) => text.normalize("NFKC").toLowerCase();
const eventsOf = (element) => element.dataset.events.split(" ");

// Lighting up events

const matches = new Map(); // section → the events that the filter picks in it
let pointed = null;

function light(section, events = matches.get(section) ?? []) {
  section.classList.toggle("focused", events.length > 0);
  for (const element of section.querySelectorAll("[data-events]")) {
    element.classList.toggle("lit", eventsOf(element).some((event) => events.includes(event)));
  }
}

function pointAt(element) {
  if (element === pointed) return;
  if (pointed) light(pointed.closest("section"));
  pointed = element;
  if (pointed) light(pointed.closest("section"), eventsOf(pointed));
}

document.addEventListener("pointerover", ({ target }) => pointAt(target.closest("[data-events]")));
document.documentElement.addEventListener("mouseleave", () => pointAt(null));

// Drawing. Parsing every graph of a long page at the start would take most of its loading time.

const nearScreen = new IntersectionObserver(
  (entries) => entries.filter((entry) => entry.isIntersecting).forEach((entry) => draw(entry.target)),
  { rootMargin: "100% 0px" },
);

function draw(figure) {
  const source = figure.querySelector("noscript");
  if (!source) return;
  nearScreen.unobserve(figure);
  figure.innerHTML = source.textContent;
  const section = figure.closest("section");
  light(section, section.contains(pointed) ? eventsOf(pointed) : undefined);
}

document.addEventListener("DOMContentLoaded", () => {
  for (const figure of document.querySelectorAll("figure")) nearScreen.observe(figure);
});
addEventListener("beforeprint", () => document.querySelectorAll("section:not([hidden]) figure").forEach(draw));

// Filtering

const roles = new Map(); // "agent" and "a" → "a"
for (const button of bar.querySelectorAll("[data-role]")) {
  const role = fold(button.dataset.role);
  roles.set(role, role).set(button.textContent, role);
}
const fields = new Set(["is", ...roles.values()]); // and the slots that the page turns out to have
let documents = null;

function readDocuments() {
  return Array.from(document.querySelectorAll("article"), (article) => ({
    article,
    sentences: Array.from(article.querySelectorAll("section"), (section) => {
      const events = Object.entries(JSON.parse(section.dataset.index)).map(([id, pairs]) => ({
        id,
        pairs: pairs.map((pair) => pair.map(fold)),
      }));
      for (const { pairs } of events) for (const [field] of pairs) fields.add(field);
      return { section, events, text: fold(section.querySelector("p").textContent) };
    }),
  }));
}

// A term is a condition on an event ("agent:公司", "time") or else a word ("北京", "10:30").
function parse(query) {
  const words = [];
  const conditions = [];
  for (const term of fold(query).split(/\s+/).filter(Boolean)) {
    const [name, ...rest] = term.split(":");
    if (roles.has(name) || (rest.length > 0 && fields.has(name))) {
      conditions.push([roles.get(name) ?? name, rest.join(":")]);
    } else {
      words.push(term);
    }
  }
  return { words, conditions };
}

function meets({ pairs }, conditions) {
  return conditions.every(([wanted, word]) => pairs.some(([field, text]) => field === wanted && text.includes(word)));
}

function filter() {
  if (document.readyState === "loading") return; // it runs once the page is complete
  documents ??= readDocuments();
  const { words, conditions } = parse(box.value);
  const filtering = words.length + conditions.length > 0;
  let shown = 0;
  for (const { article, sentences } of documents) {
    for (const { section, events, text } of sentences) {
      const picked = conditions.length > 0 ? events.filter((event) => meets(event, conditions)) : [];
      section.hidden = !words.every((word) => text.includes(word)) || (conditions.length > 0 && picked.length === 0);
      if (section.hidden) continue;
      const lit = picked.map(({ id }) => id).filter((id) => id >= 0);
      if (String(lit) !== String(matches.get(section) ?? [])) {
        matches.set(section, lit);
        light(section);
      }
    }
    article.hidden = filtering && sentences.every(({ section }) => section.hidden);
    if (!article.hidden) shown += 1;
  }
  const total = `${documents.length.toLocaleString("en")} document${documents.length === 1 ? "" : "s"}`;
  document.getElementById("count").value = filtering ? `${shown.toLocaleString("en")} of ${total}` : total;
  document.getElementById("nothing").hidden = shown > 0 || !filtering;
}

function search() {
  filter();
  scrollTo(0, 0);
}

// An input method's unfinished spelling is not a query yet.
box.addEventListener("input", ({ isComposing }) => isComposing || search());
box.addEventListener("compositionend", search);
document.addEventListener("DOMContentLoaded", filter);

document.getElementById("legend").addEventListener("click", ({ target }) => {
  if (!target.value) return;
  const terms = box.value.split(/\s+/).filter(Boolean);
  const others = terms.filter((term) => term !== target.value);
  box.value = (others.length < terms.length ? others : [...terms, target.value]).join(" ");
  box.focus();
  search();
});

document.getElementById("graphs").addEventListener("change", ({ target }) => {
  document.body.classList.toggle("text-only", !target.checked);
});

new ResizeObserver(() => document.documentElement.style.setProperty("--bar", `${bar.offsetHeight}px`)).observe(bar);
