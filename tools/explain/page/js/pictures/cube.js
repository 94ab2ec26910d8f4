import { bowedLine, drawDiscs, drawPaths, newPicture, stretchedTo } from "./vertices.js";

/** The direction in which each of a cube's dimensions is drawn. */
const CUBE_DIRECTIONS = [
  [1, 0],
  [0, 1],
  [0.5, -0.42],
  [2.05, 0.24],
  [0.2, 2.05],
];

/** The corners of a cube, or else a circle. @param {ExplainedRun} run */
function nodePlaces({ nodes, hypercube }) {
  return d3.range(nodes).map((node) => {
    const angle = (2 * Math.PI * node) / nodes;
    if (!hypercube) return [-Math.cos(angle), -Math.sin(angle)];
    return [0, 1].map((axis) =>
      d3.sum(CUBE_DIRECTIONS, (way, bit) => ((node >> bit) & 1) * way[axis]),
    );
  });
}

/** An arrow that ends at the edge of a disc. @param {number[]} from @param {number[]} to @param {number} radius */
function messageArrow(from, to, radius) {
  const bow = Math.hypot(to[0] - from[0], to[1] - from[1]) / 9;
  const [x, y] = bowedLine(from, to, bow).control;
  const back = Math.atan2(y - to[1], x - to[0]);
  /** @param {number[]} point @param {number} angle @param {number} length */
  const beyond = (point, angle, length) => [
    point[0] + length * Math.cos(angle),
    point[1] + length * Math.sin(angle),
  ];
  const tip = beyond(to, back, 1.35 * radius);
  return `M${from}Q${x},${y} ${tip}M${beyond(tip, back - 0.45, 11)}L${tip}L${beyond(tip, back + 0.45, 11)}`;
}

/** The nodes, a hypercube's links, and the messages that are sent and not yet received. @type {DrawPicture} */
export const cubePicture = (run, width = 420, height = 420) => {
  const room = run.hypercube
    ? 0.2 * Math.sqrt((width * height) / run.nodes)
    : Math.min(width, height) / run.nodes;
  const radius = Math.min(20, 1.15 * room);
  const margin = radius + Math.min(width, height) / (run.nodes > 8 ? 40 : 12);
  const places = stretchedTo(nodePlaces(run), [width, height], margin, 1.4);
  const svg = newPicture("machine", width, height);
  const [wireLayer, discLayer] = [0, 1].map(() => svg.append("g"));
  const wire = d3
    .cross(d3.range(run.hypercube ? run.nodes : 0), d3.range(CUBE_DIRECTIONS.length))
    .filter(([node, bit]) => node & (1 << bit))
    .map(([node, bit]) => `M${places[node]}L${places[node ^ (1 << bit)]}`)
    .join("");

  /** @param {PictureView} view */
  const show = ({ actor, waiting = [], messages = [] }) => {
    const paths = { wire, message: "", "message current": "" };
    for (const { from, to, current } of messages) {
      paths[current ? "message current" : "message"] += messageArrow(
        places[from],
        places[to],
        radius,
      );
    }
    drawPaths(wireLayer, paths);
    const discs = places.map((at, node) => ({
      at,
      text: `${node}`,
      node,
      solid: !waiting.includes(node),
      square: true,
      kind: `${node === actor ? "current" : ""} ${waiting.includes(node) ? "waiting" : ""}`,
    }));
    drawDiscs(discLayer, radius, discs);
  };
  show({});
  return { element: svg.node(), show };
};
