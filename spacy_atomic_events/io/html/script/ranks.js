// The names and the things said most, as bars to choose from.

import { refilter, view } from "./address.js";
import { button, byId, fill, keepingFocus, make, toggle } from "./dom.js";
import { LANGUAGE, say } from "./labels.js";

const [FIRST_ROWS, MORE_ROWS] = [8, 40];
const lengths = { names: FIRST_ROWS, sayings: FIRST_ROWS };

export function drawBar(key, on, label, count, most, click) {
  const attributes = { class: "bar", style: `--share:${count / Math.max(most, 1)}`, click };
  return toggle(
    key,
    on,
    attributes,
    make("span.label", {}, label),
    " ",
    make("span.count", {}, count.toLocaleString(LANGUAGE)),
  );
}

/** There are tens of thousands of rows, so only those that can be among the first are put in order. */
function topRows(counts, length) {
  const least = Uint32Array.from(counts.values()).sort()[Math.max(counts.size - length, 0)];
  const rows = [...counts].filter((row) => row[1] >= least);
  return rows.sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1)).slice(0, length);
}

/** `panel` is "names" or "sayings", and `field` the part of the view that a row sets. */
export function drawRanks(panel, field, counts) {
  const shown = topRows(counts, lengths[panel]);
  const chosen = view[field];
  if (chosen && !shown.some(([label]) => label === chosen)) shown.push([chosen, counts.get(chosen) ?? 0]);
  const bars = shown.map(([label, count]) => {
    const choose = () => refilter({ [field]: label === chosen ? "" : label });
    return drawBar(
      `${field} ${label}`,
      label === chosen,
      make("span", { lang: "zh" }, label),
      count,
      shown[0][1],
      choose,
    );
  });
  const resize = (key, length) => {
    const click = () => {
      lengths[panel] = length;
      keepingFocus(() => drawRanks(panel, field, counts));
    };
    return button(`${key} ${panel}`, { class: "plain", click }, say(key));
  };
  fill(
    byId(panel),
    make("h2", {}, say(panel), " ", make("span.note", {}, say(`${panel}Unit`))),
    bars.length > 0 ? bars : make("p.note", {}, say("noneInView")),
    counts.size > lengths[panel] && resize("more", lengths[panel] + MORE_ROWS),
    lengths[panel] > FIRST_ROWS && resize("fewer", FIRST_ROWS),
  );
}
