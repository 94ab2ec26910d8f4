import { drawPaths, inputGraph, newPicture, nodeColour, ownersIn } from "./vertices.js";

const MATRIX_MARGIN = 28;

/** The matrix's nonzeros as dots, and the fill so far as crosses. @type {DrawPicture} */
export const matrixPicture = (run, width = 420, height = 420) => {
  const n = run.order.length;
  const cell = Math.min(56, (Math.min(width, height) - MATRIX_MARGIN - 12) / n);
  const side = n * cell;
  const svg = newPicture("matrix", width, height);
  const corner = [width, height].map((size) => (size - side + MATRIX_MARGIN - 12) / 2);
  const sheet = svg.append("g").attr("transform", `translate(${corner})`);
  const [ground, dots, crosses] = [0, 1, 2].map(() => sheet.append("g"));

  const every = [1, 2, 5, 10].find((step) => step * cell >= (n < 100 ? 22 : 28)) ?? 20;
  for (let j = every - 1; j < n; j += every) {
    const along = (j + 0.5) * cell;
    for (const [x, y] of [
      [along, -11],
      [-15, along],
    ]) {
      sheet
        .append("text")
        .attr("font-size", 14)
        .attr("x", x)
        .attr("y", y)
        .text(j + 1);
    }
  }
  const lattice = d3
    .range(n + 1)
    .filter((k) => cell > 9 || k % every === 0 || k === n)
    .map((k) => `M0,${k * cell}h${side}M${k * cell},0v${side}`)
    .join("");

  const r = cell * (cell > 9 ? 0.27 : 0.42);
  /** @type {Record<string, (i: number, j: number) => string>} */
  const shapes = {
    dot: (i, j) => `M${(j + 0.5) * cell - r},${(i + 0.5) * cell}a${r},${r} 0 1 0 0,-0.01z`,
    cross: (i, j) =>
      `M${(j + 0.5) * cell - 0.8 * r},${(i + 0.5) * cell - 0.8 * r}l${1.6 * r},${1.6 * r}m0,${-1.6 * r}l${-1.6 * r},${1.6 * r}`,
    box: (i, j) => `M${j * cell},${i * cell}h${cell}v${cell}h${-cell}z`,
  };

  /** @param {PictureView} view */
  const show = (view) => {
    const { eliminated = 0, current = -1 } = view;
    const owners = ownersIn(run, view);
    /** Above the diagonal is only the mirror image, once the elimination has passed. @param {number} i @param {number} j @param {string} plain */
    const colourAt = (i, j, plain) => {
      if (i < j && i < eliminated) return "#d5d9de";
      return owners ? nodeColour(owners[j]) : plain;
    };
    /** @param {Box} layer @param {number[][]} cells @param {string} shape @param {string} plain */
    const mark = (layer, cells, shape, plain) => {
      /** @type {Record<string, string>} */
      const paths = {};
      for (const [i, j] of cells) {
        const colour = colourAt(i, j, plain);
        paths[colour] = (paths[colour] ?? "") + shapes[shape](i, j);
      }
      return layer
        .selectAll("path")
        .data(Object.entries(paths))
        .join("path")
        .attr("d", ([, path]) => path);
    };
    /** @param {number[][]} cells */
    const mirrored = (cells) =>
      cells.flatMap(([i, j]) => [
        [i, j],
        [j, i],
      ]);

    const graph = view.input ? inputGraph(run) : run.graph;
    const entries = graph.flatMap((rows, j) => [j, ...rows].map((i) => [i, j]));
    mark(dots, entries, "dot", "#1b1f24")
      .attr("class", "entry-mark")
      .style("fill", ([colour]) => colour);
    mark(crosses, mirrored(run.fill.slice(0, eliminated).flat()), "cross", "#d55e00")
      .attr("class", "fill-mark")
      .style("stroke", ([colour]) => colour)
      .style("stroke-width", Math.max(1, cell / 9));
    const newest = current >= 0 && current === eliminated - 1 ? mirrored(run.fill[current]) : [];
    drawPaths(ground, {
      band: current < 0 ? "" : `M${current * cell},${current * cell}h${cell}V${side}h${-cell}z`,
      lattice,
      "new-cells": newest.map(([i, j]) => shapes.box(i, j)).join(""),
    });
  };
  show({});
  return { element: svg.node(), show };
};
