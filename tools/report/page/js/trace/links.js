import { clamped } from "../format.js";
import { addKeys, hideTip, showTip } from "../widgets.js";
import { Frame } from "./frame.js";
import { addGrid, addLoadLegend, Loads, paintLoads } from "./loads.js";
import { loadColour } from "./palette.js";

/** The direction in which each dimension is drawn. A cube with more of them becomes a grid. */
const CUBE_EDGES = [
  [1, 0],
  [0, 1],
  [0.45, -0.36],
  [1.95, 0.5],
];

/**
 * Adds each message to the links of its route, which crosses the lowest differing bit first. Both
 * directions of a link count together, at both of its ends.
 * @param {Loads} loads by node and dimension @param {import("./scene.js").Shown} shown
 */
function routeMessages(loads, shown) {
  loads.clear();
  for (const message of shown.messagesSoFar()) {
    for (let node = message.from, dimension = 0; node !== message.to; ++dimension) {
      if (((node ^ message.to) & (1 << dimension)) === 0) continue;
      loads.add(node, dimension, message);
      node ^= 1 << dimension;
      loads.add(node, dimension, message);
    }
  }
}

/** @param {number} node @param {number} dimension */
function linkName(node, dimension) {
  return `Link between nodes ${node} and ${node ^ (1 << dimension)}`;
}

/** @param {Frame} frame @param {number} dimensions */
function cubeCorners(frame, dimensions) {
  const places = d3
    .range(1 << dimensions)
    .map((node) =>
      [0, 1].map((axis) => d3.sum(CUBE_EDGES, (edge, bit) => ((node >> bit) & 1) * edge[axis])),
    );
  const width = Math.min(frame.width, 1.6 * frame.height);
  const [x, y] = [width, frame.height].map((size, axis) =>
    d3
      .scaleLinear()
      .domain(/** @type {number[]} */ (d3.extent(places, (place) => place[axis])))
      .range([13, size - 13]),
  );
  return places.map((place) => [x(place[0]), y(place[1])]);
}

/** Returns the function that colours the links. @param {Frame} frame @param {Loads} loads */
function addCube(frame, loads) {
  const corners = cubeCorners(frame, loads.rows);
  const links = d3
    .cross(d3.range(loads.columns), d3.range(loads.rows))
    .filter(([node, bit]) => !(node & (1 << bit)));
  const lines = frame.svg
    .append("g")
    .selectAll("path")
    .data(links)
    .join("path")
    .attr("class", "link")
    .attr("d", ([node, bit]) => `M${corners[node]}L${corners[node ^ (1 << bit)]}`);
  const nodes = frame.svg
    .append("g")
    .selectAll("g")
    .data(corners)
    .join("g")
    .attr("transform", (at) => `translate(${at})`);
  nodes.append("circle").attr("r", 10).attr("fill", "#ffffff").attr("stroke", "#545d68");
  nodes
    .append("text")
    .text((_, node) => node)
    .attr("text-anchor", "middle")
    .attr("y", 4);

  let current = -1;
  const read = (/** @type {number} */ place) => {
    current = clamped(place, 0, links.length - 1);
    const { x, y, width, height } = /** @type {Element} */ (
      lines.nodes()[current]
    ).getBoundingClientRect();
    showTip(
      `${linkName(...links[current])}\n${loads.text(...links[current])}`,
      x + width / 2,
      y + height / 2,
    );
  };
  lines.on("mousemove", (_, place) => read(place)).on("mouseleave", hideTip);
  addKeys(frame.box, { ArrowLeft: () => read(current - 1), ArrowRight: () => read(current + 1) });

  const share = (/** @type {number[]} */ [node, bit]) =>
    loads.bytes[bit * loads.columns + node] / (loads.most || 1);
  return () =>
    lines
      .attr("stroke", (link) => (share(link) > 0 ? loadColour(share(link)) : "#c3c8ce"))
      .attr("stroke-width", (link) => (share(link) > 0 ? 3 + 5 * share(link) : 1.5));
}

/** @param {Box} figure @param {import("./scene.js").Shown} shown @param {number} height */
export function addLinks(figure, shown, height) {
  const { nodes, data } = shown.trace;
  if (!data.hypercube || nodes === 1) {
    figure
      .append("p")
      .attr("class", "caption")
      .text(nodes === 1 ? "One node uses no links." : "This machine is no hypercube.");
    return;
  }
  const dimensions = Math.ceil(Math.log2(nodes));
  const loads = new Loads(1 << dimensions, dimensions);
  const asCube = dimensions <= CUBE_EDGES.length;
  const frame = new Frame(
    figure,
    "The load on the cube's links. The arrow keys read them out.",
    asCube ? { height: height + 28, left: 0, bottom: 8 } : { height, left: 40, bottom: 36 },
  );
  if (!asCube) addGrid(frame, loads, ["Node", "Dimension"], linkName);
  const draw = asCube ? addCube(frame, loads) : () => paintLoads(frame, loads);
  const updateLegend = addLoadLegend(figure, loads);
  shown.scene.watch(["view", "time"], () => {
    routeMessages(loads, shown);
    draw();
    updateLegend();
  });
}
