// The parts that come before any arithmetic: the elimination, its tree, and the mapping.
import { counted } from "../../../../report/page/js/format.js";
import { cubePicture } from "../pictures/cube.js";
import { graphPicture } from "../pictures/graph.js";
import { matrixPicture } from "../pictures/matrix.js";
import { treePicture } from "../pictures/tree.js";
import { listed, numbered } from "../words.js";

const MATRIX_CAPTION = "The matrix. A dot is a nonzero of A, and a cross is fill.";

/** @param {ExplainedRun} run @param {number} j @returns {StoryFrame} */
function eliminationFrame(run, j) {
  const [rows, made] = [run.pattern[j], run.fill[j]];
  const pairs = listed(made.map(([i, k]) => `${k + 1}–${i + 1}`));
  let words = "It has no neighbours left, so nothing changes.";
  if (rows.length === 1)
    words = `Its one neighbour is ${rows[0] + 1}, so there is no pair to join.`;
  if (rows.length > 1) {
    words = `Its neighbours, ${listed(rows.map((i) => i + 1))}, must all be joined to each other. `;
    words += made.length
      ? `That adds ${counted(made.length, "edge")} of fill: ${pairs}.`
      : "They already are, so there is no fill.";
  }
  return {
    sentence: `Eliminate vertex ${j + 1}. ${words}`,
    line: made.length ? "join" : "remove",
    milestone: made.length > 0,
    view: { eliminated: j + 1, current: j },
  };
}

/** @param {ExplainedRun} run @returns {Story} */
export function eliminationStory(run) {
  const n = run.order.length;
  const [edges, fill] = [run.graph.flat().length / 2, run.fill.flat().length];
  return {
    layout: "plain",
    pictures: [
      [graphPicture, "The graph. Orange edges are fill: dashed, or thick if they are new."],
      [matrixPicture, MATRIX_CAPTION],
    ],
    code: {
      title: "Elimination on the graph",
      lines: [
        ["number the vertices", "order"],
        ["for j = 1 to n:"],
        [" the neighbours of j are the rows of column j of L"],
        [" join each two of them that are not yet joined", "join"],
        [" take j out of the graph", "remove"],
      ],
    },
    frames: [
      {
        sentence: `To solve Ax = b, we factor A as L·Lᵀ, where L is lower triangular. This A has ${counted(n, "column")}. Its graph has a vertex for each, and joins i and j if A(i,j) is not zero: ${counted(edges, "edge")} in all.`,
        view: { input: true },
      },
      {
        sentence: `The ordering says which vertex is eliminated first, which second, and so on. From here on, vertices, rows and columns have those numbers. This run uses ${run.choices.ordering}. ${run.orderingSummary}.`,
        line: "order",
        view: {},
      },
      ...d3.range(n).map((j) => eliminationFrame(run, j)),
      {
        sentence: `Fill is what is zero in A but not in L. Of L's nonzeros, ${n} lie on the diagonal, ${edges} below it come from A, and the fill adds ${fill}. That makes ${n + edges + fill}.`,
        view: { eliminated: n },
      },
    ],
  };
}

/** @param {ExplainedRun} run @returns {Story} */
export function treeStory(run) {
  const n = run.order.length;
  const heights = run.parent.map(() => 1);
  run.parent.forEach((parent, j) => {
    if (parent >= 0) heights[parent] = Math.max(heights[parent], heights[j] + 1);
  });
  const leaves = d3.range(n).filter((j) => heights[j] === 1);
  return {
    layout: "tree",
    pictures: [
      [matrixPicture, MATRIX_CAPTION],
      [treePicture, "The elimination tree. A parent has a higher number than its children."],
    ],
    code: {
      title: "The elimination tree",
      lines: [
        ["for j = 1 to n:"],
        [" if column j of L has a nonzero below the diagonal:"],
        ["  its parent is the row of the first one", "parent"],
        [" else j is a root", "root"],
      ],
    },
    frames: [
      {
        sentence:
          "A column of L cannot be finished before the columns that have a nonzero in its row. The elimination tree sums this up: a column needs only columns that lie below it in the tree.",
        view: { eliminated: n, linked: 0 },
      },
      ...run.parent.map((parent, j) => ({
        sentence:
          parent < 0
            ? `Column ${j + 1} has no nonzero below the diagonal. No column needs it, and it is a root.`
            : `Below the diagonal, column ${j + 1} has ${numbered("row", run.pattern[j])}. So its parent is ${parent + 1}, the first column that needs it.`,
        line: parent < 0 ? "root" : "parent",
        view: { eliminated: n, linked: j + 1, current: j },
      })),
      {
        sentence: `The leaves are solid: ${numbered("column", leaves)}. A leaf can be finished at once, and separate branches side by side. The longest path has ${counted(Math.max(...heights), "column")}, which must be finished in turn however many nodes there are.`,
        view: { eliminated: n, solid: leaves },
      },
    ],
  };
}

/** @param {ExplainedRun} run @returns {Story} */
export function mappingStory(run) {
  const n = run.order.length;
  const view = { eliminated: n, owners: true };
  const crossing = d3
    .range(n)
    .filter((j) => run.pattern[j].some((i) => run.owner[i] !== run.owner[j]));
  /** @param {number} node @returns {StoryFrame} */
  const nodeFrame = (node) => {
    const own = d3.range(n).filter((j) => run.owner[j] === node);
    const rows = own.flatMap((j) => run.pattern[j]);
    const others = d3
      .range(run.nodes)
      .filter((to) => to !== node && rows.some((i) => run.owner[i] === to));
    const needs = others.length
      ? `${others.length > 1 ? "nodes" : "node"} ${listed(others)}`
      : "no other node";
    return {
      sentence: own.length
        ? `Node ${node} owns ${numbered("column", own)}, with ${counted(own.length + rows.length, "nonzero")} of L. Its results are needed by ${needs}.`
        : `Node ${node} owns no column.`,
      view: {
        ...view,
        actor: node,
        solid: own,
        messages: others.map((to) => ({ from: node, to, current: true })),
      },
    };
  };
  const links = run.hypercube
    ? " Two nodes are linked if their binary numbers differ in one bit."
    : "";
  return {
    layout: "mapping",
    pictures: [
      [treePicture, "The tree, in the colours of the columns' owners."],
      [matrixPicture, "The columns of L, in the same colours."],
      [cubePicture, `The machine.${links}`],
    ],
    frames: [
      {
        sentence: `The machine has ${counted(run.nodes, "node")}, each a processor with a memory of its own. The mapping gives each column an owner, which stores and finishes it. This run uses ${run.choices.mapping}. ${run.mappingSummary}.`,
        view,
      },
      ...d3.range(run.nodes).map(nodeFrame),
      {
        sentence: `A column that is needed only on its own node costs no message. Here that is ${n - crossing.length} of the ${n}. Those that another node needs are solid.`,
        view: { ...view, solid: crossing },
      },
    ],
  };
}
