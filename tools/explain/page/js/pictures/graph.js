import { graphPlaces } from "./graph_layout.js";
import { bowedLine, drawDiscs, drawPaths, inputGraph, newPicture, ownersIn } from "./vertices.js";

/** An edge bows if it would pass under a third vertex. @param {number[][]} places @param {number} radius @param {number} v @param {number} w */
function edgeAround(places, radius, v, w) {
  const [[x0, y0], [x1, y1]] = [places[v], places[w]];
  const length = Math.hypot(x1 - x0, y1 - y0);
  let bow = 0;
  places.forEach(([x, y], u) => {
    const along = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / length;
    const beside = ((x - x0) * (y1 - y0) - (y - y0) * (x1 - x0)) / length;
    if (u === v || u === w || along < 0 || along > length || Math.abs(beside) > 1.2 * radius)
      return;
    bow = (beside > 0 ? -1 : 1) * Math.min(2.2 * radius, length / 4);
  });
  return bowedLine(places[v], places[w], bow).path;
}

/** @param {PictureView} view @param {number} i @param {number} j the lower end @param {number} [maker] the column that filled it */
function edgeKind({ eliminated = 0, current, sides }, i, j, maker) {
  if (sides)
    return Math.min(sides[i], sides[j]) < 0 ? "gone" : sides[i] === sides[j] ? "edge" : "cut";
  if (j === current && j === eliminated - 1) return "active";
  if (j < eliminated) return "gone";
  if (maker === undefined) return "edge";
  return maker === current ? "new-fill" : "fill";
}

/** The matrix as a graph, with the fill so far. @type {DrawPicture} */
export const graphPicture = (run, width = 420, height = 420) => {
  const n = run.order.length;
  const radius = Math.min(19, 0.24 * Math.sqrt((width * height) / n));
  const ofInput = inputGraph(run);
  const places = graphPlaces(ofInput, [width, height], radius);
  const svg = newPicture("graph", width, height);
  svg.classed("crowded", run.graph.flat().length > 12 * n);
  const [edgeLayer, discLayer, badgeLayer] = [0, 1, 2].map(() => svg.append("g"));
  /** @type {string[]} */
  const drawnEdges = [];

  /** @param {PictureView} view */
  const show = (view) => {
    const { eliminated = 0, current, sides, solid = [], badges = [] } = view;
    const vertexOf = view.input ? d3.range(n) : run.order;
    const paths = { gone: "", edge: "", fill: "", active: "", cut: "", "new-fill": "" };
    /** @param {number} i @param {number} j @param {number} [maker] */
    const addEdge = (i, j, maker) => {
      const [v, w] = [vertexOf[i], vertexOf[j]].sort(d3.ascending);
      paths[edgeKind(view, i, j, maker)] += drawnEdges[v * n + w] ??= edgeAround(
        places,
        radius,
        v,
        w,
      );
    };
    (view.input ? ofInput : run.graph).forEach((neighbours, j) => {
      for (const i of neighbours) if (i > j) addEdge(i, j);
    });
    run.fill.slice(0, eliminated).forEach((made, maker) => {
      for (const [i, j] of made) if (j >= eliminated || j === current) addEdge(i, j, maker);
    });
    drawPaths(edgeLayer, paths);

    const owners = ownersIn(run, view);
    const discs = vertexOf.map((vertex, j) => ({
      at: places[vertex],
      text: `${j + 1}`,
      node: owners?.[j],
      solid: solid.includes(j),
      square: sides?.[j] === 1,
      kind: j === current ? "current" : j < eliminated || sides?.[j] === -1 ? "faded" : "",
    }));
    drawDiscs(discLayer, radius, discs);
    badgeLayer
      .selectAll("text")
      .data(badges)
      .join("text")
      .attr("class", "badge")
      .attr("font-size", Math.min(16, 1.15 * radius))
      .attr("x", (_, j) => discs[j].at[0] + 1.15 * radius)
      .attr("y", (_, j) => discs[j].at[1] - 1.4 * radius)
      .text((badge, j) => (sides?.[j] === -1 ? "" : badge));
  };
  show({});
  return { element: svg.node(), show };
};
