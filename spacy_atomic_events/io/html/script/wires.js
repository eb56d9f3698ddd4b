// The lines of a graph, drawn between its boxes once the browser has laid those out. A narrow page has none.

const SVG = "http://www.w3.org/2000/svg";
const LANE = 7;
const LANES = 4;
const plans = new WeakMap();

/** Gives out lanes, so that lines which pass the same row differ for as long as there is room. */
function laneKeeper() {
  const [lanes, given] = [[], new Map()];
  return (owner, first, last) => {
    if (!given.has(owner)) {
      const free = lanes.findIndex((taken) => taken.every(([from, to]) => to < first || from > last));
      const lane = free < 0 ? lanes.push([]) - 1 : free;
      lanes[lane].push([first, last]);
      given.set(owner, LANE * ((lane % LANES) + 1));
    }
    return given.get(owner);
  };
}

/** From the phrase, down a lane if it stands in an earlier row, through the label, and on a curve to the predicate. */
function edgePath({ node, label, predicate, side, row, place }, measure, laneOf) {
  const [phrase, tag, end] = [node.element, label, predicate].map(measure);
  const [inner, outer] = side < 0 ? ["right", "left"] : ["left", "right"];
  const lane = node.row < row ? `H${phrase[inner] - side * laneOf(node, node.row, node.lastRow)}V${tag.y}` : "";
  const [x, y] = [end[outer], end.y + place * Math.min(20, end.bottom - end.top - 12)];
  const bend = tag[inner] - side * 16;
  return `M${phrase[inner]},${phrase.y}${lane}H${tag[inner]}C${bend},${tag.y} ${bend},${y} ${x},${y}`;
}

/** Straight down from the row above, or else round by a lane. It passes the label, and ends in an arrowhead. */
function linkPath({ source, label, target, straight }, measure, laneOf) {
  const [tag, to] = [label, target.predicate].map(measure);
  const arrow = `M${to.x},${tag.bottom}V${to.top - 1}m-4,-5l4,5l4,-5`;
  if (!source) return arrow; // a filter hides it
  const from = measure(source.predicate);
  if (straight) return `M${to.x},${from.bottom}V${tag.top}${arrow}`;
  const rows = [source.row, target.row].sort((a, b) => a - b);
  const x = measure(label.parentNode).right + laneOf(label, ...rows) - LANE / 2;
  const [y, turn] = source.row < target.row ? [from.bottom, 6] : [from.top, -6];
  return `M${from.right - 14},${y}v${turn}H${x}V${tag.y}H${tag.right}${arrow}`;
}

function pathsOf(graph) {
  const { canvas, edges, links } = plans.get(graph);
  if (getComputedStyle(canvas).display === "none") return [];
  const origin = graph.getBoundingClientRect();
  const measure = (element) => {
    const box = element.getBoundingClientRect();
    const [left, top] = [box.left - origin.left, box.top - origin.top];
    const [right, bottom] = [left + box.width, top + box.height];
    return { left, top, right, bottom, x: (left + right) / 2, y: (top + bottom) / 2 };
  };
  const [left, right, middle] = [laneKeeper(), laneKeeper(), laneKeeper()];
  return [
    ...edges.map((edge) => [edgePath(edge, measure, edge.side < 0 ? left : right), edge.phrase]),
    ...links.map((link) => [linkPath(link, measure, middle), { role: "link" }]),
  ];
}

function pathElement([d, { role, origin }]) {
  const path = document.createElementNS(SVG, "path");
  path.setAttribute("d", d);
  path.dataset.role = role;
  path.classList.toggle("guessed", Boolean(origin));
  return path;
}

// All are measured before any is drawn, so that the page is laid out once.
const resizes = new ResizeObserver((entries) => {
  const measured = entries.map(({ target }) => [plans.get(target).canvas, pathsOf(target)]);
  for (const [canvas, paths] of measured) canvas.replaceChildren(...paths.map(pathElement));
});

export function wire(graph, edges, links) {
  const canvas = document.createElementNS(SVG, "svg");
  canvas.setAttribute("aria-hidden", "true");
  graph.prepend(canvas);
  plans.set(graph, { canvas, edges, links });
  resizes.observe(graph);
  return graph;
}

export const forgetWires = () => resizes.disconnect();
