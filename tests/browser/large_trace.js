import fs from "node:fs";
import path from "node:path";

const NODES = 64;
const ROUNDS = 15_625;
const ROUND_SECONDS = 1e-3;

/** Little-endian numbers, one after another. */
class Bytes {
  /** @param {number} size */
  constructor(size) {
    this.buffer = Buffer.alloc(size);
    this.size = 0;
  }
  text(value) {
    this.size += this.buffer.write(value, this.size, "latin1");
    return this;
  }
  int32(value) {
    this.size = this.buffer.writeInt32LE(value, this.size);
    return this;
  }
  int64(value) {
    return this.int32(value).int32(value < 0 ? -1 : 0);
  }
  real(value) {
    this.size = this.buffer.writeDoubleLE(value, this.size);
    return this;
  }
}

/**
 * Writes the results of a run with a million messages, which would take too long to simulate in a
 * test. In each round a node computes for half the time, sends to a partner, waits and receives.
 * @param {string} folder
 */
export function writeLargeResults(folder) {
  const partner = (node, round) => node ^ (1 + (round % (NODES - 1)));
  const at = (round, share) => (round + share) * ROUND_SECONDS;
  const out = new Bytes(1000 + NODES * ROUNDS * (48 + 4 * 25));
  out
    .text("sparsecube trace 1\n\x01\x01\x00")
    .int64(1)
    .int64(6)
    .text("factor")
    .int64(NODES * ROUNDS);
  for (let round = 0; round < ROUNDS; ++round) {
    for (let node = 0; node < NODES; ++node) {
      out.int32(node).int32(partner(node, round)).int64(400).int32(0).int32(-1);
      out.real(at(round, 0.625)).real(at(round, 0.875)).real(at(round, 0.875));
    }
  }
  out.int64(NODES);
  for (let node = 0; node < NODES; ++node) {
    out.int64(4 * ROUNDS);
    for (let round = 0; round < ROUNDS; ++round) {
      const segment = (share, state, message) =>
        out.real(at(round, share)).text(state).int32(0).int32(-1).int64(message);
      const awaited = round * NODES + partner(node, round);
      segment(0.5, "\x00", -1);
      segment(0.625, "\x01", round * NODES + node);
      segment(0.875, "\x02", awaited);
      segment(1, "\x01", awaited);
    }
  }
  const run = {
    status: "ok",
    time: at(ROUNDS, 0),
    settings: { nodes: NODES },
    files: { trace: "runs/0001/trace.bin" },
  };
  fs.mkdirSync(path.join(folder, "runs/0001"), { recursive: true });
  fs.writeFileSync(path.join(folder, run.files.trace), out.buffer.subarray(0, out.size));
  fs.writeFileSync(path.join(folder, "results.json"), JSON.stringify({ format: 1, runs: [run] }));
}
