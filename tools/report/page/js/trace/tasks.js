import { clamped, counted, countText, percentText, timeText } from "../format.js";
import { addSwatches, hideTip, showTip } from "../widgets.js";
import { Frame, wholeTicks } from "./frame.js";
import { COLOURS, pixelOf, TASK_KINDS } from "./palette.js";

/** @typedef {import("./space_time.js").Stage} Stage */
/** @typedef {import("./trace.js").Task} Task */

const CHAIN_HEIGHT = 12;
const READY_TOP = CHAIN_HEIGHT + 10;
const READY_HEIGHT = 56;

/** @param {Task} task */
const wasStolen = ({ owner, node }) => owner !== node;

/** @param {Task} task */
export function taskText(task) {
  const waited = task.start - task.ready;
  return [
    `task ${task.number}, ${TASK_KINDS[task.kind].name}: ${timeText(task.end - task.start)} on node ${task.node}`,
    ...(waited > 0 ? [`ready for ${timeText(waited)} before it started`] : []),
    ...(wasStolen(task) ? [`stolen from node ${task.owner}`] : []),
    ...(task.onChain ? ["on the longest chain"] : []),
  ].join("\n");
}

/** For each node, the ink of the task that fills most of each column of pixels, or zero. @param {Stage} stage */
export function taskInks({ shown, frame, x }) {
  const inks = TASK_KINDS.map(({ colour }) => pixelOf(colour));
  const seam = pixelOf("#ffffff"); // between two wide tasks
  /** @type {Map<number, Uint32Array>} */
  const lanes = new Map();
  const filled = new Float32Array(shown.tasks.length > 0 ? shown.trace.nodes * frame.width : 0);
  for (const { kind, start, end, node } of shown.tasks) {
    const lane = lanes.get(node) ?? new Uint32Array(frame.width);
    lanes.set(node, lane);
    const [left, right] = [Math.max(0, x(start)), Math.min(frame.width, x(end))];
    for (let pixel = Math.floor(left); pixel < right; ++pixel) {
      const part = Math.min(right, pixel + 1) - Math.max(left, pixel);
      if (part <= filled[node * frame.width + pixel]) continue;
      filled[node * frame.width + pixel] = part;
      lane[pixel] = inks[kind];
    }
    if (right - left <= 8 || left === 0) continue;
    lane[Math.round(left)] = seam;
    filled[node * frame.width + Math.round(left)] = 1;
  }
  return lanes;
}

/** A wedge points at the start of each task that ran away from its owner. @param {Stage} stage */
export function markSteals({ shown, frame, x, y, pitch }) {
  const context = frame.base;
  const steals = shown.tasks.filter(
    (task) => wasStolen(task) && x(task.start) >= 0 && x(task.start) <= frame.width,
  );
  const size = clamped(Math.min(0.3 * pitch + 1, (2 * frame.width) / steals.length), 1.5, 3.5);
  context.beginPath();
  for (const { start, node } of steals) {
    const [left, top] = [x(start), y(node) - 0.5 * pitch];
    context.moveTo(left - size, top);
    context.lineTo(left + size, top);
    context.lineTo(left, top + 1.7 * size);
    context.closePath();
  }
  context.fillStyle = COLOURS.path;
  context.fill();
}

/** How many tasks are ready and have not started, as a function of time. @param {Task[]} tasks */
function readyCounter(tasks) {
  const readied = Float64Array.from(tasks, ({ ready }) => ready).sort();
  const started = Float64Array.from(tasks, ({ start }) => start).sort();
  return (/** @type {number} */ time) =>
    d3.bisectRight(readied, time) - d3.bisectRight(started, time);
}

/** @param {Box} figure @param {import("./scene.js").Shown} shown @param {Task[]} chain */
function addTaskLegend(figure, { tasks, length }, chain) {
  const steals = tasks.filter(wasStolen).length;
  const seconds = d3.sum(chain, ({ start, end }) => end - start);
  const legend = addSwatches(figure, [
    ...TASK_KINDS.map(({ name, colour }, k) => ({
      text: `${countText(tasks.filter(({ kind }) => kind === k).length)} ${name}`,
      colour,
    })),
    ...(steals > 0
      ? [{ text: `${countText(steals)} stolen`, colour: COLOURS.path, kind: "wedge" }]
      : []),
  ]);
  legend
    .insert("li", "li")
    .append("strong")
    .text(`${counted(tasks.length, "task")}:`);
  figure
    .append("p")
    .attr("class", "caption")
    .text(
      `The longest chain through the graph has ${counted(chain.length, "task")}, which run for ` +
        `${timeText(seconds)}, or ${percentText(seconds / length)} of the time. ` +
        "A task is ready from the end of its last predecessor until it starts.",
    );
}

/** Below the time line and on its scale: the longest chain, and the ready tasks. @param {Box} parent @param {Stage} stage */
export function addTaskViews(parent, { shown, frame: above, x }) {
  const { scene, period, tasks } = shown;
  const chain = tasks.filter(({ onChain }) => onChain);
  const readyAt = readyCounter(tasks);
  const timeAt = (/** @type {number} */ left) =>
    period.start + scene.view[0] + ((scene.view[1] - scene.view[0]) * left) / above.width;
  const box = parent.append("div").attr("class", "tasks");
  const frame = new Frame(box, "The longest chain of tasks, and the ready tasks over time", {
    height: READY_TOP + READY_HEIGHT,
    left: above.left,
    bottom: 8,
  });
  frame.svg
    .append("text")
    .text("Chain")
    .attr("text-anchor", "end")
    .attr("x", -6)
    .attr("y", CHAIN_HEIGHT - 2);
  const axis = frame.addLeftAxis("Ready", READY_TOP + READY_HEIGHT / 2);

  scene.watch(["view"], () => {
    const context = frame.clear(frame.base);
    context.fillStyle = COLOURS.idle;
    context.fillRect(0, 0, x(period.end), CHAIN_HEIGHT);
    for (const { kind, start, end } of chain) {
      context.fillStyle = TASK_KINDS[kind].colour;
      context.fillRect(x(start), 0, Math.max(0.5, x(end) - x(start)), CHAIN_HEIGHT);
    }
    const counts = d3.range(frame.width).map((left) => readyAt(timeAt(left + 0.5)));
    const y = d3
      .scaleLinear()
      .domain([0, Math.max(1, ...counts)])
      .range([frame.height, READY_TOP]);
    axis.call(wholeTicks(d3.axisLeft(y), 2));
    context.fillStyle = COLOURS.ready;
    counts.forEach((count, left) => context.fillRect(left, Number(y(count)), 1, frame.height));
  });

  frame.onPointer("mousemove", (left, top) => {
    const time = timeAt(left);
    const task = top < READY_TOP && chain.find(({ start, end }) => start <= time && time < end);
    showTip(
      task
        ? taskText(task)
        : `At ${timeText(time - period.start)}: ${counted(readyAt(time), "task")} ready`,
      d3.event.clientX,
      d3.event.clientY,
    );
  });
  frame.onPointer("mouseleave", hideTip);
  addTaskLegend(box, shown, chain);
}
