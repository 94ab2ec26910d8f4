import { counted } from "../../../../report/page/js/format.js";
import { groupsOf, numbered, valueText } from "../words.js";
import { columnKey } from "./desk.js";
import { columnStory } from "./follow.js";
import { solveDesk, tellSubstitution } from "./substitution.js";

const FOR_OTHERS = "sums to pass on";

/**
 * The forward solvers differ in where a row's sum goes, and when.
 * @typedef {{title: string, idea: string, code: CodeLine[], rows: (message: RunMessage) => number[], why: string}} ForwardProgram
 * @type {Record<string, ForwardProgram>}
 */
const FORWARD_PROGRAMS = {
  fifs: {
    title: "Fan-in forward solve (FIFS)",
    idea: "Row by row, each node sends the row's owner its part of that sum.",
    code: [
      ["for each j that I own or have a nonzero in row j of:"],
      [" sum = the sum of L(j,k) · y(k), over my columns k < j", "update"],
      [" if another node owns j: send it the sum", "send"],
      [" else:"],
      ["  for each other node with a nonzero in row j:"],
      ["   receive a sum for row j, and add it to mine", "receive"],
      ["  y(j) = (b(j) − sum) / L(j,j)", "solve"],
    ],
    rows: ({ tag }) => [tag],
    why: "the row's owner",
  },
  ebfs: {
    title: "Elimination-tree forward solve (EBFS)",
    idea: "The sums climb the tree, from each column to its parent, and grow on the way.",
    code: [
      ["until all my columns are solved:"],
      [" while each unsolved column of mine lacks a child's sums:"],
      ["  receive sums, and add them to mine", "receive"],
      [" take a column j whose children are done"],
      [" y(j) = (b(j) − sum(j)) / L(j,j)", "solve"],
      [" add L(i,j) · y(j) to sum(i), for the rows i of column j", "update"],
      [" send the parent's owner the sums that I don't keep for an ancestor", "send"],
    ],
    rows: ({ integers }) => integers,
    why: "which owns the column's parent",
  },
  general: {
    title: "General forward solve",
    idea: "Column by column, a node adds to the sums, and sends each off after its last term.",
    code: [
      ["for each of my columns j, from the first:"],
      [" while sum(j) lacks terms: receive a sum, and add it to mine", "receive"],
      [" y(j) = (b(j) − sum(j)) / L(j,j)", "solve"],
      [" for each row i of column j:"],
      ["  add L(i,j) · y(j) to sum(i)", "update"],
      ["  if that was my last term for another node's row: send the sum", "send"],
    ],
    rows: ({ integers }) => groupsOf(integers, 2).map(([row]) => row),
    why: "the row's owner",
  },
  separator: {
    title: "Separator forward solve",
    idea: "The sums are handed along the separators, a few rows to a message.",
    code: [
      ["for each of my columns j, from the first:"],
      [" while sum(j) lacks terms: receive sums, and add them to mine", "receive"],
      [" y(j) = (b(j) − sum(j)) / L(j,j)", "solve"],
      [" for each row i of column j:"],
      ["  add L(i,j) · y(j) to sum(i)", "update"],
      ["  until a row of mine comes: send the sums on, in segments", "send"],
    ],
    rows: ({ integers }) => groupsOf(integers, 2).map(([row]) => row),
    why: "which owns the message's first row",
  },
};

/** @param {ExplainedRun} run */
export function forwardStory(run) {
  const program = FORWARD_PROGRAMS[run.programs.forward];
  const desk = solveDesk(run, "forward", "b");
  /** Where a node's card has its sum for a row. @param {number} node @param {number} row @returns {[number, string, string]} */
  const placeOf = (node, row) =>
    run.owner[row] === node ? [node, columnKey(row), "sum"] : [node, FOR_OTHERS, `${row + 1}`];
  /** @type {Narrator["cargo"]} */
  const cargo = (message) =>
    `${message.reals.length > 1 ? "sums" : "a sum"} for ${numbered("row", program.rows(message))}`;

  /** @type {Narrator["tell"]} */
  const tell = (step, message) => {
    const { node, label: j, integers, reals } = step;
    switch (step.kind) {
      case "sum":
        desk.set(...placeOf(node, j), reals[0]);
        return [
          "update",
          integers[0] === 0
            ? `has no nonzero left of the diagonal in row ${j + 1}, so its part of that row's sum is 0`
            : `multiplies its ${counted(integers[0], "nonzero")} in row ${j + 1} by the y that it has solved for. Its part of the row's sum is ${valueText(reals[0])}`,
        ];
      case "update":
        integers.forEach((row, k) => desk.set(...placeOf(node, row), reals[k]));
        return [
          "update",
          `multiplies y(${j + 1}) by column ${j + 1}, and adds that to its ${integers.length > 1 ? "sums" : "sum"} for ${numbered("row", integers)}`,
        ];
      case "send":
        for (const row of program.rows(message)) desk.unset(...placeOf(node, row));
        return ["send", `sends ${cargo(message)} to node ${message.to}, ${program.why}`];
      case "wait":
        return [
          "receive",
          j < 0
            ? "each of its unsolved columns has a child that is not done"
            : `the sum for row ${j + 1} still lacks terms from other nodes`,
        ];
      case "receive":
        program.rows(message).forEach((row, k) => {
          desk.set(
            ...placeOf(node, row),
            (desk.value(...placeOf(node, row)) ?? 0) + message.reals[k],
          );
        });
        return [
          "receive",
          `receives ${cargo(message)} from node ${message.from}, and adds ${message.reals.length > 1 ? "them" : "it"} to its own`,
        ];
      default:
        return tellSubstitution(desk, step, "y", "b");
    }
  };
  const opening = `The forward solve finds y from L·y = b, from the leaves up. Before y(j) it needs the sum of L(j,k) · y(k) over row j, which is spread over the nodes. ${program.idea}`;
  const narrator = {
    title: `${program.title}, on every node`,
    code: program.code,
    opening,
    cargo,
    tell,
  };
  return columnStory(run, "forward", desk, narrator, "Every node now has y for its own columns.");
}
