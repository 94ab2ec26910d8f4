import { clamped } from "../format.js";
import { addColumnEvents, COLUMN_KEYS } from "./column_events.js";
import { Frame, strokePath, traceLine, wholeTicks } from "./frame.js";
import { COLOURS } from "./palette.js";

/**
 * Each column's depth, and its place across from 0 to 1. A subtree's width follows its size, and
 * the children's widths fill their parent's.
 * @param {Int32Array} parent
 */
function treeLayout(parent) {
  const n = parent.length;
  const above = (/** @type {number} */ j) => (parent[j] < 0 ? n : parent[j]);
  const below = new Float64Array(n + 1);
  for (let j = 0; j < n; ++j) below[above(j)] += below[j] + 1;
  const [width, free, across] = [0, 0, 0].map(() => new Float64Array(n + 1));
  const depth = new Int32Array(n + 1);
  [width[n], free[n], depth[n]] = [1, 1, -1];
  for (let j = n - 1; j >= 0; --j) {
    const up = above(j);
    width[j] = (width[up] * (below[j] + 1)) / below[up];
    free[j] = free[up];
    free[up] -= width[j];
    across[j] = free[j] - width[j] / 2;
    depth[j] = depth[up] + 1;
  }
  return { across, depth, deepest: depth.reduce((a, b) => Math.max(a, b), 1) };
}

/** @typedef {{frame: Frame, shown: import("./scene.js").Shown, placeOf: (column: number) => [number, number]}} TreeView */

/** Skips a column that falls on a pixel that has one already. @param {TreeView} view @param {number} radius */
function drawTree({ frame, shown, placeOf }, radius) {
  const { parent, owner, colours, columns } = shown.trace;
  const context = frame.clear(frame.base);
  const isEliminated = shown.eliminated();
  const taken = new Uint8Array(frame.width * frame.height);
  /** @type {Map<string, Path2D[]>} */
  const shapes = new Map([[COLOURS.eliminated, [new Path2D(), new Path2D()]]]);
  for (let j = columns - 1; j >= 0; --j) {
    const [x, y] = placeOf(j);
    const inside = x >= 0 && x < frame.width && y >= 0 && y < frame.height;
    if (inside && taken[Math.floor(y) * frame.width + Math.floor(x)]) continue;
    if (inside) taken[Math.floor(y) * frame.width + Math.floor(x)] = 1;
    const colour = isEliminated(j) ? COLOURS.eliminated : colours[owner[j]];
    const [edges, dots] = shapes.get(colour) ?? [new Path2D(), new Path2D()];
    shapes.set(colour, [edges, dots]);
    if (inside) dots.rect(x - radius, y - radius, 2 * radius, 2 * radius);
    if (parent[j] < 0) continue;
    edges.moveTo(x, y);
    edges.lineTo(...placeOf(parent[j]));
  }
  context.lineWidth = 0.6;
  for (const [colour, [edges]] of shapes) {
    context.strokeStyle = colour;
    context.stroke(edges);
  }
  for (const [colour, [, dots]] of shapes) {
    context.fillStyle = colour;
    context.fill(dots);
  }
}

/** Rings the columns at work, and the one pointed at with its path to the root. @param {TreeView} view */
function markTree({ frame, shown, placeOf }) {
  const { parent } = shown.trace;
  const context = frame.clear(frame.overlay);
  const ring = (
    /** @type {number} */ j,
    /** @type {string} */ colour,
    /** @type {number} */ radius,
  ) => strokePath(context, colour, 2, () => context.arc(...placeOf(j), radius, 0, 2 * Math.PI));
  for (const j of shown.activeColumns()) ring(j, "#000000", 4.5);
  const column = shown.pointedColumn();
  if (column < 0) return;
  strokePath(context, COLOURS.pointed, 1.5, () => {
    for (let j = column; parent[j] >= 0; j = parent[j])
      traceLine(context, ...placeOf(j), ...placeOf(parent[j]));
  });
  ring(column, COLOURS.pointed, 7);
}

/** @param {Box} figure @param {import("./scene.js").Shown} shown @param {number} height */
export function addTree(figure, shown, height) {
  const { columns, parent } = shown.trace;
  const { across, depth, deepest } = treeLayout(parent);
  const frame = new Frame(figure, `Elimination tree. ${COLUMN_KEYS}`, {
    height: height + 28,
    left: 32 + 7 * String(deepest).length,
    bottom: 8,
  });
  const levels = d3
    .scaleLinear()
    .domain([0, deepest])
    .range([8, frame.height - 8]);
  const axis = frame.addLeftAxis("Depth below the root");
  let zoomed = d3.zoomIdentity;
  /** @type {TreeView} */
  const view = {
    frame,
    shown,
    placeOf: (j) =>
      zoomed.apply([
        6 + across[j] * (frame.width - 12),
        8 + (depth[j] / deepest) * (frame.height - 16),
      ]),
  };
  const draw = () => {
    drawTree(
      view,
      clamped(
        (0.16 * frame.height * zoomed.k) / Math.max(deepest / 2, Math.sqrt(columns)),
        1.1,
        3.5,
      ),
    );
    axis.call(wholeTicks(d3.axisLeft(zoomed.rescaleY(levels)), 5));
  };
  shown.scene.watch(["time"], draw);
  shown.scene.watch(["time", "column"], () => markTree(view));

  addColumnEvents(frame, shown, {
    placeOf: view.placeOf,
    columnAt(x, y) {
      let [nearest, least] = [-1, 30 ** 2];
      for (let j = 0; j < columns; ++j) {
        const [left, top] = view.placeOf(j);
        const distance = (left - x) ** 2 + (top - y) ** 2;
        if (distance < least) [nearest, least] = [j, distance];
      }
      return nearest;
    },
    onZoom(transform) {
      zoomed = transform;
      draw();
      markTree(view);
    },
  });
}
