import {
  addReplayControls,
  addTimeLineLegend,
  addZoomControls,
} from "../../../report/page/js/trace/controls.js";
import { addViews } from "../../../report/page/js/trace/panel.js";
import { Scene, Shown } from "../../../report/page/js/trace/scene.js";
import { Trace } from "../../../report/page/js/trace/trace.js";

/** @param {Box} figure @param {Scene} scene */
function addTimeLineToolbar(figure, scene) {
  const toolbar = figure.append("div").attr("class", "toolbar");
  const row = toolbar.append("div").attr("class", "row");
  addZoomControls(row, scene);
  scene.watch(["time"], addReplayControls(row, scene));
  addTimeLineLegend(toolbar);
  toolbar.selectAll("[id]").attr("id", null); // A report has one toolbar, and a lesson several.
}

/** One phase of one run, or of two on one time scale. @param {Box} figure @param {TimeLineData} picture @param {LessonData["traces"]} traces */
export function drawTimeLines(figure, { title, phase, runs, views }, traces) {
  figure.append("figcaption").append("strong").text(title);
  const scene = new Scene();
  const shown = runs.map(({ trace }) => {
    const period = traces[trace].periods.find(({ name }) => name === phase);
    return new Shown(scene, new Trace(traces[trace]), /** @type {PeriodData} */ (period));
  });
  const span = Math.max(...shown.map(({ length }) => length));
  scene.set({ span, view: [0, span] });
  addTimeLineToolbar(figure, scene);

  const box = figure.append("div").attr("class", "panels");
  // In the middle of a text the wheel must scroll, so it zooms only with Ctrl.
  box.on("wheel", () => d3.event.ctrlKey || d3.event.stopPropagation(), true);
  const panels = runs.map(() => box.append("div").attr("class", "panel"));
  panels.forEach((panel, k) => {
    if (runs.length > 1) panel.append("h3").text(runs[k].name);
    addViews(panel, shown[k], views);
  });
}
