import { clamped } from "../format.js";
import { strokePath, traceLine } from "./frame.js";
import { COLOURS, pixelOf } from "./palette.js";
import { taskInks } from "./tasks.js";

const MOST_LINES = 2500;
const TRANSIT = 2;

/**
 * Where the lanes and the count of nodes lie. `x` takes the run's own time.
 * @typedef {object} Stage
 * @property {import("./scene.js").Shown} shown
 * @property {import("./frame.js").Frame} frame
 * @property {(time: number) => number} x
 * @property {(node: number) => number} y the middle of a lane
 * @property {number} pitch the height of a lane
 * @property {number} countTop
 */

/**
 * Stacks the shares of the three states in each column of pixels, from the bottom. Where there are
 * few rows, a dither keeps the shares true on average.
 * @param {Uint32Array} pixels @param {number} width @param {number[]} rows the first and the last
 * @param {{busy: Float32Array, overhead: Float32Array}} shares @param {number[]} inks
 * @param {Uint32Array} [busyInks] for each column, an ink to take the first one's place, or zero
 */
function paintShares(pixels, width, [top, bottom], { busy, overhead }, inks, busyInks) {
  const rows = bottom - top + 1;
  for (let x = 0; x < busy.length; ++x) {
    const dither = rows > 8 ? 0.5 : 0.02 + 0.96 * ((0.618 * x + 0.382 * top) % 1);
    for (let row = 0; row < rows; ++row) {
      const level = (row + dither) / rows;
      pixels[(bottom - row) * width + x] =
        level < busy[x] ? busyInks?.[x] || inks[0] : inks[level < busy[x] + overhead[x] ? 1 : 2];
    }
  }
}

/** The nodes' lanes, and below them how many nodes are in each state. @param {Stage} stage */
export function paintStates(stage) {
  const { shown, frame, x, y, pitch, countTop } = stage;
  const busyInks = taskInks(stage);
  const { trace, period, scene } = shown;
  const inks = [COLOURS.busy, COLOURS.overhead, COLOURS.idle].map(pixelOf);
  const step = (scene.view[1] - scene.view[0]) / frame.width;
  const count = clamped(Math.round(x(period.end)), 0, frame.width);
  const mean = { busy: new Float32Array(count), overhead: new Float32Array(count) };
  const half = pitch < 5 ? pitch / 2 : 0.33 * pitch;
  frame.paint((pixels) => {
    for (let node = 0; node < trace.nodes; ++node) {
      const shares = trace.sharesByStep(node, period.start + scene.view[0], step, count);
      paintShares(
        pixels,
        frame.width,
        [Math.round(y(node) - half), Math.round(y(node) + half) - 1],
        shares,
        inks,
        busyInks.get(node),
      );
      for (let k = 0; k < count; ++k) {
        mean.busy[k] += shares.busy[k] / trace.nodes;
        mean.overhead[k] += shares.overhead[k] / trace.nodes;
      }
    }
    paintShares(pixels, frame.width, [countTop, frame.height - 1], mean, inks);
  });
}

/** Marks where each phase starts, above the count, and names those that have room for it. @param {Stage} stage */
export function namePhases({ shown, frame, x, countTop }) {
  const context = frame.base;
  context.font = "11px system-ui, sans-serif";
  context.fillStyle = "#1b1f24";
  let free = 0;
  for (const { name, start, end } of shown.trace.data.periods.slice(1)) {
    const left = Math.max(0, x(start));
    const right = left + 6 + 6.5 * name.length;
    if (left < free || x(end) < left + 4) continue;
    context.fillRect(x(start), countTop - 14, 1, 14);
    if (right > Math.min(x(end), frame.width)) continue;
    context.fillText(name, left + 4, countTop - 3);
    free = right;
  }
}

/** Returns how many messages are in view, and how many lines are drawn for them. @param {Stage} stage */
export function drawMessages({ shown, frame, x, y }) {
  const { lines } = shown.scene;
  const end = lines === "arrived" ? "arrived" : "received";
  const inView = shown.messages.filter((m) => x(m[end]) >= 0 && x(m.sent) <= frame.width);
  const stride = Math.ceil(inView.length / Math.min(MOST_LINES, 2 * frame.width));
  const drawn = lines === "none" ? [] : inView.filter((_, k) => k % stride === 0);
  const context = frame.base;
  context.globalAlpha = clamped(frame.width / 5 / drawn.length, 0.13, 0.75);
  for (const m of drawn) {
    strokePath(context, COLOURS.message, 0.8, () =>
      traceLine(context, x(m.sent), y(m.from), x(m[end]), y(m.to)),
    );
  }
  context.globalAlpha = 1;
  return { messages: d3.sum(inView, (m) => m.count), lines: drawn.length };
}

/** Work on the path underlines a lane, and transit from one lane to another. @param {Stage} stage */
export function drawCriticalPath({ shown, frame, x, y, pitch }) {
  const { period, scene, trace } = shown;
  const { ends, kinds, from, to } = trace.path;
  const start = period.start + scene.view[0];
  const end = Math.min(period.end, period.start + scene.view[1]);
  const context = frame.base;
  const under = pitch < 10 ? 0 : 0.4 * pitch; // so that the lane stays visible
  const traceSteps = (/** @type {boolean} */ inTransit) => () => {
    let reached = -Infinity;
    for (let k = d3.bisectRight(ends, start); k < ends.length && (ends[k - 1] ?? 0) < end; ++k) {
      const right = x(Math.min(ends[k], period.end));
      if ((kinds[k] === TRANSIT) !== inTransit || right - reached < (inTransit ? 3 : 0.5)) continue;
      traceLine(context, x(ends[k - 1] ?? 0), y(from[k]) + under, right, y(to[k]) + under);
      reached = right;
    }
  };
  const width = clamped(pitch / 7, 1.5, 3);
  strokePath(context, COLOURS.transit, 0.6 * width, traceSteps(true));
  if (under === 0) strokePath(context, "#ffffff", width + 2, traceSteps(false));
  strokePath(context, COLOURS.path, width, traceSteps(false));
}

/** Marks the work and the messages of a column, and when it is finished. @param {Stage} stage @param {number} column */
export function markColumn({ shown, frame, x, y, pitch }, column) {
  const { trace, period, scene } = shown;
  const context = frame.overlay;
  const half = Math.max(3, 0.45 * pitch);
  context.fillStyle = COLOURS.pointed;
  trace.lanes.forEach(({ ends, shares, labels }, node) => {
    for (let k = labels.indexOf(column); k >= 0; k = labels.indexOf(column, k + 1)) {
      const start = ends[k - 1] ?? 0;
      if (shares[2 * k] + shares[2 * k + 1] === 0 || start >= period.end || ends[k] <= period.start)
        continue;
      context.fillRect(x(start), y(node) - half, Math.max(2.5, x(ends[k]) - x(start)), 2 * half);
    }
  });
  strokePath(context, COLOURS.pointed, 1.5, () => {
    for (const m of shown.messages.filter((each) => each.column === column)) {
      traceLine(
        context,
        x(m.sent),
        y(m.from),
        x(scene.lines === "arrived" ? m.arrived : m.received),
        y(m.to),
      );
    }
  });
  for (const { start, finish } of shown.sweeps) {
    const [left, top] = [x(period.start + start + finish[column]), y(trace.owner[column])];
    strokePath(context, COLOURS.pointed, 2, () => context.arc(left, top, half + 4, 0, 2 * Math.PI));
  }
}

/** Veils what the replay has not yet reached. @param {Stage} stage */
export function markReplay({ shown, frame, x }) {
  const at = Math.max(-2, x(shown.period.start + shown.scene.time));
  const context = frame.overlay;
  context.fillStyle = "#ffffffb0";
  context.fillRect(at, 0, frame.width + 2, frame.height);
  strokePath(context, "#000000", 1.5, () => traceLine(context, at, 0, at, frame.height));
}
