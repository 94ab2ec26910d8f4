import { counted, countText, timeText } from "../format.js";
import { addFigureLinks, addFileLink, addSwatches } from "../widgets.js";
import { addLinks } from "./links.js";
import { COLOURS } from "./palette.js";
import { addPattern } from "./pattern.js";
import { addTimeLine } from "./time_line.js";
import { addTraffic } from "./traffic.js";
import { addTree } from "./tree.js";

/** @typedef {import("./scene.js").Shown} Shown */

/** @param {Box} panel @param {PeriodData} period */
function addPathSplit(panel, { path }) {
  const total = d3.sum(path);
  const colours = [COLOURS.busy, COLOURS.overhead, COLOURS.transit];
  const box = panel.append("div").attr("class", "critical-path");
  const legend = addSwatches(
    box,
    ["computing", "overhead", "transit"].map((name, k) => ({
      text: `${name} ${d3.format(".1%")(path[k] / total)}`,
      colour: colours[k],
    })),
  );
  legend
    .insert("li", "li")
    .append("strong")
    .text(`Critical path ${timeText(total)}:`);
  box
    .append("div")
    .attr("class", "path-bar")
    .selectAll("span")
    .data(path)
    .join("span")
    .attr("title", timeText)
    .style("width", (seconds) => `${(100 * seconds) / total}%`)
    .style("background", (_, k) => colours[k]);
}

/** @param {Shown} shown @param {number} j */
function columnText({ trace, sweeps, period }, j) {
  const facts = [`Column ${j + 1} (${trace.order[j] + 1} in the input) on node ${trace.owner[j]}`];
  if (trace.data.cell === 1)
    facts.push(`${trace.pointers[j + 1] - trace.pointers[j]} below the diagonal`);
  if (period.phase >= 0 && sweeps.length > 0)
    facts.push(`finished at ${timeText(sweeps[0].finish[j])}`);
  return facts.join(", ");
}

/** @param {Shown} shown */
function progressText(shown) {
  const { scene, trace, sweeps } = shown;
  if (scene.time <= 0 || sweeps.length === 0)
    return "Point at a column in any view to find it in the others. A click pins it.";
  const finished = d3.range(trace.columns).filter(shown.eliminated()).length;
  const rings = trace.data.sliced ? "" : " Rings mark those at work.";
  return `${countText(finished)} of ${counted(trace.columns, "column")} finished (grey).${rings}`;
}

/** @param {Box} panel @param {Shown} shown */
function addReadout(panel, shown) {
  const readout = panel.append("p").attr("class", "readout").attr("role", "status");
  shown.scene.watch(["column", "time"], () => {
    const column = shown.pointedColumn();
    readout
      .classed("pointed", column >= 0)
      .text(column < 0 ? progressText(shown) : columnText(shown, column));
  });
}

/** @param {Box} panel @param {Shown} shown @param {string[]} [names] */
function addSmallViews(panel, shown, names) {
  const views = [
    { name: "tree", title: "Elimination tree, by owner", add: addTree },
    { name: "pattern", title: "Factor, by owner", add: addPattern },
    { name: "traffic", title: "Bytes sent, in the time shown", add: addTraffic },
    { name: "links", title: "Load on the links, both ways", add: addLinks },
  ]
    .slice(shown.trace.columns > 0 ? 0 : 2)
    .filter(({ name }) => names?.includes(name) ?? true);
  const figures = panel
    .append("div")
    .attr("class", "views")
    .selectAll("figure")
    .data(views)
    .join("figure");
  figures
    .attr("class", ({ name }) => name)
    .append("figcaption")
    .append("h4")
    .text(({ title }) => title);
  const height = Math.round(Math.min(380, Math.max(200, innerHeight - 570)));
  figures.each(({ add }, k, all) => add(d3.select(all[k]), shown, height));
}

/** The time line, and the small views that are named or else all. @param {Box} panel @param {Shown} shown @param {string[]} [names] */
export function addViews(panel, shown, names) {
  const {
    trace: { data, columns },
    period,
  } = shown;
  addTimeLine(panel.append("figure").attr("class", "time-line"), shown);
  addPathSplit(panel, period);
  if (data.omissions.length > 0) {
    panel
      .append("p")
      .attr("class", "notice")
      .text(`This trace is too large to show in full. ${data.omissions.join(" ")}`);
  }
  if (!data.aligned && period.phase >= 0) {
    panel
      .append("p")
      .attr("class", "caption")
      .text(
        "The phases are not aligned: this is the time from the first node's entry until the last has left.",
      );
  }
  if (columns > 0 && names?.length !== 0) addReadout(panel, shown);
  addSmallViews(panel, shown, names);
}

/** All views of one run, and its files. @param {Box} panel @param {Shown} shown @param {boolean} hasFigures */
export function fillPanel(panel, shown, hasFigures) {
  const { data } = shown.trace;
  addViews(panel, shown);
  const files = panel.append("p").attr("class", "row caption").text("Files beside this page:");
  if (hasFigures) addFigureLinks(files, shown.period.figure);
  if (data.perfetto) addFileLink(files, "whole trace for Perfetto", data.perfetto);
  if (data.paje) addFileLink(files, "in Paje's format", data.paje);
}
