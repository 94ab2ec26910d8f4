import { numbered, valueText } from "../words.js";
import { columnEntries, columnKey, Desk } from "./desk.js";
import { columnStory } from "./follow.js";

/** @param {ExplainedRun} run @param {Desk} desk @param {RunStep} step @returns {Telling} */
function tellCdiv(run, desk, { node, label: j, reals }) {
  const pivot = valueText(Number(desk.value(node, columnKey(j), `${j + 1}`)));
  desk.put(node, columnKey(j), { state: "done", entries: columnEntries(run, j, reals) });
  const needs = run.pattern.some((rows) => rows.includes(j))
    ? "has had all its updates"
    : "needs no update";
  const rest = reals.length > 1 ? ", and the entries below it are divided by that" : "";
  return [
    "cdiv",
    `finishes column ${j + 1}, which ${needs}. The diagonal becomes √${pivot} = ${valueText(reals[0])}${rest}`,
    true,
  ];
}

/** @param {ExplainedRun} run @param {Desk} desk @returns {Narrator} */
function fanInNarrator(run, desk) {
  /** @param {number} j */
  const sumKey = (j) => `u for ${j + 1}`;
  /** @type {Narrator["cargo"]} */
  const cargo = ({ tag }) => `an update to column ${tag + 1}`;
  /** The item that each node has just received. @type {(string | undefined)[]} */
  const inHand = [];

  /** @type {Narrator["tell"]} */
  const tell = (step, message) => {
    const { node, label: j, integers, reals } = step;
    switch (step.kind) {
      case "sum": {
        const before = desk.find(node, sumKey(j))?.entries;
        const sum = reals.map((value, place) => value + (before?.[place][1] ?? 0));
        desk.put(node, sumKey(j), { entries: columnEntries(run, j, sum) });
        const whose = run.owner[j] === node ? "its own" : `node ${run.owner[j]}'s`;
        const sources = numbered("column", integers.toSorted(d3.ascending));
        return [
          "sum",
          `works out what ${whose} column ${j + 1} must lose to the finished ${sources}, and ${before ? "adds it to" : "keeps it as"} the update u`,
        ];
      }
      case "send":
        desk.spend(node, sumKey(j));
        return [
          "send",
          `sends u to node ${message.to}, which owns column ${j + 1}. It has nothing more for that column`,
        ];
      case "wait":
        return [
          "receive",
          j < 0
            ? "all its work needs an update from elsewhere"
            : `column ${j + 1} lacks an update, and this program takes its columns strictly in order`,
        ];
      case "receive":
        inHand[node] = `node ${message.from}'s ${sumKey(message.tag)}`;
        desk.put(node, inHand[node], { entries: columnEntries(run, message.tag, message.reals) });
        return ["receive", `receives ${cargo(message)} from node ${message.from}`];
      case "subtract": {
        const received = inHand[node];
        inHand[node] = undefined;
        desk.spend(node, received ?? sumKey(j));
        desk.put(node, columnKey(j), { entries: columnEntries(run, j, reals) });
        return [
          received ? "subtract" : "own",
          `subtracts ${received ? "the update that it received" : "its own update u"} from column ${j + 1}`,
        ];
      }
      default:
        return tellCdiv(run, desk, step);
    }
  };
  return {
    title: "Fan-in, on every node",
    opening:
      "Each node starts with its columns of A, shown as row: value. A finished column k updates each column j for which L(j,k) is not zero. In fan-in a node adds up all its updates to a column, and sends the owner one message.",
    code: [
      ["for each j that I own or have a nonzero in row j of:"],
      [" u = the sum of L(j,k) · column k, over my columns k < j", "sum"],
      [" if another node owns j: send it u", "send"],
      [" else:"],
      ["  subtract u from column j", "own"],
      ["  for each other node with a nonzero in row j:"],
      ["   receive an update to column j", "receive"],
      ["   subtract it from column j", "subtract"],
      ["  cdiv: divide column j by the root of its diagonal", "cdiv"],
    ],
    cargo,
    tell,
  };
}

/** @param {ExplainedRun} run @param {Desk} desk @returns {Narrator} */
function fanInAheadNarrator(run, desk) {
  return {
    ...fanInNarrator(run, desk),
    title: "Fan-in that computes ahead, on every node",
    opening:
      "Each node starts with its columns of A, shown as row: value. It adds up its updates to a column, and sends the owner one message. Rather than wait for one column, it works on any other that it can.",
    code: [
      ["until my work is done:"],
      [" if a column j lacks nothing, or I can update one and have no message:"],
      ["  add L(j,k) · column k to j's u, for my newly finished columns k", "sum"],
      ["  if I own j: subtract u from column j, and clear u", "own"],
      ["  if j lacks nothing and is another node's: send it u", "send"],
      ["  if j lacks nothing and is mine: divide it by its diagonal's root", "cdiv"],
      [" else:"],
      ["  receive any update", "receive"],
      ["  subtract it from its column", "subtract"],
    ],
  };
}

/** @param {ExplainedRun} run @param {Desk} desk @returns {Narrator} */
function fanOutNarrator(run, desk) {
  /** @param {number} k */
  const copyKey = (k) => `copy of ${k + 1}`;
  /** @param {number} k @param {number} node */
  const targets = (k, node) => run.pattern[k].filter((j) => run.owner[j] === node);

  /** @type {Narrator["tell"]} */
  const tell = (step, message) => {
    const { node, label: j, integers, reals } = step;
    switch (step.kind) {
      case "send": {
        const needed = numbered("column", targets(j, message.to));
        return [
          "send",
          message.to === node
            ? `puts column ${j + 1} in its own queue, for its ${needed}. That needs no message`
            : `sends column ${j + 1} to node ${message.to}, which needs it for ${needed}`,
        ];
      }
      case "wait":
        return [
          "receive",
          "each of its unfinished columns lacks an update, and its queue is empty",
        ];
      case "receive":
        desk.put(node, copyKey(message.tag), {
          entries: message.integers.map((row, place) => [`${row + 1}`, message.reals[place]]),
        });
        return [
          "receive",
          message.from === node
            ? `takes its own column ${message.tag + 1} from its queue`
            : `receives column ${message.tag + 1} from node ${message.from}`,
        ];
      case "cmod": {
        const [k] = integers;
        const multiplier = valueText(Number(desk.value(node, copyKey(k), `${j + 1}`)));
        desk.put(node, columnKey(j), { entries: columnEntries(run, j, reals) });
        if (targets(k, node).at(-1) === j) desk.spend(node, copyKey(k));
        return [
          "cmod",
          `updates column ${j + 1}: it subtracts column ${k + 1} times L(${j + 1},${k + 1}), which is ${multiplier}`,
        ];
      }
      default:
        return tellCdiv(run, desk, step);
    }
  };
  return {
    title: "Fan-out, on every node",
    opening:
      "Each node starts with its columns of A, shown as row: value. A finished column k updates each column j for which L(j,k) is not zero. In fan-out the finished column itself travels, to every node that needs it.",
    code: [
      ["finish each of my columns that needs no update"],
      ["until all my columns are finished:"],
      [" receive any finished column k", "receive"],
      [" for each of my columns j with L(j,k) ≠ 0:"],
      ["  cmod: subtract L(j,k) · column k from column j", "cmod"],
      ["  if that was its last update: finish j"],
      ["to finish j:"],
      [" cdiv: divide column j by the root of its diagonal", "cdiv"],
      [" send it to each node that owns one of its rows", "send"],
    ],
    cargo: ({ tag }) => `column ${tag + 1}`,
    tell,
  };
}

/** @type {Record<string, (run: ExplainedRun, desk: Desk) => Narrator>} */
const FACTOR_NARRATORS = {
  "fan-in": fanInNarrator,
  "fan-in compute_ahead": fanInAheadNarrator,
  "fan-out": fanOutNarrator,
};

/** @param {ExplainedRun} run */
export function factorStory(run) {
  const desk = new Desk(run.nodes);
  run.matrix.forEach((values, j) => {
    desk.put(run.owner[j], columnKey(j), { state: "open", entries: columnEntries(run, j, values) });
  });
  const { difference } = run.check;
  const ending = `The columns now hold L. It passed its check against the library CHOLMOD, with a largest relative difference of ${valueText(difference)}.`;
  return columnStory(run, "factor", desk, FACTOR_NARRATORS[run.programs.factor](run, desk), ending);
}
