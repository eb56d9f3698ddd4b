// The search box, the filters' switches, the tabs, and the drawers that hold the panels on a narrow page.

import { change, refilter, toggled, view } from "./address.js";
import { button, byId, fill, make, toggle } from "./dom.js";
import { say } from "./labels.js";
import { FLAG_GROUPS, ROLES } from "./query.js";

function drawSwitches({ flags, roles }) {
  const group = (label, field, offered) => {
    const switches = offered.map((value) => {
      const click = () => refilter({ [field]: toggled(view[field], value) });
      return toggle(
        `${field} ${value}`,
        view[field].includes(value),
        { "data-role": field === "has" && value, click },
        say(value),
      );
    });
    const heading = make("span.note", { "aria-hidden": "true" }, say(label));
    return offered.length > 0 && make("div.group", { role: "group", "aria-label": say(label) }, heading, switches);
  };
  const present = (values) => values.filter((flag) => flags.has(flag));
  fill(
    byId("switches"),
    group("whether", "is", present([...FLAG_GROUPS.whether, ...FLAG_GROUPS.negation])),
    group("modality", "is", present(FLAG_GROUPS.modality)),
    group(
      "having",
      "has",
      ROLES.filter((role) => roles.has(role)),
    ),
    flags.has("embedded") && group("layer", "is", FLAG_GROUPS.layer),
  );
}

function drawTabs({ has }) {
  const others = ["dates", "deals"].filter((tab) => has[tab]);
  const tabs = ["", ...others].map((tab) => {
    const click = () => change({ tab, page: 0, at: "" });
    return toggle(`tab ${tab}`, view.tab === tab, { click }, say(tab || "documents"));
  });
  const graphs = view.graphs !== "off";
  fill(
    byId("tabs"),
    !view.tab && toggle("graphs", graphs, { click: () => change({ graphs: graphs ? "off" : "" }) }, say("graphs")),
    others.length > 0 && make("div.tabs", {}, tabs),
  );
}

export function drawControls(collection) {
  drawSwitches(collection);
  drawTabs(collection);
  for (const [id, value] of [
    ["search", view.q],
    ["confidence", view.confidence],
    ["from", view.from],
    ["to", view.to],
  ]) {
    // Setting even the same value would move the caret of someone who is typing.
    if (byId(id).value !== String(value)) byId(id).value = value;
  }
  byId("percent").textContent = `${view.confidence}%`;
}

function startDrawers({ documents, has }) {
  const offered = { filters: documents.length > 0, names: has.names, sayings: has.sayings, timeline: has.dates };
  const drawers = Object.entries(offered).map(([id, present]) => {
    byId(id).hidden = !present;
    const click = () => {
      const opening = !byId(id).classList.contains("drawn-out");
      for (const drawer of byId("drawers").children) {
        const open = opening && drawer.getAttribute("aria-controls") === id;
        drawer.setAttribute("aria-expanded", String(open));
        byId(drawer.getAttribute("aria-controls")).classList.toggle("drawn-out", open);
      }
    };
    return present && button(`drawer ${id}`, { "aria-controls": id, "aria-expanded": "false", click }, say(id));
  });
  fill(byId("drawers"), drawers);
  document.body.classList.toggle("sided", has.names || has.sayings);
}

function startSearch() {
  const box = byId("search");
  box.placeholder = say("searchHint");
  box.setAttribute("aria-label", say("search"));
  // A search is one step back, however many keys it took.
  const search = () => box.value !== view.q && refilter({ q: box.value }, { step: !view.q, scroll: true });
  // An input method's unfinished spelling is not a query yet.
  box.addEventListener("input", ({ isComposing }) => isComposing || search());
  box.addEventListener("compositionend", search);
  box.addEventListener("keydown", ({ key, isComposing }) => key === "Enter" && !isComposing && byId("results").focus());
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === box || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    box.focus();
    box.select();
  });
}

export function startControls(collection) {
  startDrawers(collection);
  startSearch();
  byId("skip").addEventListener("click", () => byId("results").focus());
  byId("confidence").addEventListener("input", ({ target }) =>
    refilter({ confidence: +target.value }, { step: false }),
  );
  for (const end of ["from", "to"]) {
    byId(end).addEventListener("change", ({ target }) => refilter({ [end]: target.value }, { step: false }));
  }
}
