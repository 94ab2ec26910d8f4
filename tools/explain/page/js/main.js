import { setChoices } from "../../../report/page/js/widgets.js";
import { Player } from "./player.js";

/** Each run is named by the choices in which the runs differ. @param {ExplainedRun[]} runs */
function runNames(runs) {
  const keys = [...new Set(runs.flatMap(({ choices }) => Object.keys(choices)))];
  const varied = keys.filter((key) =>
    runs.some(({ choices }) => choices[key] !== runs[0].choices[key]),
  );
  return runs.map(({ choices }, k) => {
    const words = varied.map((key) =>
      /^[\d.]+$|^true$|^false$/.test(choices[key]) ? `${key} ${choices[key]}` : choices[key],
    );
    return `Run ${k + 1}: ${words.join(", ")}`;
  });
}

function showKeys() {
  document.querySelector("dialog")?.showModal();
}

/** @param {Player} player @param {KeyboardEvent} event */
function actionOf(player, { key, shiftKey, target }) {
  if (/^[1-9]$/.test(key)) return () => player.openPart(Number(key) - 1);
  // Space belongs to the button or list that has the focus.
  if (key === " " && /** @type {Element} */ (target).matches("button, select")) return undefined;
  /** @type {Record<string, () => void>} */
  const actions = {
    arrowright: () => player.move(1, shiftKey),
    arrowleft: () => player.move(-1, shiftKey),
    pagedown: () => player.move(1),
    pageup: () => player.move(-1),
    home: () => player.goTo(0),
    end: () => player.goTo(Infinity),
    " ": () => player.togglePlay(),
    n: () => player.follow(player.followed + 1),
    r: () => player.openRun((player.runIndex + 1) % player.study.runs.length),
    f: () =>
      document.fullscreenElement
        ? document.exitFullscreen()
        : document.documentElement.requestFullscreen(),
    "?": showKeys,
  };
  return actions[key.toLowerCase()];
}

/** @param {Player} player */
function addControls(player) {
  /** @param {string} id @param {string} event @param {(control: any) => void} action */
  const on = (id, event, action) => d3.select(`#${id}`).on(event, () => action(d3.event.target));
  on("first", "click", () => player.goTo(0));
  on("back", "click", () => player.move(-1));
  on("next", "click", () => player.move(1));
  on("last", "click", () => player.goTo(Infinity));
  on("play", "click", () => player.togglePlay());
  on("help", "click", showKeys);
  on("step", "input", ({ value }) => player.goTo(Number(value)));
  on("follow", "change", ({ selectedIndex }) => player.follow(selectedIndex - 1));
  on("run", "change", ({ selectedIndex }) => player.openRun(selectedIndex));
  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector("dialog[open]"))
      return;
    const action = actionOf(player, event);
    if (!action) return;
    event.preventDefault();
    if (event.key !== " ") player.pause();
    action();
  });
  addEventListener("hashchange", ({ newURL }) => player.openAddress(newURL));
  addEventListener("resize", () => player.openPart(player.partIndex, player.step));
}

function startExplaining() {
  /** @type {ExplainedStudy} */
  const study = JSON.parse(d3.select("#data").text());
  document.title = study.title;
  d3.select("h1").text(study.title);
  setChoices(d3.select("#run").property("hidden", study.runs.length === 1), runNames(study.runs));
  const player = new Player(study);
  addControls(player);
  player.openAddress(location.href);
}

startExplaining();
