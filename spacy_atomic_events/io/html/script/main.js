// Read the records once, and redraw whenever the view changes.

import { onViewChange, view } from "./address.js";
import { drawControls, startControls } from "./controls.js";
import { saveCsv } from "./csv.js";
import { byId, keepingFocus } from "./dom.js";
import { applyView } from "./filter.js";
import { LANGUAGE, say } from "./labels.js";
import { startLighting } from "./lighting.js";
import { drawList, drawListForPrint, rememberPlace, scrollToPlace } from "./list.js";
import { drawRanks } from "./ranks.js";
import { readCollection } from "./records.js";
import { drawStatus } from "./status.js";
import { drawTimeline } from "./timeline.js";

function start() {
  const collection = readCollection(byId("records")?.textContent ?? "");
  let result;
  let resting;

  function redraw(scroll) {
    clearTimeout(resting);
    if (!collection.has[view.tab]) view.tab = "";
    result = applyView(collection, view);
    keepingFocus(() => {
      drawControls(collection);
      drawRanks("names", "name", result.names);
      drawRanks("sayings", "saying", result.sayings);
      drawTimeline(result);
      drawStatus(result, collection);
      drawList(result, collection);
    });
    // The names stay beside a reader who has scrolled down, and whose new results begin above.
    if (scroll || byId("list").getBoundingClientRect().top < 0) scrollToPlace();
  }

  document.documentElement.lang = LANGUAGE;
  document.title = say("title");
  for (const element of document.querySelectorAll("[data-label]")) element.textContent = say(element.dataset.label);
  byId("pages").setAttribute("aria-label", say("pages"));
  byId("save").addEventListener("click", () => saveCsv(result.events));
  addEventListener("beforeprint", () => drawListForPrint(result, collection));
  addEventListener("afterprint", () => redraw(true));
  addEventListener("scroll", () => {
    clearTimeout(resting);
    resting = setTimeout(rememberPlace, 150);
  });
  startControls(collection);
  startLighting();
  onViewChange(redraw);
  document.querySelector("main").hidden = false;
  redraw(true);
}

start();
