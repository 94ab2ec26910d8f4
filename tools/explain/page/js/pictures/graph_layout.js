import { stretchedTo } from "./vertices.js";

/** Edges on the shortest paths. The limit curls long paths up, and keeps loose pieces near. @param {number[][]} graph */
function graphDistances(graph) {
  const limit = Math.ceil(2.2 * Math.sqrt(graph.length));
  const distances = graph.map((_, start) => {
    const distance = graph.map(() => Infinity);
    distance[start] = 0;
    const queue = [start];
    for (const v of queue) {
      for (const w of graph[v]) {
        if (distance[w] < Infinity) continue;
        distance[w] = distance[v] + 1;
        queue.push(w);
      }
    }
    return distance.map((edges) => (edges < Infinity ? Math.min(edges, limit) : edges));
  });
  const apart = 1 + 0.6 * Math.max(...distances.flat().filter(Number.isFinite));
  return distances.map((row) => row.map((edges) => (edges < Infinity ? edges : apart)));
}

/** Classical scaling: two leading eigenvectors of the centred squared distances. @param {number[][]} distances */
function scaledPlaces(distances) {
  const n = distances.length;
  /** @type {number[][]} */
  const axes = [];
  /** @param {number[]} a @param {number[]} b */
  const dot = (a, b) => d3.sum(a, (value, k) => value * b[k]);
  /** @param {number[]} vector */
  const normalized = (vector) => {
    for (const other of [vector.map(() => n ** -0.5), ...axes]) {
      const along = dot(vector, other);
      vector = vector.map((value, k) => value - along * other[k]);
    }
    const norm = Math.hypot(...vector) || 1;
    return vector.map((value) => value / norm);
  };
  const squares = distances.map((row) => row.map((edges) => -edges * edges));
  for (const frequency of [1, 2]) {
    let axis = normalized(d3.range(n).map((v) => Math.sin(frequency * (v + 1) ** 2)));
    for (let round = 0; round < 40; ++round)
      axis = normalized(squares.map((row) => dot(row, axis)));
    axes.push(axis);
  }
  // The small offsets part vertices that have the same neighbours.
  return d3.range(n).map((v) => axes.map((axis, k) => n * axis[v] + 0.05 * Math.sin(v + 2 * k)));
}

/** Stress majorization (Gansner, Koren and North 2004). @param {number[][]} places @param {number[][]} distances */
function reduceStress(places, distances) {
  for (let round = 0; round < 150; ++round) {
    places.forEach((place, v) => {
      let [x, y, total] = [0, 0, 0];
      places.forEach((other, w) => {
        if (v === w) return;
        const [dx, dy] = [place[0] - other[0], place[1] - other[1]];
        const stretch = distances[v][w] / (Math.sqrt(dx * dx + dy * dy) || 1);
        const weight = 1 / (distances[v][w] * distances[v][w]);
        x += weight * (other[0] + stretch * dx);
        y += weight * (other[1] + stretch * dy);
        total += weight;
      });
      if (total > 0) places[v] = [x / total, y / total];
    });
  }
}

/** Turns the edges towards the axes, and the first vertex to the top left. @param {number[][]} places @param {number[][]} graph */
function uprightPlaces(places, graph) {
  const angles = graph.flatMap((neighbours, v) =>
    neighbours.map((w) => 4 * Math.atan2(places[w][1] - places[v][1], places[w][0] - places[v][0])),
  );
  const turn = Math.atan2(d3.sum(angles, Math.sin), d3.sum(angles, Math.cos)) / 4;
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  const turned = places.map(([x, y]) => [cos * x + sin * y, cos * y - sin * x]);
  const signs = [0, 1].map((axis) =>
    turned[0][axis] > Number(d3.mean(turned, (p) => p[axis])) ? -1 : 1,
  );
  const flipped = turned.map((place) => place.map((value, axis) => signs[axis] * value));
  const [first, second = first] = flipped;
  const steep = Math.abs(second[1] - first[1]) > Math.abs(second[0] - first[0]);
  return steep ? flipped.map(([x, y]) => [y, x]) : flipped;
}

/** Halves the points and their box again and again, and draws each towards a cell of its own. @param {number[][]} places @param {number[]} low @param {number[]} high */
function spreadEvenly(places, low, high) {
  if (places.length === 1) {
    for (const axis of [0, 1])
      places[0][axis] += 0.7 * ((low[axis] + high[axis]) / 2 - places[0][axis]);
    return;
  }
  const axis = high[0] - low[0] > high[1] - low[1] ? 0 : 1;
  const sorted = places.toSorted((a, b) => a[axis] - b[axis]);
  const half = places.length >> 1;
  const border = low[axis] + ((high[axis] - low[axis]) * half) / places.length;
  spreadEvenly(sorted.slice(0, half), low, high.with(axis, border));
  spreadEvenly(sorted.slice(half), low.with(axis, border), high);
}

/** @param {number[][]} places @param {number[]} size @param {number} margin @param {number} gap */
function pushApart(places, size, margin, gap) {
  for (let round = 0, moved = true; moved && round < 300; ++round) {
    moved = false;
    places.forEach((place, v) => {
      for (let w = 0; w < v; ++w) {
        const other = places[w];
        const [dx, dy] = [place[0] - other[0], place[1] - other[1]];
        if (dx * dx + dy * dy > 0.95 * gap * gap) continue;
        const angle = Math.atan2(dy, dx) + 0.2 * Math.sin(v + w + round);
        const push = (gap - Math.hypot(dx, dy)) / 2;
        [Math.cos(angle), Math.sin(angle)].forEach((share, axis) => {
          const inside = (/** @type {number} */ at) =>
            Math.max(margin, Math.min(size[axis] - margin, at));
          place[axis] = inside(place[axis] + push * share);
          other[axis] = inside(other[axis] - push * share);
        });
        moved = true;
      }
    });
  }
}

/** Places for discs that don't overlap. They depend on the graph alone. @param {number[][]} graph @param {number[]} size @param {number} radius */
export function graphPlaces(graph, size, radius) {
  const distances = graphDistances(graph);
  const free = scaledPlaces(distances);
  reduceStress(free, distances);
  const margin = 1.9 * radius;
  const places = stretchedTo(uprightPlaces(free, graph), size, margin, 1.3);
  const gap = 2.7 * radius;
  const crowded = places.filter(([x, y], v) =>
    places.some((at, w) => v !== w && Math.hypot(x - at[0], y - at[1]) < gap),
  );
  if (crowded.length > places.length / 3) spreadEvenly(places, [0, 0], size);
  pushApart(places, size, margin, gap);
  return places;
}
