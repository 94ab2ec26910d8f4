import { bufferOf } from "./trace.js";

/**
 * A machine's links as the cells of a grid, and as a drawing if they are few.
 * @typedef {[column: number, row: number]} Cell
 * @typedef {{nodes: number[][], links: {cell: Cell, path: string}[], wires: string}} Drawing
 * @typedef {{
 *   size: Cell,
 *   axes: string[],
 *   nameOf: (column: number, row: number) => string,
 *   cellsOf: (from: number, to: number) => Cell[],
 *   draw: ((width: number, height: number) => Drawing) | null,
 *   caption: string,
 * }} Network
 */

/** The direction in which each dimension is drawn. A cube with more of them becomes a grid. */
const CUBE_EDGES = [
  [1, 0],
  [0, 1],
  [0.45, -0.36],
  [1.95, 0.5],
];
const MOST_NODES_DRAWN = 64;
const MOST_IN_A_FLAT_TORUS = 36;
const MOST_IN_A_DEEP_TORUS = 16;
const MOST_LINKS_IN_A_ROW = 96;
const NETWORK_MARGIN = 13;

/** @param {number[][]} places @param {number} width @param {number} height */
function fitPlaces(places, width, height, margin = NETWORK_MARGIN) {
  const [x, y] = [width, height].map((size, axis) =>
    d3
      .scaleLinear()
      .domain(/** @type {number[]} */ (d3.extent(places, (place) => place[axis])))
      .range([margin, size - margin]),
  );
  return places.map((place) => [x(place[0]), y(place[1])].map(Number));
}

/** A route crosses the lowest differing bit first. A link has a cell at each end. @param {number} nodes @returns {Network} */
function cubeNetwork(nodes) {
  const dimensions = Math.ceil(Math.log2(nodes));
  /** @type {Network["draw"]} */
  const draw = (width, height) => {
    const places = d3
      .range(1 << dimensions)
      .map((node) =>
        [0, 1].map((axis) => d3.sum(CUBE_EDGES, (edge, bit) => ((node >> bit) & 1) * edge[axis])),
      );
    const corners = fitPlaces(places, Math.min(width, 1.6 * height), height);
    const links = d3
      .cross(d3.range(1 << dimensions), d3.range(dimensions))
      .filter(([node, bit]) => !(node & (1 << bit)))
      .map((cell) => ({ cell, path: `M${corners[cell[0]]}L${corners[cell[0] ^ (1 << cell[1])]}` }));
    return { nodes: corners, links, wires: "" };
  };
  return {
    size: [1 << dimensions, dimensions],
    axes: ["Node", "Dimension"],
    nameOf: (node, bit) => `Link between nodes ${node} and ${node ^ (1 << bit)}`,
    cellsOf(node, to) {
      /** @type {Cell[]} */
      const cells = [];
      for (let bit = 0; node !== to; ++bit) {
        if ((node ^ to) & (1 << bit)) cells.push([node, bit], [(node ^= 1 << bit), bit]);
      }
      return cells;
    },
    draw: dimensions <= CUBE_EDGES.length ? draw : null,
    caption: "",
  };
}

/** @typedef {{from: number, to: number, links: Int32Array}} Route */

/** @param {Int32Array} numbers as digest_messages.cpp writes them */
function routesIn(numbers) {
  /** @type {Route[]} */
  const routes = [];
  for (let k = 0; k < numbers.length; k += 3 + numbers[k + 2]) {
    const links = numbers.subarray(k + 3, k + 3 + numbers[k + 2]);
    routes.push({ from: numbers[k], to: numbers[k + 1], links });
  }
  return routes;
}

/** @param {Route[]} routes @param {Cell[]} cells of each link @returns {Network["cellsOf"]} */
function cellsAlong(routes, cells) {
  const known = new Map(
    routes.map(({ from, to, links }) => [`${from} ${to}`, Array.from(links, (k) => cells[k])]),
  );
  return (from, to) => known.get(`${from} ${to}`) ?? [];
}

/** A ring is a circle. Other tori are grids, and their further dimensions set grids side by side. @param {number[]} sides @param {number[]} coordinates */
function placeInTorus(sides, coordinates) {
  const angle = (2 * Math.PI * coordinates[0]) / sides[0];
  if (sides.length === 1) return [Math.sin(angle), -Math.cos(angle)];
  const [place, steps] = [
    [0, 0],
    [1, 1],
  ];
  sides.forEach((side, dimension) => {
    place[dimension % 2] += coordinates[dimension] * steps[dimension % 2];
    steps[dimension % 2] = steps[dimension % 2] * side + 0.5;
  });
  return place;
}

/** A link's cell is that of the node from which it leads to the next. @param {number[]} sides @param {Int32Array} ends @param {Route[]} routes @returns {Network} */
function torusNetwork(sides, ends, routes) {
  const strides = sides.map((_, dimension) => sides.slice(0, dimension).reduce((a, b) => a * b, 1));
  const hosts = sides.reduce((a, b) => a * b);
  const coordinatesOf = (/** @type {number} */ node) =>
    sides.map((side, dimension) => Math.floor(node / strides[dimension]) % side);
  const wraps = (/** @type {Cell} */ [node, dimension]) =>
    coordinatesOf(node)[dimension] === sides[dimension] - 1;
  const next = (/** @type {Cell} */ [node, dimension]) =>
    node + strides[dimension] * (wraps([node, dimension]) ? 1 - sides[dimension] : 1);
  const cells = d3.range(0, ends.length, 2).map((k) => {
    const [from, to] = [ends[k], ends[k + 1]];
    const dimension = sides.findIndex((_, d) => next([from, d]) === to);
    return /** @type {Cell} */ ([sides[dimension] === 2 ? Math.min(from, to) : from, dimension]);
  });

  /** @type {Network["draw"]} */
  const draw = (width, height) => {
    const places = d3.range(hosts).map((node) => placeInTorus(sides, coordinatesOf(node)));
    const room = sides.length === 1 ? Math.min(width, height) : width;
    const nodes = fitPlaces(places, room, height, 2 * NETWORK_MARGIN);
    const pathOf = (/** @type {Cell} */ cell) => {
      const [one, other] = [nodes[cell[0]], nodes[next(cell)]];
      if (sides.length === 1 || (cell[1] < 2 && !wraps(cell))) return `M${one}L${other}`;
      // A link that would pass through other nodes bends aside.
      const bend = (wraps(cell) ? -2.8 : 2.8) * NETWORK_MARGIN;
      const middle = [0, 1].map((a) => (one[a] + other[a]) / 2 + (a === cell[1] % 2 ? 0 : bend));
      return `M${one}Q${middle} ${other}`;
    };
    const links = d3
      .cross(d3.range(hosts), d3.range(sides.length))
      .filter((cell) => sides[cell[1]] > 2 || !wraps(cell))
      .map((cell) => ({ cell, path: pathOf(cell) }));
    return { nodes, links, wires: "" };
  };
  return {
    size: [hosts, sides.length],
    axes: ["Node", "Dimension"],
    nameOf: (node, dimension) => `Link between nodes ${node} and ${next([node, dimension])}`,
    cellsOf: cellsAlong(routes, cells),
    draw: hosts <= (sides.length > 2 ? MOST_IN_A_DEEP_TORUS : MOST_IN_A_FLAT_TORUS) ? draw : null,
    caption: "",
  };
}

/**
 * Sorts links into rows by how near they come to an end of a route, and each row by the nodes at those ends.
 * @param {number} count @param {Route[]} routes
 */
function rowsOfLinks(count, routes) {
  const links = d3.range(count).map((link) => ({ link, depth: Infinity, sum: 0, ends: 0 }));
  const note = (/** @type {number[]} */ ...[number, depth, node]) => {
    const link = links[number];
    if (depth < link.depth) Object.assign(link, { depth, sum: 0, ends: 0 });
    if (depth === link.depth) Object.assign(link, { sum: link.sum + node, ends: link.ends + 1 });
  };
  for (const route of routes) {
    route.links.forEach((link, k) => {
      note(link, k, route.from);
      note(link, route.links.length - 1 - k, route.to);
    });
  }
  const used = links.filter(({ ends }) => ends > 0).sort((a, b) => a.sum / a.ends - b.sum / b.ends);
  return [...new Set(used.map(({ depth }) => depth))]
    .sort(d3.descending)
    .map((row) => used.filter(({ depth }) => depth === row).map(({ link }) => link));
}

/** Any network, of which SimGrid tells the links and not the switches. @param {number} nodes @param {string[]} names @param {Route[]} routes @returns {Network} */
function layeredNetwork(nodes, names, routes) {
  const rows = rowsOfLinks(names.length, routes);
  /** @type {Cell[]} */
  const cells = [];
  rows.forEach((links, row) => links.forEach((link, column) => (cells[link] = [column, row])));
  const columns = d3.max(rows, (links) => links.length) ?? 0;

  /** @type {Network["draw"]} */
  const draw = (width, height) => {
    const y = (/** @type {number} */ row) =>
      NETWORK_MARGIN + (row / rows.length) * (height - 2 * NETWORK_MARGIN);
    const places = d3.range(nodes).map((node) => [((node + 0.5) / nodes) * width, y(rows.length)]);
    const middle = (/** @type {Cell} */ [column, row]) => [
      ((column + 0.5) / rows[row].length) * width,
      y(row),
    ];
    const wires = new Set();
    for (const { from, to, links } of routes) {
      const stops = [places[from], ...Array.from(links, (k) => middle(cells[k])), places[to]];
      for (const pair of d3.pairs(stops)) wires.add(`M${pair.map(String).sort().join("L")}`);
    }
    const links = rows.flat().map((link) => {
      const [x, top] = middle(cells[link]);
      const half = Math.min(18, (0.3 * width) / rows[cells[link][1]].length);
      return { cell: cells[link], path: `M${x - half},${top}H${x + half}` };
    });
    return { nodes: places, links, wires: [...wires].join("") };
  };
  const drawn = nodes <= MOST_NODES_DRAWN && columns <= MOST_LINKS_IN_A_ROW;
  return {
    size: [columns, rows.length],
    axes: ["Link", "Row"],
    nameOf: (column, row) =>
      column < rows[row].length ? `Link ${names[rows[row][column]]}` : "No link",
    cellsOf: cellsAlong(routes, cells),
    draw: drawn ? draw : null,
    caption: drawn
      ? "Each bar is a link that the run used. Thin lines follow the routes."
      : "Each cell is a link that the run used. The bottom row is next to the nodes.",
  };
}

/** Null if the trace has no links. @param {TraceData} data */
export function networkOf({ nodes, hypercube, arrays }) {
  if (nodes === 1) return null;
  if (hypercube) return cubeNetwork(nodes);
  const integers = (/** @type {string} */ name) => new Int32Array(bufferOf(arrays[name]));
  const routes = routesIn(integers("routes"));
  if (!routes.some(({ links }) => links.length > 0)) return null;
  if (arrays.sides) return torusNetwork([...integers("sides")], integers("linkEnds"), routes);
  const names = new TextDecoder().decode(bufferOf(arrays.linkNames)).split("\0");
  return layeredNetwork(nodes, names, routes);
}
