import { clamped } from "../format.js";
import { addKeys, hideTip, showTip } from "../widgets.js";
import { Frame } from "./frame.js";
import { addGrid, addLoadLegend, Loads, paintLoads } from "./loads.js";
import { networkOf } from "./networks.js";
import { loadColour } from "./palette.js";

const NUMBERED_NODE_RADIUS = 10;

/** Nodes that stand close together are smaller, and then have no numbers. @param {Frame} frame @param {number[][]} places */
function addNodeMarks(frame, places) {
  const gaps = d3.cross(places, places, (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]) || Infinity);
  const radius = clamped(Math.min(...gaps) / 2, 1.5, NUMBERED_NODE_RADIUS);
  const nodes = frame.svg
    .append("g")
    .selectAll("g")
    .data(places)
    .join("g")
    .attr("transform", (at) => `translate(${at})`);
  nodes.append("circle").attr("r", radius).attr("fill", "#ffffff").attr("stroke", "#545d68");
  if (radius < 0.7 * NUMBERED_NODE_RADIUS) return;
  nodes
    .append("text")
    .text((_, node) => node)
    .attr("text-anchor", "middle")
    .attr("y", 4);
}

/**
 * Returns the function that colours the links.
 * @param {Frame} frame @param {Loads} loads @param {import("./networks.js").Drawing} drawing
 * @param {import("./networks.js").Network["nameOf"]} nameOf
 */
function addDrawing(frame, loads, { nodes, links, wires }, nameOf) {
  frame.svg
    .append("path")
    .attr("d", wires)
    .attr("fill", "none")
    .attr("stroke", "#c3c8ce")
    .attr("stroke-width", 0.6);
  const lines = frame.svg
    .append("g")
    .attr("fill", "none")
    .selectAll("path")
    .data(links)
    .join("path")
    .attr("class", "link")
    .attr("d", ({ path }) => path);
  addNodeMarks(frame, nodes);

  let current = -1;
  const read = (/** @type {number} */ place) => {
    current = clamped(place, 0, links.length - 1);
    const { cell } = links[current];
    const { x, y, width, height } = /** @type {Element} */ (
      lines.nodes()[current]
    ).getBoundingClientRect();
    showTip(`${nameOf(...cell)}\n${loads.text(...cell)}`, x + width / 2, y + height / 2);
  };
  lines.on("mousemove", (_, place) => read(place)).on("mouseleave", hideTip);
  addKeys(frame.box, { ArrowLeft: () => read(current - 1), ArrowRight: () => read(current + 1) });

  const share = (/** @type {number[]} */ [column, row]) =>
    loads.bytes[row * loads.columns + column] / (loads.most || 1);
  return () =>
    lines
      .attr("stroke", ({ cell }) => (share(cell) > 0 ? loadColour(share(cell)) : "#c3c8ce"))
      .attr("stroke-width", ({ cell }) => (share(cell) > 0 ? 3 + 5 * share(cell) : 1.5));
}

/** Both directions of a link count together. @param {Box} figure @param {import("./scene.js").Shown} shown @param {number} height */
export function addLinks(figure, shown, height) {
  const addCaption = (/** @type {string} */ text) =>
    figure.append("p").attr("class", "caption").text(text);
  const network = networkOf(shown.trace.data);
  if (!network) {
    addCaption(shown.trace.nodes === 1 ? "One node uses no links." : "This trace has no links.");
    return;
  }
  const { size, axes, nameOf, cellsOf, draw, caption } = network;
  const loads = new Loads(...size);
  const frame = new Frame(
    figure,
    "The load on the links. The arrow keys read them out.",
    draw ? { height: height + 28, left: 0, bottom: 8 } : { height, left: 40, bottom: 36 },
  );
  if (!draw) addGrid(frame, loads, axes, nameOf);
  const paint = draw
    ? addDrawing(frame, loads, draw(frame.width, frame.height), nameOf)
    : () => paintLoads(frame, loads);
  const updateLegend = addLoadLegend(figure, loads);
  if (caption) addCaption(caption);
  shown.scene.watch(["view", "time"], () => {
    loads.clear();
    for (const message of shown.messagesSoFar()) {
      for (const cell of cellsOf(message.from, message.to)) loads.add(...cell, message);
    }
    paint();
    updateLegend();
  });
}
