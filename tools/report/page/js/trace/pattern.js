import { clamped } from "../format.js";
import { addColumnEvents, COLUMN_KEYS } from "./column_events.js";
import { Frame, wholeTicks } from "./frame.js";
import { COLOURS, pixelOf } from "./palette.js";

/** `x` and `y` give the edge at which a column or row starts. @typedef {{frame: Frame, shown: import("./scene.js").Shown, x: (j: number) => number, y: (i: number) => number}} PatternView */

/** An entry covers at least one pixel. @param {PatternView} view */
function paintPattern({ frame, shown, x, y }) {
  const {
    pointers,
    rows,
    owner,
    colours,
    columns,
    data: { cell },
  } = shown.trace;
  const inks = colours.map(pixelOf);
  const pale = pixelOf(COLOURS.eliminated);
  const isEliminated = shown.eliminated();
  const side = Math.max(1, Math.round(x(cell) - x(0)));
  frame.paint((pixels) => {
    for (let c = 0; c * cell < columns; ++c) {
      const left = Math.floor(x(c * cell));
      if (left + side <= 0 || left >= frame.width) continue;
      const ink = isEliminated(c * cell) ? pale : inks[owner[c * cell]];
      const [from, to] = [Math.max(0, left), Math.min(frame.width, left + side)];
      for (let k = pointers[c] - 1; k < pointers[c + 1]; ++k) {
        const top = Math.floor(y((k < pointers[c] ? c : rows[k]) * cell)); // the diagonal comes first
        for (let row = Math.max(0, top); row < Math.min(frame.height, top + side); ++row) {
          for (let at = from; at < to; ++at) pixels[row * frame.width + at] = ink;
        }
      }
    }
  });
}

/** Shades the row and the column that are pointed at, and marks the column's entries. @param {PatternView} view */
function markPattern({ frame, shown, x, y }) {
  const {
    pointers,
    rows,
    data: { cell },
  } = shown.trace;
  const context = frame.clear(frame.overlay);
  const j = shown.pointedColumn();
  if (j < 0) return;
  const side = Math.max(3, x(1) - x(0));
  const [left, top] = [x(j + 0.5) - side / 2, y(j + 0.5) - side / 2];
  context.fillStyle = `${COLOURS.pointed}48`;
  context.fillRect(left, top, side, frame.height - top);
  context.fillRect(0, top, left, side);
  context.fillStyle = COLOURS.pointed;
  context.fillRect(left, top, side, side);
  const c = Math.floor(j / cell);
  for (const row of rows.subarray(pointers[c], pointers[c + 1])) {
    context.fillRect(left, y((row + 0.5) * cell) - side / 2, side, side);
  }
}

/** @param {Box} figure @param {import("./scene.js").Shown} shown @param {number} height */
export function addPattern(figure, shown, height) {
  const { columns } = shown.trace;
  const frame = new Frame(figure, `The factor's pattern. ${COLUMN_KEYS}`, {
    height,
    left: 32 + 7 * String(columns).length,
    bottom: 36,
    square: true,
  });
  frame.surface.attr("stroke", "#d5d9de");
  const numbers = d3
    .scaleLinear()
    .domain([0.5, columns + 0.5])
    .range([0, frame.width]);
  const [across, down] = [frame.addBottomAxis("Column").ticks, frame.addLeftAxis("Row")];
  let zoomed = d3.zoomIdentity;
  /** @type {PatternView} */
  const view = {
    frame,
    shown,
    x: (j) => zoomed.applyX((j / columns) * frame.width),
    y: (i) => zoomed.applyY((i / columns) * frame.height),
  };
  const draw = () => {
    paintPattern(view);
    across.call(wholeTicks(d3.axisBottom(zoomed.rescaleX(numbers)), 3));
    down.call(wholeTicks(d3.axisLeft(zoomed.rescaleY(numbers)), 4));
  };
  shown.scene.watch(["time"], draw);
  shown.scene.watch(["column"], () => markPattern(view));

  addColumnEvents(frame, shown, {
    placeOf: (j) => [view.x(j + 0.5), view.y(j + 0.5)],
    columnAt: (x) =>
      clamped(Math.floor((zoomed.invertX(x) / frame.width) * columns), 0, columns - 1),
    onZoom(transform) {
      zoomed = transform;
      draw();
      markPattern(view);
    },
  });
}
