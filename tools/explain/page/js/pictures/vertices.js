import { ownerColours } from "../../../../report/page/js/trace/palette.js";

const DISTINCT_COLOURS = 16;

/** @param {number} node */
export function nodeColour(node) {
  return ownerColours(DISTINCT_COLOURS)[node % DISTINCT_COLOURS];
}

/** Its text is meant to be 16 units high. @param {string} name @param {number} width @param {number} height */
export function newPicture(name, width, height) {
  return /** @type {Box} */ (d3.create("svg"))
    .attr("class", `picture ${name}`)
    .attr("viewBox", `0 0 ${width} ${height}`)
    .attr("role", "img")
    .attr("aria-label", `The ${name}`);
}

/** @param {ExplainedRun} run @param {PictureView} view @returns {number[] | undefined} */
export function ownersIn(run, view) {
  if (view.owners !== true) return view.owners || undefined;
  return view.input ? columnsOfInput(run).map((j) => run.owner[j]) : run.owner;
}

/** The column that each vertex of the input became. @param {ExplainedRun} run */
export function columnsOfInput(run) {
  return run.order.map((_, vertex) => run.order.indexOf(vertex));
}

/** @param {ExplainedRun} run */
export function inputGraph(run) {
  return columnsOfInput(run).map((j) => run.graph[j].map((k) => run.order[k]));
}

/**
 * Draws numbered discs.
 * @param {Box} layer
 * @param {number} radius
 * @param {{at: number[], text: string, node?: number, solid?: boolean, square?: boolean, kind: string}[]} discs
 */
export function drawDiscs(layer, radius, discs) {
  const groups = layer
    .attr("stroke-width", Math.min(2, radius / 7))
    .selectAll("g")
    .data(discs)
    .join((enter) => {
      const group = enter.append("g");
      const shape = group.append("rect").attr("x", -radius).attr("y", -radius);
      shape.attr("width", 2 * radius).attr("height", 2 * radius);
      group
        .append("text")
        .attr("font-size", ({ text }) => Math.min(18, (2.55 * radius) / Math.max(2, text.length)));
      return group;
    })
    .attr("class", ({ kind }) => `vertex ${kind}`)
    .attr("transform", ({ at }) => `translate(${at})`);
  groups.each(function ({ text, node, solid, square }) {
    const colour = node === undefined ? "#1b1f24" : nodeColour(node);
    const tint = node === undefined ? "#fff" : d3.interpolateRgb(colour, "#fff")(0.82);
    const group = d3.select(this);
    const shape = group.select("rect").attr("rx", square ? 1 : radius);
    shape.style("stroke", colour).style("fill", solid ? colour : tint);
    const ink = solid && d3.lab(colour).l < 56 ? "#fff" : "#000";
    group.select("text").text(text).style("fill", ink);
  });
}

/** One path for each class, the last on top. @param {Box} layer @param {Record<string, string>} paths */
export function drawPaths(layer, paths) {
  layer
    .selectAll("path")
    .data(Object.entries(paths))
    .join("path")
    .attr("class", ([kind]) => kind)
    .attr("d", ([, path]) => path);
}

/** A line that bows to one side by `bow` at its middle. @param {number[]} from @param {number[]} to @param {number} bow */
export function bowedLine([x0, y0], [x1, y1], bow) {
  const share = (2 * bow) / Math.hypot(x1 - x0, y1 - y0);
  const control = [(x0 + x1) / 2 + share * (y1 - y0), (y0 + y1) / 2 - share * (x1 - x0)];
  return { control, path: `M${x0},${y0}Q${control} ${x1},${y1}` };
}

/** Moves and stretches points to fill a box. @param {number[][]} points @param {number[]} size @param {number} margin */
export function stretchedTo(points, size, margin, mostDistortion = Infinity) {
  const ranges = [0, 1].map((axis) => /** @type {number[]} */ (d3.extent(points, (p) => p[axis])));
  const scales = ranges.map(
    ([low, high], axis) => Math.max(1, size[axis] - 2 * margin) / Math.max(high - low, 1e-3),
  );
  const most = mostDistortion * Math.min(...scales);
  return points.map((point) =>
    ranges.map(
      ([low, high], axis) =>
        size[axis] / 2 + (point[axis] - (low + high) / 2) * Math.min(scales[axis], most),
    ),
  );
}
