import { clamped } from "../format.js";
import { addKeys } from "../widgets.js";

/**
 * Lets the pointer and the keys choose a column and zoom, in the tree or in the factor.
 * @param {import("./frame.js").Frame} frame
 * @param {import("./scene.js").Shown} shown
 * @param {object} view
 * @param {(x: number, y: number) => number} view.columnAt
 * @param {(column: number) => [number, number]} view.placeOf
 * @param {(transform: d3.ZoomTransform) => void} view.onZoom
 */
export function addColumnEvents(frame, shown, { columnAt, placeOf, onZoom }) {
  const { parent, columns } = shown.trace;
  const zoom = frame.addZoom(Math.max(2, columns / 8), onZoom);
  frame.onPointer("mousemove", (x, y) => shown.point(columnAt(x, y)));
  frame.onPointer("click", (x, y) => shown.togglePin(columnAt(x, y)));
  frame.onPointer("mouseleave", () => shown.point(-1));

  const go = (/** @type {(column: number) => number} */ next) => () => {
    const from = shown.pointedColumn();
    const to = from < 0 ? columns - 1 : next(from);
    shown.point(to < 0 ? from : clamped(to, 0, columns - 1), true);
  };
  const scale = (/** @type {number} */ factor) => () => {
    const column = shown.pointedColumn();
    frame.surface.call(zoom.scaleBy, factor, column < 0 ? undefined : placeOf(column));
  };
  addKeys(frame.box, {
    ArrowLeft: go((column) => column - 1),
    ArrowRight: go((column) => column + 1),
    ArrowUp: go((column) => parent[column]),
    ArrowDown: go((column) => parent.lastIndexOf(column)),
    Escape: () => shown.point(-1, true),
    "+": scale(2),
    "=": scale(2),
    "-": scale(0.5),
    0: scale(1e-9),
  });
}

export const COLUMN_KEYS =
  "Up goes to the parent, down to a child, and left and right through the columns.";
