// Turns a phase's steps into frames. What all programs share is here: messages, and waiting.
import { counted, percentText, timeText } from "../../../../report/page/js/format.js";
import { cubePicture } from "../pictures/cube.js";
import { treePicture } from "../pictures/tree.js";
import { columnKey } from "./desk.js";

/** @type {Story["pictures"][number]} */
export const CUBE_OF_MESSAGES = [
  cubePicture,
  "Arrows: messages not yet received. Dashed nodes wait.",
];

class Follower {
  /** @param {ExplainedRun} run @param {RunStep[]} steps @param {import("./desk.js").Desk} desk @param {Narrator} narrator */
  constructor(run, steps, desk, narrator) {
    this.run = run;
    this.desk = desk;
    this.narrator = narrator;
    /** Each node's steps to come, the next one last. */
    this.ahead = d3
      .range(run.nodes)
      .map((node) => steps.filter((step) => step.node === node).reverse());
    /** When each message that is not yet received arrives. @type {Map<RunMessage, number>} */
    this.arrivals = new Map();
    /** @type {(RunMessage | undefined)[]} */
    this.awaited = [];
  }

  /** @param {number} node */
  nextMessage(node) {
    return this.run.messages[this.ahead[node].at(-1)?.message ?? -1];
  }

  /** @param {RunMessage} message @returns {Telling} */
  tellStall(message) {
    const line = this.narrator.sendingLine?.(message) ?? "send";
    return [
      line,
      `node ${message.to}'s buffer for messages has no room for ${this.narrator.cargo(message)}`,
    ];
  }

  /** Where an awaited message is. @param {RunMessage} message @param {number} now */
  whereabouts(message, now) {
    const arrival = this.arrivals.get(message);
    if (arrival !== undefined)
      return `It is on its way, and arrives in ${timeText(arrival - now)}.`;
    const sender = `Node ${message.from}`;
    const blocker = this.awaited[message.from];
    if (blocker && (this.arrivals.get(blocker) ?? Infinity) > now) {
      return `${sender} is itself waiting, for node ${blocker.from}.`;
    }
    if (!blocker && this.desk.cards[message.from].waiting)
      return `${sender} is itself waiting, for room to send.`;
    const next = /** @type {RunStep} */ (this.ahead[message.from].at(-1));
    if (next.kind === "send" && this.nextMessage(message.from) === message) {
      return `${sender} is about to send it.`;
    }
    if (next.kind === "wait")
      return `${sender} must first hear from node ${this.nextMessage(message.from).from}.`;
    return `${sender} has other work to do first${next.label < 0 ? "" : `, on column ${next.label + 1}`}.`;
  }

  /** Notes who waits and what travels. Returns what the sentence should add. @param {RunStep} step @param {RunMessage} message */
  track({ kind, node, time }, message) {
    this.awaited[node] = kind === "wait" ? message : undefined;
    if (kind === "receive") this.arrivals.delete(message);
    if (kind === "wait") {
      const next = `Next to come, from node ${message.from}: ${this.narrator.cargo(message)}.`;
      return ` ${next} ${this.whereabouts(message, time)}`;
    }
    if (kind !== "send" || message.from === message.to) return "";
    this.arrivals.set(message, time + message.travel);
    return ` (${counted(message.bytes, "byte")}, ${counted(message.hops, "hop")})`;
  }

  /** @param {RunStep} step @returns {StoryFrame} */
  frameOf(step) {
    const { node, kind, time } = step;
    const message = this.run.messages[step.message ?? -1];
    this.ahead[node].pop();
    const stalled = kind === "stall" ? this.nextMessage(node) : undefined;
    const [line, words, milestone] = stalled
      ? this.tellStall(stalled)
      : this.narrator.tell(step, message);
    const more = this.track(step, message);
    const waiting = kind === "wait" || kind === "stall";
    let status = step.label < 0 ? "" : `at column ${step.label + 1}`;
    if (waiting) status = `waits for node ${stalled?.to ?? message.from}`;
    if (this.ahead[node].length === 0) status = "has finished";
    this.desk.change(node, { status, waiting });
    if (waiting && step.label >= 0) this.desk.change(node, { focus: columnKey(step.label) });

    const cards = this.desk.snapshot();
    const shown = new Set(this.arrivals.keys());
    if (kind === "receive" && message.from !== node) shown.add(message);
    return {
      sentence: `Node ${node} ${waiting ? "waits: " : ""}${words}.${more}`,
      line,
      time,
      milestone,
      cards,
      view: {
        actor: node,
        waiting: d3.range(cards.length).filter((other) => cards[other].waiting),
        messages: [...shown].map((each) => ({
          from: each.from,
          to: each.to,
          current: each === message,
        })),
      },
    };
  }
}

/**
 * A frame before the steps, and one after each.
 * @param {ExplainedRun} run @param {RunStep[]} steps @param {import("./desk.js").Desk} desk @param {Narrator} narrator
 * @param {(step?: RunStep) => PictureView} viewAfter
 */
export function followSteps(run, steps, desk, narrator, viewAfter) {
  for (let node = 0; node < run.nodes; ++node) desk.change(node, { focus: undefined });
  const follower = new Follower(run, steps, desk, narrator);
  /** @type {StoryFrame[]} */
  const frames = [
    { sentence: narrator.opening, time: 0, cards: desk.snapshot(), view: viewAfter() },
  ];
  for (const step of steps) {
    const frame = follower.frameOf(step);
    frames.push({ ...frame, view: { ...frame.view, ...viewAfter(step) } });
  }
  return frames;
}

/** @param {RunPhase} phase */
export function costText({ time, messages, busy, overhead, idle }) {
  const [work, talk, wait] = [busy, overhead, idle].map((part) =>
    percentText(part / (busy + overhead + idle || 1)),
  );
  return `This part took ${timeText(time)} and ${counted(messages, "message")}. The nodes spent ${work} of that computing, ${talk} sending and receiving, and ${wait} waiting.`;
}

/**
 * A phase whose milestones each finish a column.
 * @param {ExplainedRun} run @param {string} name @param {import("./desk.js").Desk} desk @param {Narrator} narrator
 * @param {string} ending
 * @returns {Story}
 */
export function columnStory(run, name, desk, narrator, ending) {
  const phase = run.phases[name];
  /** @type {number[]} */
  let solid = [];
  const frames = followSteps(run, phase.steps, desk, narrator, (step) => {
    if (step?.kind === "cdiv" || step?.kind === "substitute") solid = [...solid, step.label];
    return { owners: true, solid, current: step?.label };
  });
  frames.push({
    sentence: `${ending} ${costText(phase)}`,
    time: Math.max(phase.time, phase.steps.at(-1)?.time ?? 0),
    cards: desk.snapshot(),
    view: { owners: true, solid },
  });
  return {
    layout: "followed",
    pictures: [
      CUBE_OF_MESSAGES,
      [treePicture, "The tree. Solid columns are finished, and this step works on the yellow one."],
    ],
    code: { title: narrator.title, lines: narrator.code },
    frames,
  };
}
