import {
  bowedLine,
  drawDiscs,
  drawPaths,
  newPicture,
} from "../../../explain/page/js/pictures/vertices.js";

const LEVEL_WIDTH = 125;
const TASK_HEIGHT = 105;
const TASK_RADIUS = 17;

/** Each task's level is one more than that of any which it needs. @param {TaskGraphData["tasks"]} tasks */
function taskLevels(tasks) {
  /** @type {number[]} */
  const levels = [];
  for (const { needs } of tasks) levels.push(1 + Math.max(-1, ...needs.map((k) => levels[k])));
  return levels;
}

/** An edge that skips a level goes round the tasks there. @param {number[]} from @param {number[]} to */
function taskEdge(from, to) {
  if (to[0] - from[0] <= LEVEL_WIDTH) return `M${from}L${to}`;
  if (from[1] === to[1]) return bowedLine(from, to, 2 * TASK_RADIUS).path;
  return `M${from}Q${to[0] - LEVEL_WIDTH},${from[1] + (from[1] - to[1]) / 4} ${to}`;
}

/** A small task graph, from left to right. @param {TaskGraphData["tasks"]} tasks @returns {SVGSVGElement} */
export function taskGraphPicture(tasks) {
  const levels = taskLevels(tasks);
  const fellows = levels.map((level) => d3.range(tasks.length).filter((k) => levels[k] === level));
  const height = TASK_HEIGHT * Math.max(...fellows.map(({ length }) => length));
  const places = levels.map((level, task) => [
    (level + 0.5) * LEVEL_WIDTH,
    height / 2 + TASK_HEIGHT * (fellows[task].indexOf(task) - (fellows[task].length - 1) / 2),
  ]);
  const paths = { edge: "", active: "" };
  tasks.forEach(({ needs, critical }, task) => {
    const last = Math.max(...needs.filter((k) => tasks[k].critical));
    for (const k of needs)
      paths[critical && k === last ? "active" : "edge"] += taskEdge(places[k], places[task]);
  });

  const svg = newPicture("task-graph", LEVEL_WIDTH * (1 + Math.max(...levels)), height);
  drawPaths(svg.append("g"), paths);
  drawDiscs(
    svg.append("g"),
    TASK_RADIUS,
    tasks.map(({ name, node }, k) => ({
      at: places[k],
      text: name,
      node: node ?? undefined,
      kind: "",
    })),
  );
  svg
    .append("g")
    .selectAll("text")
    .data(tasks)
    .join("text")
    .attr("class", "badge")
    .attr("font-size", 13)
    .attr("x", (_, k) => places[k][0])
    .attr("y", (_, k) => places[k][1] + (places[k][1] < height / 2 ? -1.7 : 1.7) * TASK_RADIUS)
    .text(({ note }) => note);
  return svg.node();
}
