import { ownerColours } from "./palette.js";

const WHOLE_SHARE = 255;

/** @param {string} base64 */
export function bufferOf(base64 = "") {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; ++k) bytes[k] = text.charCodeAt(k);
  return bytes.buffer;
}

/**
 * A node's time in pieces. Each has an end, and its busy and overhead shares in 255ths.
 * @typedef {{ends: Float64Array, shares: Uint8Array, labels: Int32Array}} Lane
 */

/** @param {TraceData} data @returns {Lane[]} */
function lanesOf(data) {
  const ends = new Float64Array(bufferOf(data.arrays.ends));
  const shares = new Uint8Array(bufferOf(data.arrays.shares));
  const labels = new Int32Array(bufferOf(data.arrays.labels));
  const sizes = new Int32Array(bufferOf(data.arrays.laneSizes));
  let last = 0;
  return d3.range(data.nodes).map((node) => {
    const first = last;
    last += data.sliced ? ends.length : sizes[node];
    return {
      ends: data.sliced ? ends : ends.subarray(first, last),
      shares: shares.subarray(2 * first, 2 * last),
      labels: labels.subarray(first, last),
    };
  });
}

/** In a large trace, one stands for `count` messages with `bytes` in all. @param {TraceData} data */
function messagesOf(data) {
  const integers = new Int32Array(bufferOf(data.arrays.messageIntegers));
  const reals = new Float64Array(bufferOf(data.arrays.messageReals));
  return Array.from({ length: reals.length / 4 }, (_, k) => ({
    from: integers[5 * k],
    to: integers[5 * k + 1],
    phase: integers[5 * k + 2],
    column: integers[5 * k + 3],
    count: integers[5 * k + 4],
    sent: reals[4 * k],
    arrived: reals[4 * k + 1],
    received: reals[4 * k + 2],
    bytes: reals[4 * k + 3],
  }));
}

/**
 * A task in one factorization. It was `ready` once its predecessors had ended, it belonged to
 * `owner` until then, and it ran on `node`. The chain is the critical path through the graph.
 * @typedef {{number: number, kind: number, ready: number, start: number, end: number, owner: number, node: number, onChain: boolean}} Task
 */

/** @param {TraceData} data @returns {Task[]} */
function tasksOf({ arrays }) {
  const times = new Float64Array(bufferOf(arrays.taskTimes));
  const kinds = new Uint8Array(bufferOf(arrays.taskKinds));
  const owners = new Int32Array(bufferOf(arrays.taskOwners));
  const chain = new Set(new Int32Array(bufferOf(arrays.taskChain)));
  return Array.from(new Int32Array(bufferOf(arrays.taskNodes)), (node, k) => ({
    number: k % kinds.length,
    kind: kinds[k % kinds.length],
    ready: times[3 * k],
    start: times[3 * k + 1],
    end: times[3 * k + 2],
    owner: owners[k % kinds.length],
    node,
    onChain: chain.has(k),
  }));
}

/** A traced run, as tools/report/digest/digest.hpp describes it. */
export class Trace {
  /** @param {TraceData} data */
  constructor(data) {
    const integers = (/** @type {string} */ name) => new Int32Array(bufferOf(data.arrays[name]));
    this.data = data;
    this.nodes = data.nodes;
    this.colours = ownerColours(data.nodes);
    this.lanes = lanesOf(data);
    this.messages = messagesOf(data);
    this.tasks = tasksOf(data);
    this.path = {
      ends: new Float64Array(bufferOf(data.arrays.pathEnd)),
      kinds: new Uint8Array(bufferOf(data.arrays.pathKind)),
      from: integers("pathFrom"),
      to: integers("pathTo"),
    };
    this.parent = integers("parent");
    this.owner = integers("owner");
    this.order = integers("order");
    this.pointers = integers("pointers");
    this.rows = integers("rows");
    this.columns = this.parent.length;
  }

  /** The piece of a node's lane at a time. @param {number} node @param {number} time */
  pieceAt(node, time) {
    const { ends, shares, labels } = this.lanes[node];
    const k = d3.bisectRight(ends, time);
    if (k >= ends.length) return null;
    const [busy, overhead] = [shares[2 * k] / WHOLE_SHARE, shares[2 * k + 1] / WHOLE_SHARE];
    const label = labels[k] ?? -1;
    const column = label < this.columns ? label : -1;
    return {
      start: ends[k - 1] ?? 0,
      end: ends[k],
      busy,
      overhead,
      idle: 1 - busy - overhead,
      column,
    };
  }

  /**
   * A node's busy and overhead shares of `count` steps of time.
   * @param {number} node @param {number} start @param {number} step @param {number} count
   */
  sharesByStep(node, start, step, count) {
    const { ends, shares } = this.lanes[node];
    const [busy, overhead] = [new Float32Array(count), new Float32Array(count)];
    let k = d3.bisectRight(ends, start);
    let time = start;
    for (let place = 0; place < count; ++place) {
      const end = start + (place + 1) * step;
      while (k < ends.length && time < end) {
        const until = Math.min(end, ends[k]);
        const weight = (until - time) / step / WHOLE_SHARE;
        busy[place] += weight * shares[2 * k];
        overhead[place] += weight * shares[2 * k + 1];
        time = until;
        if (ends[k] <= end) ++k;
      }
    }
    return { busy, overhead };
  }
}
