/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
export const COLOURS = {
  busy: "#0072b2",
  overhead: "#e69f00",
  idle: "#e3e3e3",
  transit: "#009e73",
  message: "#222222",
  path: "#000000",
  pointed: "#d4007f",
  eliminated: "#dcdcdc",
  ready: "#6b7785",
};

/** In the order of task_graph.hpp. Where a node is busy with a task, these stand for its blue. */
export const TASK_KINDS = [
  { name: "subtree", colour: "#56b4e9" },
  { name: "factor", colour: "#cc3311" },
  { name: "solve", colour: "#117733" },
  { name: "update", colour: "#9a8fd8" },
];

/** The first palette, and then some of Paul Tol's colours. */
const OWNER_COLOURS = [
  "#0072b2",
  "#e69f00",
  "#009e73",
  "#cc79a7",
  "#56b4e9",
  "#d55e00",
  "#000000",
  "#c9bb1f",
  "#332288",
  "#882255",
  "#44aa99",
  "#999933",
  "#aa4499",
  "#117733",
  "#ee8866",
  "#777777",
];

/** More nodes than colours get a scale, on which neighbours look alike. @param {number} nodes */
export function ownerColours(nodes) {
  if (nodes <= OWNER_COLOURS.length) return OWNER_COLOURS.slice(0, nodes);
  return d3.range(nodes).map((node) => d3.interpolateViridis((0.95 * node) / (nodes - 1)));
}

/** @param {number} share of the largest load */
export function loadColour(share) {
  return share > 0 ? d3.interpolateYlGnBu(0.15 + 0.85 * share) : "#f4f4f4";
}

/** A colour as an entry of an image's 32-bit pixels. @param {string} colour */
export function pixelOf(colour) {
  const { r, g, b } = d3.rgb(colour);
  return new Uint32Array(new Uint8Array([r, g, b, 255]).buffer)[0];
}
