// The view (filters, tab and place), which lives in the address so that it survives a reload and can be sent on.

import { FLAGS, ROLES } from "./query.js";

export const NO_FILTERS = { q: "", is: [], has: [], confidence: 0, name: "", saying: "", from: "", to: "" };
const NO_PLACE = { at: "", page: 0, open: [] };

function readAddress() {
  const fields = new URLSearchParams(location.hash.slice(1).replace(/^d(\d+)$/, "at=$1"));
  const text = (key, form = /.*/s) => fields.get(key)?.match(form)?.[0] ?? "";
  const list = (key) => text(key).split(" ").filter(Boolean);
  return {
    q: text("q"),
    is: list("is").filter((flag) => FLAGS.includes(flag)),
    has: list("has").filter((role) => ROLES.includes(role)),
    confidence: Math.min(100, Number(text("confidence", /^\d+$/))),
    name: text("name"),
    saying: text("saying"),
    from: text("from", /^\d{4}-\d\d-\d\d$/),
    to: text("to", /^\d{4}-\d\d-\d\d$/),
    tab: text("tab", /^(dates|deals)$/),
    graphs: text("graphs", /^off$/),
    open: list("open").map(Number),
    page: Number(text("page", /^\d+$/)),
    at: text("at", /^\d+(\.\d+)?$/),
  };
}

export const view = readAddress();

export function addressOf(changes = {}) {
  const fields = Object.entries({ ...view, ...changes }).map(([key, value]) => [key, [value || ""].flat().join(" ")]);
  return `#${new URLSearchParams(fields.filter(([, value]) => value))}`;
}

let listener;

/** The listener is told whether to scroll to the view's place. */
export function onViewChange(redraw) {
  listener = redraw;
  history.scrollRestoration = "manual";
  addEventListener("popstate", () => {
    Object.assign(view, readAddress());
    listener(true);
  });
}

/** Change the address alone. A `step` is one that the Back button undoes. */
export function remember(changes, step = false) {
  Object.assign(view, changes);
  try {
    history[step ? "pushState" : "replaceState"](null, "", addressOf());
  } catch {
    // Browsers refuse this in some viewers, and when it is called too often. The page works without it.
  }
}

export function change(changes, { step = true, scroll = false } = {}) {
  remember(changes, step);
  listener(scroll);
}

/** Other results begin at their top. */
export const refilter = (changes, options) => change({ ...NO_PLACE, ...changes }, options);

export const toggled = (list, item) => (list.includes(item) ? list.filter((other) => other !== item) : [...list, item]);
