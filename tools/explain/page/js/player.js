import { clamped, timeText } from "../../../report/page/js/format.js";
import { setChoices } from "../../../report/page/js/widgets.js";
import { partsOf } from "./parts/parts.js";
import { setStage } from "./stage.js";

const PLAY_MILLISECONDS = 1800;
const EVERY_NODE = -1;

/** Knows the run, the part and the step that are shown, and moves among them. */
export class Player {
  /** @param {ExplainedStudy} study */
  constructor(study) {
    this.study = study;
    this.runIndex = this.partIndex = this.step = 0;
    this.followed = EVERY_NODE;
    /** @type {StoryFrame[]} */
    this.frames = [];
    /** @type {(step: number) => void} */
    this.draw = () => {};
    this.playTimer = this.addressTimer = 0;
  }

  get run() {
    return this.study.runs[this.runIndex];
  }

  get parts() {
    return partsOf(this.run);
  }

  /** Opens what the address names, as in #run=2&part=factor&step=5. @param {string} url */
  openAddress(url) {
    const asked = new URLSearchParams(new URL(url).hash.slice(1));
    /** @param {string} key */
    const index = (key) => (parseInt(asked.get(key) ?? "") || 1) - 1;
    this.openRun(index("run"), asked.get("part") ?? "", index("step"));
  }

  /** @param {number} index */
  openRun(index, partName = this.parts[this.partIndex].name, step = 0) {
    this.runIndex = clamped(index, 0, this.study.runs.length - 1);
    const { choices, nodes, warnings } = this.run;
    d3.select("#run").property("selectedIndex", this.runIndex);
    const settings = Object.entries(choices).map(([key, value]) => `${key}: ${value}`);
    d3.select("#about").text(
      [`sparsecube ${this.study.version}`, ...settings, ...warnings].join("; "),
    );
    setChoices(d3.select("#follow"), [
      "All nodes",
      ...d3.range(nodes).map((node) => `Node ${node} alone`),
    ]);
    this.follow(EVERY_NODE);
    d3.select("nav")
      .selectAll("button")
      .data(this.parts)
      .join("button")
      .text(({ title }, k) => `${k + 1} ${title}`)
      .on("click", (_, k) => this.openPart(k));
    this.openPart(
      Math.max(
        0,
        this.parts.findIndex(({ name }) => name === partName),
      ),
      step,
    );
  }

  /** @param {number} index */
  openPart(index, step = 0) {
    if (!this.parts[index]) return;
    this.pause();
    this.partIndex = index;
    const story = this.parts[index].tell(this.run);
    this.frames = story.frames;
    d3.selectAll("nav button").attr("aria-current", (_, k) => k === index);
    d3.select("#step").attr("max", this.frames.length - 1);
    d3.select("#follow").property("disabled", !this.frames[0].cards);
    this.draw = setStage(this.run, story);
    this.goTo(step);
  }

  /** @param {number} step */
  goTo(step) {
    this.step = clamped(step, 0, this.frames.length - 1);
    const { time } = this.frames[this.step];
    const clock = time === undefined ? "" : `, at ${timeText(time)}`;
    d3.select("#place").text(`Step ${this.step + 1} of ${this.frames.length}${clock}`);
    d3.select("#step").property("value", this.step);
    this.draw(this.step);
    // Browsers limit how often a page may change its address.
    clearTimeout(this.addressTimer);
    const address = `#run=${this.runIndex + 1}&part=${this.parts[this.partIndex].name}&step=${this.step + 1}`;
    this.addressTimer = setTimeout(() => history.replaceState(null, "", address), 300);
  }

  /** To the next step of the followed node, or the neighbouring part. @param {number} way 1 or -1 */
  move(way, toMilestone = false) {
    if (!this.frames[this.step + way])
      return this.openPart(this.partIndex + way, way > 0 ? 0 : Infinity);
    const hasMilestones = this.frames.some(({ milestone }) => milestone);
    /** @param {StoryFrame} frame */
    const stopsAt = ({ cards, view, milestone }) =>
      (!cards || this.followed === EVERY_NODE || view.actor === this.followed) &&
      (milestone || !toMilestone || !hasMilestones);
    let step = this.step + way;
    while (this.frames[step + way] && !stopsAt(this.frames[step])) step += way;
    this.goTo(step);
  }

  /** @param {number} node past the last, all of them */
  follow(node) {
    this.followed = node < this.run.nodes ? node : EVERY_NODE;
    d3.select("#follow").property("selectedIndex", this.followed + 1);
  }

  pause() {
    clearInterval(this.playTimer);
    this.playTimer = 0;
    d3.select("#play").text("Play");
  }

  /** Plays to the end of the part. */
  togglePlay() {
    if (this.playTimer) return this.pause();
    const advance = () => {
      this.move(1);
      if (this.step === this.frames.length - 1) this.pause();
    };
    advance();
    if (this.step === this.frames.length - 1) return;
    this.playTimer = setInterval(advance, PLAY_MILLISECONDS);
    d3.select("#play").text("Pause");
  }
}
