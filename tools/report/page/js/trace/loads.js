import { bytesText, clamped, counted } from "../format.js";
import { addKeys, addSwatches, hideTip, showTip } from "../widgets.js";
import { wholeTicks } from "./frame.js";
import { loadColour, pixelOf } from "./palette.js";

/** Messages and bytes in a grid of cells. */
export class Loads {
  /** @param {number} columns @param {number} rows */
  constructor(columns, rows) {
    this.columns = columns;
    this.rows = rows;
    this.messages = new Float64Array(columns * rows);
    this.bytes = new Float64Array(columns * rows);
    this.most = 0;
  }

  clear() {
    this.messages.fill(0);
    this.bytes.fill(0);
    this.most = 0;
  }

  /** @param {number} column @param {number} row @param {{count: number, bytes: number}} message */
  add(column, row, { count, bytes }) {
    const cell = row * this.columns + column;
    this.messages[cell] += count;
    this.bytes[cell] += bytes;
    this.most = Math.max(this.most, this.bytes[cell]);
  }

  /** @param {number} column @param {number} row */
  text(column, row) {
    const cell = row * this.columns + column;
    return `${counted(this.messages[cell], "message")}, ${bytesText(this.bytes[cell])}`;
  }
}

/** Returns the function that brings it up to date. @param {Box} figure @param {Loads} loads */
export function addLoadLegend(figure, loads) {
  const stops = d3.range(5).map((k) => loadColour(Math.max(1e-9, k / 4)));
  const legend = addSwatches(figure, [
    { text: "", colour: `linear-gradient(to right, ${stops.join()})`, kind: "scale" },
  ]);
  return () =>
    legend
      .select("span:last-child")
      .text(loads.most > 0 ? `up to ${bytesText(loads.most)}` : "nothing sent");
}

/** Where cells share a pixel, it shows the heaviest. @param {import("./frame.js").Frame} frame @param {Loads} loads */
export function paintLoads(frame, { columns, rows, bytes, most }) {
  const inks = d3.range(65).map((level) => pixelOf(loadColour(level / 64)));
  const cellsOf = (/** @type {number} */ pixel, /** @type {number} */ perPixel) => {
    const first = Math.floor(pixel * perPixel);
    return [first, Math.max(first + 1, Math.floor((pixel + 1) * perPixel))];
  };
  frame.paint((pixels) => {
    for (let y = 0; y < frame.height; ++y) {
      const [top, bottom] = cellsOf(y, rows / frame.height);
      for (let x = 0; x < frame.width; ++x) {
        const [left, right] = cellsOf(x, columns / frame.width);
        let heaviest = 0;
        for (let row = top; row < bottom; ++row) {
          for (let column = left; column < right; ++column)
            heaviest = Math.max(heaviest, bytes[row * columns + column]);
        }
        pixels[y * frame.width + x] = inks[heaviest > 0 ? Math.ceil((64 * heaviest) / most) : 0];
      }
    }
  });
}

/**
 * Gives a grid its axes, and reads out the cell under the pointer or the one that the keys reach.
 * @param {import("./frame.js").Frame} frame @param {Loads} loads @param {string[]} labels across and down
 * @param {(column: number, row: number) => string} nameOf
 */
export function addGrid(frame, loads, labels, nameOf) {
  const x = d3
    .scaleLinear()
    .domain([-0.5, loads.columns - 0.5])
    .range([0, frame.width]);
  const y = d3
    .scaleLinear()
    .domain([-0.5, loads.rows - 0.5])
    .range([0, frame.height]);
  frame
    .addBottomAxis(labels[0])
    .ticks.call(wholeTicks(d3.axisBottom(x), loads.columns > 16 ? 4 : 8));
  frame.addLeftAxis(labels[1]).call(wholeTicks(d3.axisLeft(y), 8));

  let [column, row] = [0, 0];
  const read = (/** @type {number} */ across, /** @type {number} */ down) => {
    [column, row] = [clamped(across, 0, loads.columns - 1), clamped(down, 0, loads.rows - 1)];
    const [left, top, right, bottom] = [
      x(column - 0.5),
      y(row - 0.5),
      x(column + 0.5),
      y(row + 0.5),
    ].map(Number);
    frame.clear(frame.overlay).strokeRect(left, top, right - left, bottom - top);
    const corner = frame.surface.node().getBoundingClientRect();
    showTip(
      `${nameOf(column, row)}\n${loads.text(column, row)}`,
      corner.left + right,
      corner.top + bottom,
    );
  };
  frame.onPointer("mousemove", (left, top) =>
    read(Math.round(x.invert(left)), Math.round(y.invert(top))),
  );
  frame.onPointer("mouseleave", () => {
    hideTip();
    frame.clear(frame.overlay);
  });
  const step = (/** @type {number} */ across, /** @type {number} */ down) => () =>
    read(column + across, row + down);
  addKeys(frame.box, {
    ArrowLeft: step(-1, 0),
    ArrowRight: step(1, 0),
    ArrowUp: step(0, -1),
    ArrowDown: step(0, 1),
  });
}
