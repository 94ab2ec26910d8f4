// The pictures that scale with the page, and so are drawn once.
import { cubePicture } from "../../../explain/page/js/pictures/cube.js";
import { graphPicture } from "../../../explain/page/js/pictures/graph.js";
import { matrixPicture } from "../../../explain/page/js/pictures/matrix.js";
import { treePicture } from "../../../explain/page/js/pictures/tree.js";
import { nodeColour } from "../../../explain/page/js/pictures/vertices.js";
import { addSwatches } from "../../../report/page/js/widgets.js";
import { taskGraphPicture } from "./task_graph.js";

const MOST_COLUMNS_DRAWN_SMALL = 16;
const PART_PICTURES = {
  graph: graphPicture,
  matrix: matrixPicture,
  tree: treePicture,
  cube: cubePicture,
};

/** @param {SmallRunData["parts"][number]} part @param {SmallRunData["view"]} view */
function partCaption(part, { eliminated, left }) {
  if (part === "tree") return "The elimination tree";
  if (part === "cube") return "The nodes and their links";
  if (part === "matrix" && eliminated === 0) return "Dots are entries of A";
  if (part === "matrix") return "Dots: entries of A. Crosses: fill. Pale: part of Lᵀ.";
  if (left) return "Discs are one side, squares the other, and the cut is orange";
  return eliminated ? "The graph: orange is fill, and pale is eliminated" : "The graph of A";
}

/** Unless a step is asked for, the matrix has all its fill and the graph none. @param {string} part @param {SmallRunData["view"]} view @param {ExplainedRun} run @returns {PictureView} */
function partView(part, { eliminated, owners, left }, run) {
  if (left) {
    const sides = run.order.map((_, vertex) => (left.includes(vertex + 1) ? 0 : 1));
    return { input: true, sides, owners: sides };
  }
  if (eliminated) return { owners, eliminated, current: eliminated - 1 };
  return { owners, eliminated: eliminated ?? (part === "matrix" ? run.order.length : 0) };
}

/** @param {Box} row @param {SVGSVGElement} element @param {string} caption */
function addPart(row, element, caption) {
  const box = row.append("div").style("--width", `${element.viewBox.baseVal.width}px`);
  box.append(() => element);
  box.append("p").attr("class", "caption").text(caption);
  // The report's style sets one size for all letters, which would beat the attribute.
  for (const text of element.querySelectorAll("text"))
    text.style.fontSize = `${text.getAttribute("font-size")}px`;
}

/** @param {Box} figure @param {number} nodes */
function addNodeLegend(figure, nodes) {
  addSwatches(
    figure,
    d3.range(nodes).map((node) => ({ text: `node ${node}`, colour: nodeColour(node) })),
  );
}

/** @param {Box} figure @param {SmallRunData} picture @param {ExplainedRun} run */
function drawSmallRun(figure, { parts, view }, run) {
  if (view.owners) addNodeLegend(figure, run.nodes);
  const row = figure.append("div").attr("class", "parts");
  const side = run.order.length > MOST_COLUMNS_DRAWN_SMALL ? 450 : 370;
  for (const part of parts) {
    const { element, show } = PART_PICTURES[part](run, ...(view.left ? [560, 220] : [side, side]));
    show(partView(part, view, run));
    addPart(row, element, partCaption(part, view));
  }
}

/** @param {Box} figure @param {TaskGraphData} picture */
function drawTaskGraph(figure, { tasks }) {
  const nodes = d3.max(tasks, ({ node }) => (node ?? -1) + 1);
  if (nodes) addNodeLegend(figure, nodes);
  addPart(
    figure.append("div").attr("class", "parts"),
    taskGraphPicture(tasks),
    "A task needs those that are joined to it from the left. The longest chain is thick.",
  );
}

/** @param {LessonData} lesson */
function drawAll({ pictures, runs }) {
  for (const element of document.querySelectorAll(".exhibit")) {
    const figure = d3.select(element);
    const picture = pictures[Number(figure.attr("data-picture"))];
    if (picture.kind !== "drawing" && picture.kind !== "task graph") continue;
    figure.append("figcaption").append("strong").text(picture.title);
    if (picture.kind === "drawing") drawSmallRun(figure, picture, runs[picture.run]);
    else drawTaskGraph(figure, picture);
  }
}

drawAll(JSON.parse(d3.select("#data").text()));
