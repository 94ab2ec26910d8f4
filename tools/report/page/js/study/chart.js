import { clamped, numberText, shortened } from "../format.js";
import { addFigureLinks, addKeys, hideTip, showTip } from "../widgets.js";
import { addLegend, addSeries } from "./marks.js";

const LETTER_WIDTH = 6.7;
const MOST_SLANTED_LETTERS = 24;

/** @typedef {{x: number, y: number, left: number, right: number, text: string}} Target */

/** @param {AxisData} axis @param {number} from @param {number} to @returns {Scale} */
function scaleOf(axis, from, to) {
  const scale = axis.scale === "log" ? d3.scaleLog() : d3.scaleLinear();
  return /** @type {Scale} */ (scale.domain([axis.low, axis.high]).range([from, to]));
}

/** A label broken at spaces into at most three lines. @param {string} text @param {number} letters */
function labelLines(text, letters) {
  const [first, ...words] = text.split(" ");
  const lines = [first];
  for (const word of words) {
    const longer = `${lines[lines.length - 1]} ${word}`;
    if (longer.length > letters && lines.length < 3) lines.push(word);
    else lines[lines.length - 1] = longer;
  }
  return lines.map((line) => shortened(line, letters));
}

/** @param {PanelData} panel @param {number} width */
function layoutOf(panel, width) {
  const letters = Math.floor((0.48 * width) / LETTER_WIDTH);
  const labelsOf = (/** @type {AxisData} */ axis) =>
    axis.ticks.map(({ text }) =>
      labelLines(text, axis === panel.x ? MOST_SLANTED_LETTERS : letters),
    );
  const widest = (/** @type {AxisData} */ axis) =>
    LETTER_WIDTH * (d3.max(labelsOf(axis).flat(), (line) => line.length) ?? 0);
  const dots = panel.series.filter(({ mark }) => mark === "dots").length;
  const mostLines = d3.max(labelsOf(panel.y), (lines) => lines.length) ?? 1;
  const pitch = Math.max(21, 8 + 9 * dots, 4 + 13 * mostLines);
  const hasBars = panel.y.scale === "categories";
  const left = widest(panel.y) + (hasBars ? 12 : 36);
  const below = 40 + (panel.x.scale === "categories" ? widest(panel.x) / 2 : 0);
  const bottom =
    8 +
    (hasBars
      ? pitch * (panel.y.ticks.length + 0.2)
      : clamped(0.55 * width, panel.name ? 140 : 220, 300));
  const x = scaleOf(panel.x, left, width - 16);
  const y = hasBars ? scaleOf(panel.y, 8, bottom) : scaleOf(panel.y, bottom, 8);
  return { x, y, left, bottom, labelsOf, hasBars, width, height: bottom + below };
}

/** @param {Box} svg @param {PanelData} panel @param {ReturnType<typeof layoutOf>} layout */
function addPanelAxes(svg, panel, { x, y, left, bottom, labelsOf, hasBars, width, height }) {
  /** @param {d3.Axis<any>} generator @param {AxisData} axis @param {number} gridLength */
  const addAxis = (generator, axis, gridLength) => {
    generator
      .tickValues(axis.ticks.map((tick) => tick.value))
      .tickFormat(() => "")
      .tickSizeInner(-gridLength)
      .tickSizeOuter(0)
      .tickPadding(6);
    const group = svg.append("g").call(generator);
    group.selectAll(".tick line").attr("stroke-opacity", 0.1);
    const labels = labelsOf(axis);
    group.selectAll("text").each((_, k, texts) => {
      const text = d3.select(texts[k]);
      text
        .selectAll("tspan")
        .data(labels[k])
        .join("tspan")
        .text((line) => line)
        .attr("x", text.attr("x") ?? 0)
        .attr("dy", (__, line, all) =>
          all.length > 1 ? `${line > 0 ? 1.05 : 0.85 - 0.525 * all.length}em` : null,
        );
    });
    return group;
  };
  const across = addAxis(d3.axisBottom(x), panel.x, bottom - 8).attr(
    "transform",
    `translate(0,${bottom})`,
  );
  if (panel.x.scale === "categories") {
    across.selectAll("text").attr("text-anchor", "end").attr("transform", "rotate(-30)");
  }
  addAxis(d3.axisLeft(y), panel.y, panel.series[0]?.mark === "bars" ? 0 : width - 16 - left).attr(
    "transform",
    `translate(${left},0)`,
  );
  const label = (/** @type {AxisData} */ axis) =>
    svg.append("text").attr("text-anchor", "middle").text(axis.label);
  label(panel.x)
    .attr("x", Math.min((left + width - 16) / 2, width - (LETTER_WIDTH * panel.x.label.length) / 2))
    .attr("y", height - 5);
  if (!hasBars) label(panel.y).attr("transform", `translate(12,${bottom / 2}) rotate(-90)`);
}

/** @param {AxisData} axis @param {number} value */
function readingOf(axis, value) {
  if (axis.scale === "categories") return axis.ticks[Math.round(value)]?.text ?? "";
  return `${axis.label}: ${numberText(value)}`;
}

/** @param {PanelData} panel @param {Scale} x @param {Scale} y @returns {Target[]} */
function targetsOf(panel, x, y) {
  return panel.series
    .filter(({ mark }) => mark !== "guide" && mark !== "crosses")
    .flatMap((series) =>
      series.points.map((p) => {
        const [left, right] = (series.mark === "bars" ? [p[2], p[3]] : [p[0], p[0]]).map((v) =>
          Number(x(v)),
        );
        const lines = [series.name, readingOf(panel.x, p[0]), readingOf(panel.y, p[1]), p[4]];
        return {
          x: (left + right) / 2,
          y: Number(y(p[1])),
          left,
          right,
          text: lines.filter(Boolean).join("\n"),
        };
      }),
    );
}

/** Reads out the point under the pointer, or the one that the arrow keys reach. @param {Box} svg @param {Target[]} targets */
function addReadings(svg, targets) {
  const ring = svg
    .append("circle")
    .attr("r", 8)
    .attr("fill", "none")
    .attr("stroke", "#000")
    .attr("display", "none");
  let current = -1;
  const read = (/** @type {number} */ place) => {
    current = place;
    ring.attr("display", place < 0 ? "none" : "inline");
    if (place < 0) return hideTip();
    const { x, y, text } = targets[place];
    const { right, top } = /** @type {Element} */ (
      ring.attr("cx", x).attr("cy", y).node()
    ).getBoundingClientRect();
    showTip(text, right - 6, top + 6);
  };
  svg
    .on("mouseleave blur", () => read(-1))
    .on("mousemove", () => {
      const [x, y] = d3.mouse(svg.node());
      const distances = targets.map((t) => Math.hypot(x - clamped(x, t.left, t.right), y - t.y));
      const nearest = d3.scan(distances) ?? -1;
      read(distances[nearest] < 25 ? nearest : -1);
    });
  const step = (/** @type {number} */ by) => () =>
    read(clamped(current + by, 0, targets.length - 1));
  addKeys(svg, { ArrowRight: step(1), ArrowLeft: step(-1), Escape: () => read(-1) });
}

/** @param {Box} svg @param {PanelData} panel @param {Scale} x @param {Scale} y */
function addPointLabels(svg, panel, x, y) {
  for (const { text, at, shift, leader } of panel.labels) {
    const label = svg.append("g").attr("transform", `translate(${x(at[0])},${y(at[1])})`);
    if (leader) label.append("path").attr("d", `M0,0L${leader}`).attr("stroke", "#777");
    label
      .append("text")
      .attr("class", "point-label")
      .attr("text-anchor", "middle")
      .attr("x", shift[0])
      .attr("y", shift[1] + 4)
      .text(text);
  }
}

/** @param {Box} parent @param {PanelData} panel @param {number} width @param {string} description */
function drawPanel(parent, panel, width, description) {
  const layout = layoutOf(panel, width);
  const svg = parent
    .append("svg")
    .attr("viewBox", `0 0 ${layout.width} ${layout.height}`)
    .attr("role", "img")
    .attr("aria-label", `${description}. The arrow keys read out its points.`);
  addPanelAxes(svg, panel, layout);
  for (const series of panel.series) addSeries(svg, series, layout.x, layout.y, layout.hasBars);
  addPointLabels(svg, panel, layout.x, layout.y);
  addReadings(svg, targetsOf(panel, layout.x, layout.y));
}

/** @param {Box} figure an empty one, which has its width @param {ChartData} chart @param {boolean} hasFigures */
export function drawChart(figure, chart, hasFigures) {
  const caption = figure.append("figcaption");
  caption.append("strong").text(chart.title);
  if (hasFigures) addFigureLinks(caption, chart.figure);
  caption.append("p").attr("class", "caption").text(chart.subtitle);

  const description = `${chart.title}. ${chart.subtitle}`;
  if (chart.panels.length === 1 && !chart.panels[0].name) {
    drawPanel(figure, chart.panels[0], Math.max(300, figure.node().clientWidth), description);
    addLegend(figure, chart.legend);
  } else {
    addLegend(figure, chart.legend);
    const grid = figure.append("div").attr("class", "small-charts");
    const cells = grid.selectAll("div").data(chart.panels).join("div");
    cells.append("p").text((panel) => panel.name);
    cells.each((panel, k, all) => {
      const cell = d3.select(all[k]);
      const width = Math.max(230, /** @type {Element} */ (all[k]).clientWidth);
      drawPanel(cell, panel, width, `${description}. ${panel.name}`);
    });
  }
  if (chart.note)
    figure
      .append("p")
      .attr("class", "caption")
      .text(`${chart.note[0].toUpperCase()}${chart.note.slice(1)}.`);
}
