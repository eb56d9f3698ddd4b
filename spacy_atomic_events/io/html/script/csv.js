// The events in view as a file for a spreadsheet, a row each.

import { make } from "./dom.js";
import { say, slotName } from "./labels.js";
import { ROLES } from "./query.js";
import { outcomeOf } from "./tables.js";

const CELL_LIMIT = 32767; // Excel's, in UTF-16 units
const CONTEXT = 500; // characters on each side of the predicate
const META_COLUMNS = 100;

// A spreadsheet would run the first as a formula, and take zeros or digits off the second.
const FORMULA = /^[\s\u200b-\u200f\u2060\ufeff]*[=+\-@＝＋－＠]/;
const CODE = /^\s*(0\d+|\d{12,})\s*$/;

function csvCell(value) {
  if (typeof value === "number") return String(value);
  let text = (value ?? "").replace(/[\t\n\r\u2028\u2029]+/g, " ");
  if (FORMULA.test(text) || CODE.test(text)) text = `'${text}`;
  if (text.length > CELL_LIMIT) text = `${text.slice(0, CELL_LIMIT - 1).replace(/[\ud800-\udbff]$/, "")}…`;
  return `"${text.replaceAll('"', '""')}"`;
}

function contextOf({ sentence, predicate }) {
  if (sentence.text.length <= 2 * CONTEXT) return sentence.text.trim();
  const at = predicate.start - sentence.start;
  return Array.from(sentence.text)
    .slice(Math.max(at - CONTEXT, 0), at + CONTEXT)
    .join("");
}

function csvColumns(events) {
  const phrasesOf = (test) => (event) =>
    event.phrases
      .filter(test)
      .map(({ text }) => text)
      .join(" | ");
  const roleColumn = (role) => [say(role), phrasesOf((phrase) => phrase.role === role)];
  const flagColumn = (flag) => [say(flag), ({ flags }) => (flags.includes(flag) ? say(flag) : "")];
  const metaNames = new Set(events.flatMap(({ sentence }) => sentence.doc.meta.map(([name]) => name)));
  const metaColumn = (name) => [`meta:${name}`, ({ sentence }) => sentence.doc.meta.find(([key]) => key === name)?.[1]];
  return [
    [say("document"), ({ sentence }) => sentence.doc.number],
    roleColumn("A"),
    [say("Pred"), ({ predicate }) => predicate.text],
    ...ROLES.slice(1).map(roleColumn),
    [say("degree"), ({ degree }) => degree],
    flagColumn("negated"),
    [say("modality"), ({ flags }) => say(flags[0])],
    [say("whether"), (event) => say(outcomeOf(event))],
    [say("firstDay"), ({ time }) => time?.from],
    [say("lastDay"), ({ time }) => time?.to],
    [say("names"), ({ names }) => names.join(" | ")],
    [say("confidence"), ({ confidence }) => confidence],
    ...["inferred", "inherited"].map((origin) => [say(origin), phrasesOf((phrase) => phrase.origin === origin)]),
    flagColumn("embedded"),
    [say("slots"), ({ slots }) => slots.map(({ slot, text }) => `${slotName(slot)}:${text}`).join(" | ")],
    [say("sentence"), contextOf],
  ]
    .map(([heading, cell]) => [heading.toLowerCase(), cell])
    .concat([...metaNames].slice(0, META_COLUMNS).map(metaColumn));
}

export function saveCsv(events) {
  const columns = csvColumns(events);
  const rows = [columns.map(([heading]) => heading), ...events.map((event) => columns.map(([, cell]) => cell(event)))];
  // Without the byte-order mark, Excel reads the file in the system's code page.
  const file = new Blob(["\ufeff", ...rows.map((row) => `${row.map(csvCell).join(",")}\r\n`)], { type: "text/csv" });
  const link = make("a", { href: URL.createObjectURL(file), download: "events.csv" });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
