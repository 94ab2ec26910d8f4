import { listed, numbered, valueText } from "../words.js";
import { columnKey } from "./desk.js";
import { columnStory } from "./follow.js";
import { solveDesk, tellSubstitution } from "./substitution.js";

const RECEIVED_VALUES = "x received";
/** @type {CodeLine} */
const EACH_OWN_COLUMN = ["for each of my columns j, from the last:"];
/** @type {CodeLine} */
const SOLVE_FOR_X = [" x(j) = (y(j) − the sum of L(i,j) · x(i)) / L(j,j)", "solve"];

/**
 * The backward solvers differ in who is sent a value of x, and when. `idle` is the reason for a
 * wait that belongs to no column.
 * @typedef {{title: string, idea: string, code: CodeLine[], idle?: string, why: (message: RunMessage) => string}} BackwardProgram
 * @type {Record<string, BackwardProgram>}
 */
const BACKWARD_PROGRAMS = {
  bfbs: {
    title: "Buffered backward solve (BFBS)",
    idea: "A node holds values back until their receiver needs one, to save messages.",
    code: [
      EACH_OWN_COLUMN,
      [" while I lack x(i) for a row i of column j: receive a buffer", "receive"],
      SOLVE_FOR_X,
      [" for each other node with a nonzero in row j:"],
      ["  put x(j) in my buffer for that node", "buffer"],
      [" send each buffer that is needed before my next column", "send"],
    ],
    why: ({ tag }) =>
      `. The buffer cannot be held longer, since that node's column ${tag + 1} needs it`,
  },
  ebbs: {
    title: "Elimination-tree backward solve (EBBS)",
    idea: "The values go down the tree, from each column to its children.",
    code: [
      ["until all my columns are solved:"],
      [" while a message is here, or no column's parent is solved:"],
      ["  receive the x of a column's ancestors", "receive"],
      [" take my last column j whose parent is solved, or which is a root"],
      SOLVE_FOR_X,
      [" for each child of j that is another node's:"],
      ["  send it the x from j up to that node's next column", "send"],
    ],
    idle: "each of its unsolved columns lacks its parent's x",
    why: ({ tag }) => `, which owns the child ${tag + 1}`,
  },
  sfbs: {
    title: "Send-forward backward solve (SFBS)",
    idea: "Each value goes at once to the nodes that need it.",
    code: [
      EACH_OWN_COLUMN,
      [" for each row i of column j: if I lack x(i), receive it", "receive"],
      SOLVE_FOR_X,
      [" for each other node with a nonzero in row j:"],
      ["  send it x(j)", "send"],
    ],
    why: ({ tag }) => `, which has a nonzero in row ${tag + 1}`,
  },
  bcbs: {
    title: "Broadcast backward solve (BCBS)",
    idea: "Each value goes to all nodes, whether they need it or not.",
    code: [
      EACH_OWN_COLUMN,
      [" for each row i of column j: if I lack x(i), receive it", "receive"],
      SOLVE_FOR_X,
      [" send x(j) to every other node", "send"],
      ["receive the values that I never needed", "rest"],
    ],
    idle: "its columns are solved, but it must still take the values that it did not need",
    why: () => ", as to every node",
  },
  "bcbs lockstep": {
    title: "Broadcast backward solve (BCBS) in lockstep",
    idea: "All nodes take every value in turn, and pass it on along a tree of the nodes.",
    code: [
      ["for j = n down to 1:"],
      [" if I own j: x(j) = (y(j) − sum(j)) / L(j,j)", "solve"],
      [" else: receive x(j)", "receive"],
      [" pass x(j) on to the nodes after me in the broadcast", "send"],
      [" add L(j,k) · x(j) to sum(k), for my columns k with a row j", "update"],
    ],
    why: () => ", as its part of the broadcast",
  },
  separator: {
    title: "Separator backward solve",
    idea: "All values so far are handed down the separators, from each column to the next.",
    code: [
      EACH_OWN_COLUMN,
      [" if the column before j in the dissection is another node's:"],
      ["  receive the values so far", "receive"],
      SOLVE_FOR_X,
      [" for each column that comes next, and is another node's:"],
      ["  send its owner the values so far", "send"],
    ],
    why: ({ tag }) => `, whose column ${tag + 1} comes next`,
  },
};

/** @param {ExplainedRun} run */
export function backwardStory(run) {
  const program = BACKWARD_PROGRAMS[run.programs.backward];
  const desk = solveDesk(run, "backward", "y");
  // A broadcast's messages don't name their column, but their senders' steps do.
  const sends = run.phases.backward.steps.filter(({ kind }) => kind === "send");
  const sentAt = new Map(sends.map((step) => [run.messages[Number(step.message)], step.label]));
  /** @param {RunMessage} message */
  const columnsIn = (message) =>
    message.integers.length ? message.integers : [Number(sentAt.get(message))];
  /** @param {number[]} columns */
  const valuesOf = (columns) =>
    listed(
      columns.map((j) => `x(${j + 1})`),
      5,
    );
  /** @type {Narrator["cargo"]} */
  const cargo = (message) => valuesOf(columnsIn(message));
  /** @param {number} node */
  const bufferKey = (node) => `buffer for node ${node}`;

  /** @param {number} node @param {number} j @param {RunMessage} message */
  const lack = (node, j, message) => {
    if (message.collective) return `every node takes part in the broadcast of x(${j + 1})`;
    if (j < 0) return `${program.idle}`;
    const missing = run.pattern[j].filter(
      (i) => run.owner[i] !== node && desk.value(node, RECEIVED_VALUES, `${i + 1}`) === undefined,
    );
    return missing.length
      ? `column ${j + 1} needs ${valuesOf(missing)}`
      : `it is not yet the turn of column ${j + 1}`;
  };

  /** @type {Narrator["tell"]} */
  const tell = (step, message) => {
    const { node, label: j, integers, reals } = step;
    const receiving = j < 0 && run.programs.backward === "bcbs" ? "rest" : "receive";
    switch (step.kind) {
      case "buffer":
        desk.set(
          node,
          bufferKey(integers[0]),
          `${j + 1}`,
          Number(desk.value(node, columnKey(j), "x")),
        );
        return [
          "buffer",
          `puts x(${j + 1}) in its buffer for node ${integers[0]}, which first needs it for column ${integers[1] + 1}`,
        ];
      case "update":
        integers.forEach((k, place) => desk.set(node, columnKey(k), "sum", reals[place]));
        return [
          "update",
          `multiplies x(${j + 1}) by its nonzeros in row ${j + 1}, and adds that to the ${integers.length > 1 ? "sums" : "sum"} of ${numbered("column", integers)}`,
        ];
      case "send":
        desk.spend(node, bufferKey(message.to));
        return ["send", `sends ${cargo(message)} to node ${message.to}${program.why(message)}`];
      case "wait":
        return [receiving, lack(node, j, message)];
      case "receive":
        columnsIn(message).forEach((i, k) =>
          desk.set(node, RECEIVED_VALUES, `${i + 1}`, message.reals[k]),
        );
        return [receiving, `receives ${cargo(message)} from node ${message.from}`];
      default:
        return tellSubstitution(desk, step, "x", "y");
    }
  };
  const opening = `The backward solve finds x from Lᵀ·x = y, from the root down. The owner of column j has all its nonzeros, but needs x(i) for each of its rows i. ${program.idea}`;
  const narrator = {
    title: `${program.title}, on every node`,
    code: program.code,
    opening,
    cargo,
    tell,
  };
  const ending = `This x solves Ax = b. It passed its check against A and b, with a backward error of ${valueText(run.check.residual)}.`;
  return columnStory(run, "backward", desk, narrator, ending);
}
