import { Frame } from "./frame.js";
import { addGrid, addLoadLegend, Loads, paintLoads } from "./loads.js";

/** Larger machines are shown by groups of nodes. */
const MOST_TRAFFIC_ROWS = 1024;

/** @param {Box} figure @param {import("./scene.js").Shown} shown @param {number} height */
export function addTraffic(figure, shown, height) {
  const group = Math.ceil(shown.trace.nodes / MOST_TRAFFIC_ROWS);
  const size = Math.ceil(shown.trace.nodes / group);
  const unit = group > 1 ? `group of ${group} nodes` : "node";
  const loads = new Loads(size, size);
  const frame = new Frame(figure, "Traffic matrix. The arrow keys read out its cells.", {
    height,
    left: 32 + 7 * String(size).length,
    bottom: 36,
    square: true,
  });
  addGrid(
    frame,
    loads,
    [`To ${unit}`, `From ${unit}`],
    (to, from) => `From ${unit} ${from} to ${unit} ${to}`,
  );
  const updateLegend = addLoadLegend(figure, loads);
  shown.scene.watch(["view", "time"], () => {
    loads.clear();
    for (const m of shown.messagesSoFar())
      loads.add(Math.floor(m.to / group), Math.floor(m.from / group), m);
    paintLoads(frame, loads);
    updateLegend();
  });
}
