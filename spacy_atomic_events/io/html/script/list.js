// The list of results, a page at a time, and the reader's place in it.

import { change, remember, view } from "./address.js";
import { drawCards, placeOf, sentenceItems } from "./cards.js";
import { button, byId, fill, make } from "./dom.js";
import { say } from "./labels.js";
import { datedItems, dealItems, drawDates, drawDeals } from "./tables.js";
import { forgetWires } from "./wires.js";

const [SENTENCES, MOST_SENTENCES, ROWS, PRINTED] = [20, 60, 50, 1000];
const TABS = {
  "": [sentenceItems, drawCards],
  dates: [datedItems, drawDates],
  deals: [dealItems, drawDeals],
};
let target = null; // the address of the sentence that the view's place leads to

/** Where each page begins. A page of cards ends with a document, unless that is very long. */
function pageStarts(items) {
  const starts = [0];
  for (let i = 1; i < items.length; i++) {
    const length = i - starts[starts.length - 1];
    const limit = items[i].entry === items[i - 1].entry ? MOST_SENTENCES : SENTENCES;
    if (length >= (view.tab ? ROWS : limit)) starts.push(i);
  }
  return starts;
}

/** The sentence at the view's place, or the next one that the filters leave. */
function indexOfPlace(items) {
  const [number, nth = 1] = view.at.split(".").map(Number);
  const index = items.findIndex(({ sentence }) => (sentence.doc.number - number || sentence.index + 1 - nth) >= 0);
  return index < 0 ? items.length - 1 : index;
}

function drawPager(page, starts, items) {
  const turn = (to) => {
    const next = Math.min(Math.max(Math.trunc(to) || 0, 0), starts.length - 1);
    change(view.tab ? { page: next + 1 } : { at: placeOf(items[starts[next]].sentence) }, { scroll: true });
    byId("results").focus({ preventScroll: true });
  };
  const field = { type: "number", min: 1, max: starts.length, value: page + 1 };
  const number = make("input", { ...field, change: () => turn(number.value - 1) });
  return [
    button("previous", { disabled: page === 0, click: () => turn(page - 1) }, say("previous")),
    make("label", {}, say("page"), number, say("pageTotal", starts.length)),
    button("next", { disabled: page === starts.length - 1, click: () => turn(page + 1) }, say("next")),
  ];
}

export function drawList(result, collection) {
  const [itemsOf, draw] = TABS[view.tab];
  const items = itemsOf(result);
  const starts = pageStarts(items);
  const index = view.tab ? Math.max(view.page - 1, 0) * ROWS : indexOfPlace(items);
  const page = Math.max(starts.filter((start) => start <= index).length - 1, 0);
  target = !view.tab && view.at && items.length > 0 ? placeOf(items[index].sentence) : null;
  forgetWires();
  byId("results").style.removeProperty("--room");
  fill(byId("list"), result.found.length > 0 && draw(items.slice(starts[page], starts[page + 1]), result, collection));
  fill(byId("pages"), starts.length > 1 && drawPager(page, starts, items)).hidden = starts.length < 2;
}

/** Paper has no next page to turn to, so it gets them all, up to a limit that it states. */
export function drawListForPrint(result, collection) {
  const [itemsOf, draw] = TABS[view.tab];
  const items = itemsOf(result);
  const cut = items.length > PRINTED && make("p.notice", {}, say("printed", PRINTED));
  fill(byId("list"), cut, draw(items.slice(0, PRINTED), result, collection));
}

/** Room is made below the last cards of a page, or a link could not bring them to the top of the screen. */
function bringToTop(element) {
  const above = element.getBoundingClientRect().top - byId("results").getBoundingClientRect().top;
  byId("results").style.setProperty("--room", `calc(${above}px + 100vh - var(--top))`);
  element.scrollIntoView();
}

export function scrollToPlace() {
  const section = target && byId("list").querySelector(`[data-place="${target}"]`);
  if (section) bringToTop(section.matches("header + *") ? section.parentNode : section);
  else if (view.tab && view.page > 0) bringToTop(byId("results"));
  else scrollTo(0, 0);
}

/** Keep the address at the first sentence on the screen. */
export function rememberPlace() {
  const sections = [...byId("list").querySelectorAll("[data-place]")];
  const top = Math.max(byId("top").getBoundingClientRect().bottom, 0) + 40;
  const first = sections.find((section) => section.getBoundingClientRect().bottom > top);
  if (!first) return;
  const onFirstPage = byId("pages").querySelector("button")?.disabled ?? true;
  const above = onFirstPage && byId("list").getBoundingClientRect().top > top;
  const at = above ? "" : first.dataset.place;
  if (at !== view.at) remember({ at });
}
