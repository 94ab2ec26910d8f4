import { bufferOf } from "./trace.js";

/** @typedef {import("./trace.js").Trace} Trace */

/** What all views of one or two runs share. Times count from the start of the period. */
export class Scene {
  constructor() {
    /** The length of the longer period. */
    this.span = 1;
    /** The times at the two edges of the time line. */
    this.view = [0, 1];
    /** How far the replay has come. At zero there is none. */
    this.time = 0;
    /** A column by its number in the input, which is the same under any ordering. @type {{trace: Trace, input: number} | null} */
    this.column = null;
    this.pinned = false;
    /** @type {"received" | "arrived" | "none"} */
    this.lines = "received";
    this.showsPath = true;
    /** @type {{keys: string[], draw: () => void, stale: boolean}[]} */
    this.watchers = [];
    this.scheduled = false;
  }

  /** Draws now, and once a frame after any of the keys has changed. @param {(keyof Scene)[]} keys @param {() => void} draw */
  watch(keys, draw) {
    this.watchers.push({ keys, draw, stale: false });
    draw();
  }

  /** @param {Partial<Scene>} changes */
  set(changes) {
    Object.assign(this, changes);
    for (const watcher of this.watchers)
      watcher.stale ||= watcher.keys.some((key) => key in changes);
    if (this.scheduled) return;
    this.scheduled = true;
    requestAnimationFrame(() => {
      this.scheduled = false;
      for (const watcher of this.watchers.filter(({ stale }) => stale)) {
        watcher.stale = false;
        watcher.draw();
      }
    });
  }
}

/** One period of one run within a scene. */
export class Shown {
  /** @param {Scene} scene @param {Trace} trace @param {PeriodData} period */
  constructor(scene, trace, period) {
    this.scene = scene;
    this.trace = trace;
    this.period = period;
    this.length = period.end - period.start;
    this.messages = trace.messages.filter(
      ({ phase, sent }) =>
        (period.phase < 0 || phase === period.phase) && sent >= period.start && sent <= period.end,
    );
    const factors = period.phase < 0 || /^factor( \d+)?$/.test(period.name);
    this.tasks = trace.tasks.filter(
      ({ start, end }) => factors && start >= period.start && end <= period.end,
    );
    /** The calls of phases in which columns are finished one by one. */
    this.sweeps = (period.phase < 0 ? trace.data.periods : [period])
      .filter(({ finish }) => finish)
      .map((call) => ({
        start: call.start - period.start,
        finish: new Float32Array(bufferOf(call.finish)),
      }));
  }

  /** The column that is pointed at, in this run's elimination order, or -1. */
  pointedColumn() {
    const { column } = this.scene;
    if (!column) return -1;
    const same =
      column.trace.data.problem === this.trace.data.problem &&
      column.trace.columns === this.trace.columns;
    return same ? this.trace.order.indexOf(column.input) : -1;
  }

  /** A pinned column stays until another is pinned. @param {number} column or -1 for none */
  point(column, pinned = false) {
    if (this.scene.pinned && !pinned) return;
    const choice = column < 0 ? null : { trace: this.trace, input: this.trace.order[column] };
    this.scene.set({ column: choice, pinned: pinned && column >= 0 });
  }

  /** A click pins a column, and the next click lets it go. @param {number} column */
  togglePin(column) {
    this.point(this.scene.pinned ? -1 : column, true);
  }

  /** Tells whether the replay has passed a column. @returns {(column: number) => boolean} */
  eliminated() {
    const { time } = this.scene;
    const sweep = this.sweeps.findLast(({ start }) => start < time);
    if (!sweep) return () => false;
    const elapsed = Math.fround(time - sweep.start);
    return (column) => sweep.finish[column] <= elapsed;
  }

  /** The columns that nodes work on at the replay's time. */
  activeColumns() {
    const { time } = this.scene;
    if (time <= 0 || time >= this.length) return [];
    return d3
      .range(this.trace.nodes)
      .map((node) => this.trace.pieceAt(node, this.period.start + time))
      .flatMap((piece) => (piece && piece.column >= 0 && piece.idle < 1 ? [piece.column] : []));
  }

  /** The messages sent within the time line's view, and before the replay's time. */
  messagesSoFar() {
    const { view, time, span } = this.scene;
    const from = this.period.start + view[0];
    const until = Math.min(view[1], time > 0 ? time : span);
    return this.messages.filter(({ sent }) => sent >= from && sent - this.period.start <= until);
  }
}
