import { clamped, countText, counted, percentText, timeText, timeUnit } from "../format.js";
import { addKeys, hideTip, showTip } from "../widgets.js";
import { Frame, wholeTicks } from "./frame.js";
import {
  drawCriticalPath,
  drawMessages,
  markColumn,
  markReplay,
  namePhases,
  paintStates,
} from "./space_time.js";
import { addTaskViews, markSteals, taskText } from "./tasks.js";

/** @typedef {import("./scene.js").Scene} Scene */
/** @typedef {import("./space_time.js").Stage} Stage */

const DEEPEST_ZOOM = 1e6;
const COUNT_HEIGHT = 56;
const PHASE_STRIP = 16;

/** Zooms by a factor about the middle, and then pans by a share of the view. @param {Scene} scene @param {number} factor */
export function moveView(scene, factor, shift = 0) {
  const [from, to] = scene.view;
  const width = clamped((to - from) / factor, scene.span / DEEPEST_ZOOM, scene.span);
  const start = clamped((from + to - width) / 2 + shift * width, 0, scene.span - width);
  scene.set({ view: [start, start + width] });
}

/** @param {Stage} stage */
function addNodeAxes({ shown, frame, y, pitch, countTop }) {
  const { nodes, colours } = shown.trace;
  const lanes = d3
    .scaleLinear()
    .domain([-0.5, nodes - 0.5])
    .range([0, nodes * pitch]);
  const axis = wholeTicks(d3.axisLeft(lanes), pitch >= 13 ? nodes : 8)
    .tickSize(0)
    .tickPadding(12);
  frame
    .addLeftAxis("Node", (nodes * pitch) / 2)
    .call(axis)
    .select(".domain")
    .remove();
  frame.svg
    .append("g")
    .selectAll("rect")
    .data(colours)
    .join("rect")
    .attr("fill", (colour) => colour)
    .attr("x", -9)
    .attr("width", 6)
    .attr("y", (_, node) => y(node) - pitch / 2)
    .attr("height", pitch);
  const count = d3.scaleLinear().domain([0, nodes]).range([frame.height, countTop]);
  frame.addLeftAxis("Count", countTop + COUNT_HEIGHT / 2).call(
    d3
      .axisLeft(count)
      .tickValues([0, nodes / 2, nodes].filter(Number.isInteger))
      .tickFormat(d3.format("d")),
  );
}

/** @param {Stage} stage @param {number} time the run's own */
function countsText({ shown }, time) {
  const pieces = d3.range(shown.trace.nodes).map((node) => shown.trace.pieceAt(node, time));
  const total = (/** @type {"busy" | "overhead" | "idle"} */ state) =>
    countText(d3.sum(pieces, (piece) => piece?.[state]));
  return `${total("busy")} busy, ${total("overhead")} in overhead, ${total("idle")} idle`;
}

/** What lies under the pointer. @param {Stage} stage @param {number} left @param {number} top */
function inspect(stage, left, top) {
  const { scene, trace, period, length } = stage.shown;
  const time = scene.view[0] + ((scene.view[1] - scene.view[0]) * left) / stage.frame.width;
  const node = Math.max(0, Math.floor(top / stage.pitch));
  if (time > length) return { text: `Finished after ${timeText(length)}`, column: -1 };
  const piece = node < trace.nodes ? trace.pieceAt(node, period.start + time) : null;
  if (!piece)
    return { text: `At ${timeText(time)}: ${countsText(stage, period.start + time)}`, column: -1 };
  const states = /** @type {const} */ (["busy", "overhead", "idle"]).filter(
    (state) => piece[state] > 0.002,
  );
  const doing = states.map((state) =>
    states.length > 1 ? `${percentText(piece[state])} ${state}` : state,
  );
  const column = piece.idle < 1 ? piece.column : -1;
  const ran = stage.shown.tasks.find(
    (each) =>
      each.node === node && each.start <= period.start + time && period.start + time < each.end,
  );
  const task = (column < 0 ? "" : `\ncolumn ${column + 1}`) + (ran ? `\n${taskText(ran)}` : "");
  return {
    text: `Node ${node} at ${timeText(time)}\n${doing.join(", ")} for ${timeText(piece.end - piece.start)}${task}`,
    column,
  };
}

/** @param {Stage} stage */
function addTimeEvents(stage) {
  const { shown, frame } = stage;
  const { scene } = shown;
  const whole = d3.scaleLinear().domain([0, scene.span]).range([0, frame.width]);
  let following = false;
  const zoom = frame.addZoom(DEEPEST_ZOOM, (transform) => {
    if (!following) scene.set({ view: transform.rescaleX(whole).domain() });
  });
  scene.watch(["view"], () => {
    const factor = scene.span / (scene.view[1] - scene.view[0]);
    const wanted = d3.zoomIdentity.scale(factor).translate(-Number(whole(scene.view[0])), 0);
    const own = d3.zoomTransform(frame.surface.node());
    if (Math.abs(own.k / wanted.k - 1) < 1e-6 && Math.abs(own.x - wanted.x) < 0.01) return;
    following = true;
    frame.surface.call(zoom.transform, wanted);
    following = false;
  });

  frame.onPointer("mousemove", (left, top) => {
    const { text, column } = inspect(stage, left, top);
    showTip(text, d3.event.clientX, d3.event.clientY);
    shown.point(column);
  });
  frame.onPointer("click", (left, top) => shown.togglePin(inspect(stage, left, top).column));
  frame.onPointer("mouseleave", () => {
    hideTip();
    shown.point(-1);
  });
  const move =
    (/** @type {number} */ factor, shift = 0) =>
    () =>
      moveView(scene, factor, shift);
  addKeys(frame.box, {
    "+": move(2),
    "=": move(2),
    "-": move(0.5),
    0: move(0),
    ArrowLeft: move(1, -0.2),
    ArrowRight: move(1, 0.2),
    Escape: () => shown.point(-1, true),
  });
}

/** The space-time diagram and the count of nodes in each state. @param {Box} figure @param {import("./scene.js").Shown} shown */
export function addTimeLine(figure, shown) {
  const { scene, trace, period } = shown;
  const lanesHeight = clamped(14 * trace.nodes, 160, trace.nodes > 32 ? 256 : 224);
  const pitch = lanesHeight / trace.nodes;
  const frame = new Frame(
    figure,
    "Space-time diagram. Plus and minus zoom, the arrow keys pan, and zero shows all.",
    {
      height: lanesHeight + PHASE_STRIP + COUNT_HEIGHT,
      left: trace.nodes > 100 ? 60 : 48,
      bottom: 36,
    },
  );
  /** @type {Stage} */
  const stage = {
    shown,
    frame,
    pitch,
    x: (time) =>
      ((time - period.start - scene.view[0]) / (scene.view[1] - scene.view[0])) * frame.width,
    y: (node) => (node + 0.5) * pitch,
    countTop: lanesHeight + PHASE_STRIP,
  };
  addNodeAxes(stage);
  const axis = frame.addBottomAxis("");
  axis.ticks.attr("class", "time-axis");
  const tally = frame.svg
    .append("text")
    .attr("class", "tally")
    .attr("text-anchor", "end")
    .attr("x", frame.width)
    .attr("y", frame.height + 32);
  axis.label.attr("x", 0).attr("text-anchor", "start");

  scene.watch(["view", "lines", "showsPath"], () => {
    paintStates(stage);
    if (period.phase < 0) namePhases(stage);
    const { messages, lines } = drawMessages(stage);
    if (scene.showsPath) drawCriticalPath(stage);
    markSteals(stage);
    tally.text(
      `${counted(messages, "message")} in view${lines < messages ? `, ${countText(lines)} drawn` : ""}`,
    );
    const unit = timeUnit(scene.view[1]);
    const scale = d3
      .scaleLinear()
      .domain(scene.view.map((time) => time * unit.factor))
      .range([0, frame.width]);
    axis.ticks.call(
      d3
        .axisBottom(scale)
        .ticks(frame.width / 90)
        .tickSizeOuter(0),
    );
    axis.label.text(`Time${period.phase < 0 ? "" : " into the phase"} (${unit.name})`);
  });
  scene.watch(["view", "lines", "time", "column"], () => {
    frame.clear(frame.overlay);
    if (scene.time > 0) markReplay(stage);
    const column = shown.pointedColumn();
    if (column >= 0) markColumn(stage, column);
  });
  addTimeEvents(stage);
  if (shown.tasks.length > 0) addTaskViews(figure, stage);
}
