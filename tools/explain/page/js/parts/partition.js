// Parallel Kernighan-Lin. Vertices have the input's numbers.
import { counted } from "../../../../report/page/js/format.js";
import { graphPicture } from "../pictures/graph.js";
import { inputGraph } from "../pictures/vertices.js";
import { groupsOf, listed, numbered, signedText } from "../words.js";
import { Desk } from "./desk.js";
import { costText, CUBE_OF_MESSAGES, followSteps } from "./follow.js";

/** The tags of algorithms/ordering/kernighan_lin/parallel.cpp. */
const [MARKED_VERTEX, ADJACENCY_LIST] = [0, 2];
const [OWN_VERTICES, GAINS] = ["vertices", "gains"];

/** @type {CodeLine[]} */
const PARTITION_CODE = [
  ["cut the nodes into two halves, each led by its first node; repeat:"],
  [" D(v) = v's edges across the cut − its edges on its side", "values"],
  [" gather each half's D values at its leader", "gather"],
  [" the leaders, until they give up or run out of vertices:"],
  ["  each marks its vertex of largest D, and tells the other", "mark"],
  ["  get the two vertices' neighbours from the nodes that hold them", "fetch"],
  ["  change those neighbours' D, as if the pair had swapped", "adjust"],
  ["  note the pair's gain: the edges that a swap takes out of the cut", "gain"],
  [" keep the first pairs that together gain most, and tell the half", "decide"],
  [" swap them. If there are none, cut each half in the same way", "swap"],
];

/** Those that a node sends between a swap and its next pass. @param {ExplainedRun} run @param {RunStep[]} steps */
function messagesOfSwaps(run, steps) {
  const [swapping, messages] = [new Set(), new Set()];
  for (const { kind, node, message = -1 } of steps) {
    if (kind === "swap") swapping.add(node);
    if (kind === "values") swapping.delete(node);
    if (kind === "send" && swapping.has(node)) messages.add(run.messages[message]);
  }
  return messages;
}

/** @implements {Narrator} */
class PartitionNarrator {
  title = "Kernighan-Lin, on the nodes";
  code = PARTITION_CODE;
  opening =
    "The vertices start on the nodes in the input's order. The cut is the set of edges between two halves of the nodes. Kernighan-Lin swaps pairs of vertices to make it smaller, since a small cut gives little fill and few messages.";

  /** @param {ExplainedRun} run @param {RunStep[]} steps */
  constructor(run, steps) {
    this.graph = inputGraph(run);
    this.desk = new Desk(run.nodes);
    /** The node of each vertex. @type {number[]} */
    this.owners = [];
    this.badges = this.graph.map(() => "");
    /** @type {number[]} */
    this.marked = [];
    /** For each node, its cut's first node, the first of the upper half, and the end. @type {number[][]} */
    this.cuts = [];
    /** The nodes whose next swap is already in the picture. @type {Set<number>} */
    this.settled = new Set();
    this.moving = messagesOfSwaps(run, steps);
    for (let node = 0; node < run.nodes; ++node) {
      const first = steps.find((step) => step.node === node);
      const own = groupsOf(first?.integers.slice(3) ?? [], 3).map(([v]) => v);
      for (const v of own) this.owners[v] = node;
      this.listVertices(node);
    }
  }

  /** @param {number} node */
  listVertices(node) {
    const own = d3.range(this.graph.length).filter((v) => this.owners[v] === node);
    const title = own.length ? own.map((v) => v + 1).join(", ") : "none";
    this.desk.put(node, OWN_VERTICES, { title: `vertices: ${title}`, state: "open" });
  }

  /** The side of each vertex in this node's cut, or -1. @param {number} node */
  sides(node) {
    const [first, upper, end] = this.cuts[node];
    return this.owners.map((owner) =>
      owner < first || owner >= end ? -1 : Number(owner >= upper),
    );
  }

  /** @param {number} node */
  cutEdges(node) {
    const sides = this.sides(node);
    return d3.sum(this.graph, (neighbours, v) =>
      sides[v] === 0 ? neighbours.filter((w) => sides[w] === 1).length : 0,
    );
  }

  /** @param {number[][]} values pairs of a vertex and its D */
  showValues(values) {
    this.badges = [...this.badges];
    for (const [v, d] of values) this.badges[v] = signedText(d);
  }

  /** @param {RunMessage} message @returns {[line: string, noun: string]} */
  subject(message) {
    const { collective, tag, integers } = message;
    if (this.moving.has(message))
      return ["swap", "swapped vertices, with their lists of neighbours"];
    if (collective)
      return [
        "gather",
        `the D values of ${numbered(
          "vertex",
          groupsOf(integers, 3).map(([v]) => v),
        )}`,
      ];
    if (tag === MARKED_VERTEX)
      return [
        "mark",
        integers.length
          ? `word that vertex ${integers[0] + 1} is marked`
          : "word that no vertex is left",
      ];
    if (tag === ADJACENCY_LIST)
      return ["fetch", `a marked vertex's neighbours (${numbered("vertex", integers)})`];
    if (integers.length === 1)
      return ["fetch", `a request for the neighbours of vertex ${integers[0] + 1}`];
    return [
      "decide",
      integers.length
        ? `the decision to move ${numbered(
            "vertex",
            groupsOf(integers, 4).map(([v]) => v),
          )}`
        : "the decision to swap nothing",
    ];
  }

  /** @param {RunMessage} message */
  sendingLine(message) {
    return this.subject(message)[0];
  }

  /** @param {RunMessage} message */
  cargo(message) {
    return this.subject(message)[1];
  }

  /** @param {RunStep} step @param {RunMessage} message @returns {Telling} */
  tellMessage({ kind, node }, message) {
    const [line, noun] = this.subject(message);
    if (kind === "send") return [line, `sends node ${message.to} ${noun}`];
    if (kind === "receive") return [line, `receives from node ${message.from} ${noun}`];
    if (line === "gather") return [line, "it must collect the D values of other nodes in its half"];
    if (line === "swap") return [line, "the next pass cannot begin without its new vertices"];
    if (line === "mark") return [line, "a pair needs a vertex from the other leader too"];
    const leads = this.cuts[node].slice(0, 2).includes(node);
    return [
      line,
      leads
        ? "it needs a marked vertex's neighbours to change their D"
        : "only the leaders choose pairs, and it serves them",
    ];
  }

  /** @param {number} node @param {number[][]} moves each a vertex, its node and its next node @returns {Telling} */
  tellSwap(node, moves) {
    // The first node to learn of a swap moves all its vertices in the picture.
    const isNews = !this.settled.has(node);
    if (isNews) this.settle(node, moves);
    this.settled.delete(node);
    this.listVertices(node);
    this.desk.spend(node, GAINS);
    const [first, upper, end] = this.cuts[node];
    const edges = counted(this.cutEdges(node), "edge");
    if (moves.length === 0) {
      const size = node < upper ? upper - first : end - upper;
      const next =
        size > 1
          ? "Its half is cut in two next"
          : "Its half is this node alone, so its cuts are done";
      return ["swap", `swaps nothing. The cut is final, with ${edges}. ${next}`, isNews];
    }
    const own = moves
      .filter(([, from]) => from === node)
      .map(([v, , to]) => `vertex ${v + 1} to node ${to}`);
    const all = numbered(
      "vertex",
      moves.map(([v]) => v),
    );
    return [
      "swap",
      `notes the new places of ${all}, which leave a cut of ${edges}. It gives ${own.length ? listed(own, 4) : "none away"}`,
      isNews,
    ];
  }

  /** @param {number} node @param {number[][]} moves */
  settle(node, moves) {
    const sides = this.sides(node);
    const [first, , end] = this.cuts[node];
    for (const other of d3.range(first, end)) this.settled.add(other);
    this.badges = this.badges.map((badge, v) => (sides[v] < 0 ? badge : ""));
    this.marked = this.marked.filter((v) => sides[v] < 0);
    this.owners = [...this.owners];
    for (const [v, , to] of moves) this.owners[v] = to;
  }

  /** @param {RunStep} step @param {RunMessage} message @returns {Telling} */
  tell(step, message) {
    const { node, integers } = step;
    switch (step.kind) {
      case "values": {
        this.cuts[node] = integers.slice(0, 3);
        const values = groupsOf(integers.slice(3), 3);
        this.showValues(values);
        const [first, upper, end] = this.cuts[node];
        const [lower, higher] = [
          [first, upper],
          [upper, end],
        ].map(([a, b]) => (b - a > 1 ? `nodes ${a} to ${b - 1}` : `node ${a}`));
        return [
          "values",
          `begins a pass over the cut between ${lower} and ${higher}, which has ${counted(this.cutEdges(node), "edge")}. It works out D for ${numbered(
            "vertex",
            values.map(([v]) => v),
          )}: by how much the cut would shrink if that vertex alone changed sides`,
        ];
      }
      case "heap":
        return [
          "gather",
          `leads its half. It has all of its ${counted(integers[0], "D value")}, and puts them in a heap, the largest on top`,
        ];
      case "mark":
        this.marked = [...this.marked, integers[0]];
        return [
          "mark",
          `marks vertex ${integers[0] + 1}, whose D of ${signedText(integers[1])} is the largest among its half's unmarked vertices`,
        ];
      case "adjust": {
        const values = groupsOf(integers.slice(0, -1), 2);
        const rises = Number(integers.at(-1)) > 0;
        this.showValues(values);
        const which = rises ? "its own half's marked vertex" : "the other half's marked vertex";
        if (values.length === 0)
          return [
            "adjust",
            `finds that ${which} has no unmarked neighbour in this half, so no D changes`,
          ];
        return [
          "adjust",
          `${rises ? "raises" : "lowers"} D by 2 for ${numbered(
            "vertex",
            values.map(([v]) => v),
          )}, since the edge to ${which} would ${rises ? "now" : "no longer"} cross the cut`,
        ];
      }
      case "gain": {
        const [gain, total] = integers;
        const pair = integers
          .slice(2)
          .filter((v) => v >= 0)
          .map((v) => v + 1);
        this.desk.set(node, GAINS, pair.join("↔"), gain);
        const joined = pair.length > 1 && this.graph[pair[0] - 1].includes(pair[1] - 1);
        const how =
          pair.length > 1
            ? `swapping ${listed(pair)} would gain ${signedText(gain)}: the sum of their D${joined ? ", less 2 for the edge between them" : ""}`
            : `moving ${pair[0]} alone would gain ${signedText(gain)}`;
        return [
          "gain",
          `notes that ${how}. The pass's gains now add up to ${signedText(total)}`,
          node === this.cuts[node][0],
        ];
      }
      case "decide": {
        const [moves, gain, gaveUp] = integers;
        const why = gaveUp
          ? "the latest pairs have gained too little"
          : "a half has no unmarked vertex left";
        const best = moves
          ? `It is best to move the first ${moves === 1 ? "vertex" : `${moves} vertices`} marked, for a gain of ${gain}`
          : "However many of the first pairs it takes, they gain nothing";
        return ["decide", `ends the pass, since ${why}. ${best}`];
      }
      case "swap":
        return this.tellSwap(node, groupsOf(integers, 3));
      default:
        return this.tellMessage(step, message);
    }
  }

  /** @param {RunStep} [step] @returns {PictureView} */
  view(step) {
    const { owners, badges, marked } = this;
    const current = step?.kind === "mark" ? step.integers[0] : undefined;
    return {
      input: true,
      owners,
      badges,
      solid: marked,
      current,
      sides: step && this.sides(step.node),
    };
  }
}

/** What follows the swaps, in one frame. @param {ExplainedRun} run @param {PartitionNarrator} narrator @returns {StoryFrame} */
function separatorFrame(run, narrator) {
  const phase = run.phases.ordering;
  /** @type {number[]} */
  const solid = [];
  narrator.owners = [];
  for (const { node, integers } of phase.steps.filter(({ kind }) => kind === "numbered")) {
    const passes = phase.steps.filter((step) => step.node === node && step.kind === "values");
    const cuts = new Set(passes.map((step) => `${step.integers.slice(0, 3)}`)).size;
    for (const [, v, level] of groupsOf(integers, 3)) {
      narrator.owners[v] = node;
      if (level < cuts) solid.push(v);
    }
    narrator.listVertices(node);
  }
  return {
    sentence: `Last, the nodes take a separator from the ends of each cut's edges, and deal it out. Its vertices, drawn solid, are eliminated after the parts that it separates. ${costText(phase)}`,
    time: Math.max(phase.time, phase.steps.at(-1)?.time ?? 0),
    cards: narrator.desk.snapshot(),
    view: { input: true, owners: narrator.owners, solid },
  };
}

/** @param {ExplainedRun} run */
export function hasSwaps(run) {
  return run.phases.ordering.steps.some(({ kind }) => kind === "swap");
}

/** @param {ExplainedRun} run @returns {Story} */
export function partitionStory(run) {
  const past = new Set();
  const steps = run.phases.ordering.steps.filter(({ kind, node }) => {
    if (kind === "partitioned") past.add(node);
    return !past.has(node);
  });
  const narrator = new PartitionNarrator(run, steps);
  const frames = followSteps(run, steps, narrator.desk, narrator, (step) => narrator.view(step));
  return {
    layout: "partition",
    pictures: [
      [
        graphPicture,
        "Colours are nodes. Circles and squares are the two sides of the cut, which is orange. Beside a vertex is its D. Marked vertices are solid.",
      ],
      CUBE_OF_MESSAGES,
    ],
    code: { title: narrator.title, lines: narrator.code },
    frames: [...frames, separatorFrame(run, narrator)],
  };
}
