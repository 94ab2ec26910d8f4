import { timeText } from "../format.js";
import { addChooser, addSwatches } from "../widgets.js";
import { COLOURS } from "./palette.js";
import { moveView } from "./time_line.js";

/** @typedef {import("./scene.js").Scene} Scene */

const REPLAY_MILLISECONDS = 12000;
const SLIDER_STEPS = 500;

/** @param {Box} row @param {Scene} scene */
export function addDisplayControls(row, scene) {
  const kinds = /** @type {const} */ (["received", "arrived", "none"]);
  addChooser(row, "Messages", ["until received", "until they arrive", "hidden"], (k) =>
    scene.set({ lines: kinds[k] }),
  ).attr("id", "lines");
  const label = row.append("label");
  const box = label
    .append("input")
    .attr("type", "checkbox")
    .attr("id", "path")
    .property("checked", scene.showsPath);
  box.on("change", () => scene.set({ showsPath: box.property("checked") }));
  label.append("span").text("Critical path");
}

/** @param {Box} row @param {Scene} scene */
export function addZoomControls(row, scene) {
  const buttons = row.append("span").attr("class", "row").style("gap", "4px");
  for (const [id, text, factor] of /** @type {const} */ ([
    ["zoom-in", "Zoom in", 2],
    ["zoom-out", "Out", 0.5],
    ["zoom-all", "All", 0],
  ])) {
    buttons
      .append("button")
      .attr("id", id)
      .text(text)
      .on("click", () => moveView(scene, factor));
  }
}

/** The replay runs through the time that is in view. Returns the function that shows its time. @param {Box} row @param {Scene} scene */
export function addReplayControls(row, scene) {
  const button = row.append("button").attr("id", "play").text("Replay");
  const label = row.append("label").attr("class", "replay").text("Time");
  const slider = label
    .append("input")
    .attr("id", "time")
    .attr("type", "range")
    .attr("max", SLIDER_STEPS);
  const output = label.append("output");

  /** @type {d3.Timer | null} */
  let timer = null;
  const pause = () => {
    timer?.stop();
    timer = null;
    button.text("Replay");
  };
  const play = () => {
    let last = 0;
    if (scene.time >= scene.view[1] || scene.time < scene.view[0])
      scene.set({ time: scene.view[0] });
    button.text("Pause");
    timer = d3.timer((elapsed) => {
      const [from, to] = scene.view;
      scene.set({
        time: Math.min(to, scene.time + ((to - from) * (elapsed - last)) / REPLAY_MILLISECONDS),
      });
      last = elapsed;
      if (scene.time >= to) pause();
    });
  };
  button.on("click", () => (timer ? pause() : play()));
  slider.on("input", () => {
    pause();
    scene.set({ time: (scene.span * slider.property("value")) / SLIDER_STEPS });
  });
  return () => {
    slider
      .property("value", (SLIDER_STEPS * scene.time) / scene.span)
      .attr("aria-valuetext", timeText(scene.time));
    output.text(timeText(scene.time));
  };
}

/** @param {Box} row */
export function addTimeLineLegend(row) {
  addSwatches(row, [
    { text: "busy", colour: COLOURS.busy },
    { text: "overhead", colour: COLOURS.overhead },
    { text: "idle", colour: COLOURS.idle },
    { text: "message", colour: "#999999", kind: "stroke" },
    { text: "critical work", colour: COLOURS.path, kind: "stroke" },
    { text: "critical message", colour: COLOURS.transit, kind: "stroke" },
  ]);
}
