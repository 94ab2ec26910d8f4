/** @typedef {(value: number) => number} Placing from a value to pixels */

/** The shapes and dashes of a series, in the order of the figure files. */
const SHAPES = [
  "M1,0A1,1 0 1 1 -1,0A1,1 0 1 1 1,0Z",
  "M-.9,-.9H.9V.9H-.9Z",
  "M0,-1.25L1.1,.75H-1.1Z",
  "M0,-1.25L1.15,0L0,1.25L-1.15,0Z",
  "M0,1.25L1.1,-.75H-1.1Z",
];
const DASHES = ["none", "7 4", "2 3", "8 3 2 3", "14 4", "8 3 2 3 2 3", "2 7", "4 2"];
const CROSS = "M-1,-1L1,1M-1,1L1,-1";

/** @param {Box} group @param {SeriesData} series @param {Placing} x @param {Placing} y */
function addSymbols(group, series, x, y) {
  const filled = series.mark === "line" || series.mark === "dots";
  const size = filled ? 3.2 : 5.5;
  group
    .append("g")
    .selectAll("path")
    .data(series.points)
    .join("path")
    .attr("d", series.mark === "crosses" ? CROSS : SHAPES[series.shape])
    .attr("transform", (p) => `translate(${x(p[0])},${y(p[1])}) scale(${size})`)
    .attr("fill", filled ? series.colour : "none")
    .attr("stroke", filled ? "none" : series.colour)
    .attr("stroke-width", 1.3 / size);
}

/** @param {Box} group @param {SeriesData} series @param {Placing} x @param {Placing} y */
function addLine(group, series, x, y) {
  group
    .append("path")
    .attr("d", `M${series.points.map((p) => `${x(p[0])},${y(p[1])}`).join("L")}`)
    .attr("fill", "none")
    .attr("stroke", series.colour)
    .attr("stroke-width", series.mark === "guide" ? 1 : 1.8)
    .attr("stroke-dasharray", DASHES[series.dash]);
}

/** The range over seeds. @param {Box} group @param {SeriesData} series @param {Placing} x @param {Placing} y @param {boolean} inRows */
function addSpread(group, series, x, y, inRows) {
  if (series.points.every((p) => p[2] === p[3])) return;
  const edge = (/** @type {2|3} */ side) =>
    series.points.map((p) => (inRows ? `${x(p[side])},${y(p[1])}` : `${x(p[0])},${y(p[side])}`));
  const [lows, highs] = [edge(2), edge(3)];
  const spread = group.append("path").attr("class", "spread");
  if (series.mark === "dots") {
    spread
      .attr("d", lows.map((low, k) => `M${low}L${highs[k]}`).join(""))
      .attr("stroke", series.colour);
  } else {
    spread
      .attr("d", `M${[...lows, ...highs.reverse()].join("L")}Z`)
      .attr("fill", series.colour)
      .attr("opacity", 0.2);
  }
}

/** @param {Box} group @param {SeriesData} series @param {Placing} x @param {Placing} y */
function addBars(group, series, x, y) {
  group
    .selectAll("rect")
    .data(series.points)
    .join("rect")
    .attr("x", (p) => x(p[2]))
    .attr("width", (p) => x(p[3]) - x(p[2]))
    .attr("y", (p) => y(p[1] - 0.38))
    .attr("height", y(0.76) - y(0))
    .attr("fill", series.colour);
}

/** @param {Box} parent @param {SeriesData} series @param {Placing} x @param {Placing} y */
export function addSeries(parent, series, x, y, inRows = false) {
  const group = parent.append("g").attr("class", `series ${series.mark}`);
  if (series.mark === "bars") return addBars(group, series, x, y);
  if (["line", "dots"].includes(series.mark)) addSpread(group, series, x, y, inRows);
  if (["line", "curve", "guide"].includes(series.mark)) addLine(group, series, x, y);
  if (!["curve", "guide"].includes(series.mark)) addSymbols(group, series, x, y);
}

/** Each entry shows a small sample of its series. @param {Box} parent @param {SeriesData[]} all */
export function addLegend(parent, all) {
  const legend = parent.append("ul").attr("class", "legend");
  for (const series of all) {
    const item = legend.append("li");
    const joined = ["line", "curve", "guide"].includes(series.mark);
    const width = joined ? 24 : 14;
    const points = (joined ? [-1, 0.5, 2] : [0.5]).map(
      (at) => /** @type {PointData} */ ([at, 0, 0, 0, ""]),
    );
    if (series.mark === "bars") points[0][3] = 1;
    const sample = item
      .append("svg")
      .attr("width", width)
      .attr("height", 14)
      .attr("aria-hidden", true);
    addSeries(
      sample,
      { ...series, points },
      (at) => at * width,
      (at) => 7 + 14 * at,
    );
    item.append("span").text(series.name);
  }
}
