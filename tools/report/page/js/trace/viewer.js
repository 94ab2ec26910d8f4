import { addChooser, setChoices } from "../widgets.js";
import {
  addDisplayControls,
  addReplayControls,
  addTimeLineLegend,
  addZoomControls,
} from "./controls.js";
import { fillPanel } from "./panel.js";
import { Scene, Shown } from "./scene.js";
import { Trace } from "./trace.js";

const VIEWER_CAPTION =
  "Each lane is a node, and below them the nodes in each state are counted. The critical path is the chain of " +
  "work and messages that the end had to wait for. The wheel zooms and dragging pans; after Tab, so do + − 0 and the arrow keys.";

/** @param {TraceData} trace */
function runName({ run, title }) {
  return `Run ${run}: ${title}`;
}

/** The first of the largest runs, and another of its problem and size, or -1. @param {TraceData[]} traces */
function openingPair(traces) {
  const most = d3.max(traces, ({ nodes }) => nodes);
  const first = traces.findIndex(({ nodes }) => nodes === most);
  return [
    first,
    traces.findIndex(
      ({ nodes, problem }, k) => k !== first && nodes === most && problem === traces[first].problem,
    ),
  ];
}

/** One traced run, or two side by side on one time scale. */
export class Viewer {
  /** @param {Box} section @param {TraceData[]} traces @param {boolean} hasFigures */
  constructor(section, traces, hasFigures) {
    this.traces = traces;
    this.hasFigures = hasFigures;
    /** @type {Map<number, Trace>} */
    this.decoded = new Map();
    this.scene = new Scene();
    this.chosen = openingPair(traces);
    this.period = "factor";

    section.append("p").attr("class", "caption").text(VIEWER_CAPTION);
    const toolbar = section.append("div").attr("class", "toolbar");
    const [choices, replay] = [0, 1].map(() => toolbar.append("div").attr("class", "row"));
    this.addRunChoosers(choices);
    this.periods = addChooser(choices, "Phase", [], (k) => {
      this.period = this.periodNames()[k];
      this.show();
    }).attr("id", "period");
    addDisplayControls(choices, this.scene);
    addZoomControls(replay, this.scene);
    this.showTime = addReplayControls(replay, this.scene);
    addTimeLineLegend(replay);
    this.panels = section.append("div").attr("class", "panels");
    this.width = 0;
    new ResizeObserver(() =>
      requestAnimationFrame(() => {
        if (this.panels.property("clientWidth") !== this.width) this.draw();
      }),
    ).observe(section.node());
  }

  /** @param {Box} row */
  addRunChoosers(row) {
    const names = this.traces.map(({ run, title }) => `${run}: ${title}`);
    const choose = (/** @type {number} */ side) => (/** @type {number} */ k) => {
      this.chosen[side] = k - side;
      this.show();
    };
    addChooser(row, "Run", names, choose(0))
      .attr("id", "run")
      .property("selectedIndex", this.chosen[0]);
    if (names.length === 1) return;
    addChooser(row, "Beside", ["nothing", ...names], choose(1))
      .attr("id", "beside")
      .property("selectedIndex", this.chosen[1] + 1);
  }

  periodNames() {
    return [
      ...new Set(this.chosen.flatMap((k) => this.traces[k]?.periods.map(({ name }) => name) ?? [])),
    ];
  }

  /** @param {number} place */
  periodOf(place) {
    return this.traces[place]?.periods.find(
      ({ name, start, end }) => name === this.period && end > start,
    );
  }

  /** Shows the whole of the chosen period of the chosen runs. */
  show() {
    const names = this.periodNames();
    if (!names.includes(this.period)) this.period = names[0];
    setChoices(this.periods, names);
    this.periods.property("selectedIndex", names.indexOf(this.period));
    const span =
      d3.max(
        this.chosen.map((k) => this.periodOf(k)),
        (period) => period && period.end - period.start,
      ) ?? 1;
    this.scene.set({ span, view: [0, span], time: 0 });
    this.draw();
  }

  draw() {
    this.width = this.panels.property("clientWidth");
    this.scene.watchers = [];
    this.scene.watch(["time"], this.showTime);
    this.panels.style("min-height", `${this.panels.property("clientHeight")}px`); // or the page would jump
    this.panels.selectAll(".panel").remove();
    const panels = this.panels
      .selectAll(".panel")
      .data(this.chosen.filter((k) => k >= 0))
      .join("div")
      .attr("class", "panel");
    panels
      .append("h3")
      .text((k) => runName(this.traces[k]))
      .attr("title", (k) => runName(this.traces[k]));
    panels.each((k, place, all) => {
      const period = this.periodOf(k);
      if (!period)
        return void d3
          .select(all[place])
          .append("p")
          .text(`This run spends no time in “${this.period}”.`);
      const trace = this.decoded.get(k) ?? new Trace(this.traces[k]);
      this.decoded.set(k, trace);
      fillPanel(d3.select(all[place]), new Shown(this.scene, trace, period), this.hasFigures);
    });
    this.panels.style("min-height", null);
  }
}
