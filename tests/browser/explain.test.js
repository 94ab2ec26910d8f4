import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, before, describe, it } from "node:test";
import { launchBrowser, OpenReport, runScenario, sparsecube } from "./reports.js";

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "sparsecube-explain-"));
let browser;
before(async () => (browser = await launchBrowser()));
after(async () => {
  await browser?.close();
  fs.rmSync(scratch, { recursive: true });
});

/** @param {string} name @param {object} scenario */
function explain(name, scenario) {
  const file = path.join(scratch, `${name}.json`);
  fs.writeFileSync(file, JSON.stringify(scenario));
  sparsecube(["explain", file, "--out", path.join(scratch, name)]);
  return OpenReport.open(browser, path.join(scratch, name), "explain.html");
}

/** The lines of a Matrix Market file after its size. @param {string} file */
function numbersIn(file) {
  const lines = fs.readFileSync(file, "utf8").trim().split("\n");
  return lines
    .filter((line) => line[0] !== "%")
    .slice(1)
    .map((line) => line.trim().split(/\s+/).map(Number));
}

/** Runs in the page: presses a key until the part ends, and reads the screen at each step. @param {string} key */
function stepThrough(key) {
  const all = (selector, parent = document) => [...parent.querySelectorAll(selector)];
  const marks = (selector, start) =>
    all(selector)
      .map((mark) => mark.getAttribute("d"))
      .join("")
      .split(start).length - 1;
  const read = () => ({
    place: document.querySelector("#place").textContent,
    sentence: document.querySelector("#sentence").textContent,
    lines: all("#code .current").map((line) => line.textContent),
    waiting: all(".card.waiting").length,
    cut: marks(".graph .cut", "M"),
    fillEdges: marks(".graph .new-fill", "M"),
    fillMarks: marks(".matrix .fill-mark", "M"),
    items: all(".card").flatMap((card, node) =>
      all("li", card).map((item) => ({
        node,
        title: item.querySelector("b").textContent,
        state: item.className,
        entries: all(":scope > .entry", item).map(({ firstChild, lastChild, classList }) => ({
          name: firstChild.textContent,
          value: Number(lastChild.value),
          shown: Number(lastChild.textContent.replace("−", "-")),
          changed: classList.contains("changed"),
        })),
      })),
    ),
  });
  const screens = [read()];
  for (let left = Number(document.querySelector("#step").max); left > 0; --left) {
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    screens.push(read());
  }
  return JSON.stringify(screens);
}

/** @param {OpenReport} report @param {string} address */
function goTo(report, address) {
  return report.page.evaluate(
    (hash) =>
      new Promise((done) => {
        history.replaceState(null, "", "#");
        addEventListener("hashchange", () => done(), { once: true });
        location.hash = hash;
      }),
    address,
  );
}

/** All screens of a part. @param {OpenReport} report @param {number} run @param {string} part */
async function screensOf(report, run, part) {
  await goTo(report, `run=${run}&part=${part}`);
  const screens = JSON.parse(await report.page.evaluate(stepThrough, "ArrowRight"));
  screens.forEach(({ place, sentence, lines }, k) => {
    assert.ok(place.startsWith(`Step ${k + 1} of ${screens.length}`), place);
    assert.doesNotMatch(sentence, /undefined|NaN|null|Infinity| {2}/);
    if (k > 0 && k < screens.length - 1 && part !== "mapping")
      assert.equal(lines.length, 1, sentence);
  });
  return screens;
}

/** The clock, the messages and the waits must be those of an ordinary run. */
function assertAgrees(screens, phase) {
  const clocks = screens.map(({ place }) => {
    const [, number, unit] = place.match(/at ([\d.]+) (\S+)/);
    return number * { s: 1, ms: 1e-3, µs: 1e-6 }[unit];
  });
  assert.deepEqual(
    clocks,
    clocks.toSorted((a, b) => a - b),
  );
  assert.ok(Math.abs(clocks.at(-1) / phase.time - 1) < 1e-3);
  const count = (words) => screens.filter(({ sentence }) => words.test(sentence)).length;
  assert.equal(count(/^Node \d+ sends/), phase.messages);
  assert.equal(count(/^Node \d+ receives/), phase.messages);
  screens.slice(1).forEach(({ sentence, waiting }, k) => {
    assert.equal(waiting > screens[k].waiting, /^Node \d+ waits: .*node \d/.test(sentence));
  });
  assert.equal(screens.at(-1).waiting, 0);
}

/** The finished columns on a screen, by their numbers. */
function finishedColumns({ items }) {
  const columns = items.filter(({ state }) => state === "done");
  return columns
    .map((item) => ({ ...item, j: Number(item.title.split(" ")[1]) }))
    .sort((a, b) => a.j - b.j);
}

/** @param {number} value @param {number} expected */
function assertNear(value, expected, tolerance = 1e-13) {
  assert.ok(Math.abs(value - expected) <= tolerance * Math.abs(expected), `${value} ≠ ${expected}`);
}

const KL = { ordering: "kl-narrow", forward: "separator", backward: "separator" };
const CASES = [
  { factor: "fan-in", forward: "fifs", backward: "bfbs" },
  { factor: "fan-out", forward: "ebfs", backward: "ebbs", mapping: "wrap" },
  {
    factor: { name: "fan-in", compute_ahead: true },
    forward: "general",
    backward: "sfbs",
    mapping: "wrap",
  },
  { factor: "fan-out", mapping: "list-schedule", backward: "bcbs", nodes: 3 },
  { ordering: "natural", backward: { name: "bcbs", lockstep: false }, platform: "fat-tree" },
  { ...KL },
  { ...KL, ordering: { name: "kl-wide", weights: "degree" }, nodes: 2 },
  { factor: "fan-out", platform: "small-buffers.xml", backward: "sfbs" },
];

describe("each algorithm, from its first event to its last", () => {
  const problem = path.join(scratch, "scrambled.mtx");
  const n = 14;
  const entries = [];
  for (let j = 0; j < n; ++j) {
    entries.push([j, j, 5 + j / 3]);
    for (let i = j + 1; i < n; ++i)
      if ((i * i + 3 * j * i + j) % 5 === 1) entries.push([i, j, Math.sin(i + n * j)]);
  }
  let report, folder, runs;
  before(async () => {
    const lines = entries.map(([i, j, value]) => `${i + 1} ${j + 1} ${value}\n`);
    fs.writeFileSync(
      problem,
      `%%MatrixMarket matrix coordinate real symmetric\n${n} ${n} ${lines.length}\n${lines.join("")}`,
    );
    const platform = fs.readFileSync("platforms/ipsc2.xml", "utf8");
    fs.writeFileSync(
      path.join(scratch, "small-buffers.xml"),
      platform.replace("<prop ", '<prop id="buffer_bytes" value="100"/>$&'),
    );
    const scenario = { problem, cases: CASES.map((each) => ({ nodes: 4, ...each })) };
    folder = runScenario(path.join(scratch, "checked.json"), {
      ...scenario,
      save: ["factor", "solution"],
    });
    runs = JSON.parse(fs.readFileSync(path.join(folder, "results.json"))).runs;
    report = await explain("algorithms", scenario);
  });
  after(() => report.close());
  /** @param {number} k @param {string} key */
  const saved = (k, key) => numbersIn(path.join(folder, runs[k].files[key]));

  CASES.forEach((choices, k) => {
    it(`ends on the checked factor and solution: ${JSON.stringify(choices)}`, async () => {
      assert.ok(runs[k].check.passed);
      const factoring = await screensOf(report, k + 1, "factor");
      assertAgrees(factoring, runs[k].phases.factor);
      const columns = finishedColumns(factoring.at(-1));
      assert.equal(factoring.at(-1).items.length, n);
      const factor = columns.flatMap(({ j, entries: own }) =>
        own.map(({ name, value }) => [Number(name), j, value]),
      );
      assert.deepEqual(factor, saved(k, "factor"));
      for (const { shown, value } of columns.flatMap((column) => column.entries))
        assertNear(shown, value, 5e-4);

      const ends = {};
      for (const [part, unknown] of [
        ["forward", "y"],
        ["backward", "x"],
      ]) {
        const screens = await screensOf(report, k + 1, part);
        assertAgrees(screens, runs[k].phases[part]);
        ends[unknown] = finishedColumns(screens.at(-1)).map(
          (column) => column.entries.find(({ name }) => name === unknown).value,
        );
        if (part === "backward") continue;
        // The page adds up the sums that arrive, and must come to what the node then divides.
        for (const { sentence, items } of screens.filter((screen) =>
          / solves: /.test(screen.sentence),
        )) {
          const sum = items
            .flatMap((item) => item.entries)
            .find(({ name, changed }) => name === "sum" && changed);
          assert.equal(sum?.value ?? 0, 0, sentence);
        }
        assert.equal(screens.at(-1).items.length, n);
      }
      const solution = saved(k, "solution").flat();
      assert.deepEqual(ends.x.toSorted(), solution.toSorted());
      const y = ends.x.map(() => 0);
      for (const [i, j, value] of factor) y[j - 1] += value * ends.x[i - 1];
      y.forEach((value, j) => assertNear(ends.y[j], value));
    });
  });

  it("says so when a node waits to send", async () => {
    const screens = await screensOf(report, CASES.length, "factor");
    assert.ok(screens.some(({ sentence }) => /waits: .* has no room for column/.test(sentence)));
  });

  it("steps back through the same screens", async () => {
    const forwards = await screensOf(report, 2, "factor");
    const backwards = JSON.parse(await report.page.evaluate(stepThrough, "ArrowLeft"));
    assert.deepEqual(backwards.reverse(), forwards);
  });

  it("marks each elimination's fill in the graph and the matrix, and ends on L's", async () => {
    const screens = await screensOf(report, 1, "matrix");
    let fill = 0;
    for (const { fillEdges, fillMarks, sentence } of screens) {
      assert.equal(fillEdges, Number(sentence.match(/adds (\d+) edge/)?.[1] ?? 0));
      fill += fillEdges;
      assert.equal(fillMarks, 2 * fill);
    }
    assert.ok(fill > 0);
    assert.equal(fill, saved(0, "factor").length - entries.length);
  });

  it("gives each column its parent, and each node its columns", async () => {
    const factor = saved(0, "factor");
    (await screensOf(report, 1, "tree")).slice(1, -1).forEach(({ sentence }, k) => {
      const parent = factor.find(([i, j]) => j === k + 1 && i > j)?.[0];
      assert.match(sentence, parent ? new RegExp(`its parent is ${parent},`) : /is a root/);
    });
    const shares = (await screensOf(report, 2, "mapping")).slice(1, -1);
    assert.match(shares[1].sentence, /^Node 1 owns columns 2, 6, 10 and 14,/);
  });

  for (const k of [5, 6]) {
    it(`shrinks each cut by the gain that its leaders found: ${JSON.stringify(CASES[k].ordering)}`, async () => {
      const screens = await screensOf(report, k + 1, "partition");
      // By the node that leads a cut's lower half, of which node 0 leads the first cut too.
      const [expected, finals] = [new Map(), []];
      let gains = 0;
      for (const { sentence, cut } of screens) {
        const node = Number(sentence.match(/^Node (\d+)/)?.[1]);
        if (node % 2 !== 0) continue;
        const gain = Number(sentence.match(/for a gain of (\d+)/)?.[1] ?? 0);
        if (/begins a pass/.test(sentence)) expected.set(node, cut);
        if (/ends the pass/.test(sentence)) expected.set(node, expected.get(node) - gain);
        if (/notes the new places|is final/.test(sentence)) assert.equal(cut, expected.get(node));
        if (/is final/.test(sentence)) finals.push({ cut, last: /cuts are done/.test(sentence) });
        gains += gain;
      }
      assert.ok(gains > 0);
      const levels = runs[k].ordering.cut_edges;
      assert.equal(finals[0].cut, levels[0]);
      assert.equal(
        finals.filter(({ last }) => last).reduce((sum, { cut }) => sum + cut, 0),
        levels.at(-1),
      );
    });
  }
});

describe("the page", () => {
  const title = "</script><img src=x onerror=alert(1)> {{data}}";
  let report;
  before(async () => {
    report = await explain("page", {
      title,
      cases: [
        { problem: { name: "grid2d", size: 3 }, nodes: 4, ordering: "kl-narrow" },
        { problem: { name: "grid2d", size: 10 }, nodes: 8, ordering: "natural" },
        { problem: { name: "dense", size: 1 }, nodes: 2 },
      ],
    });
  });
  after(() => report.close());
  const text = async (selector) => (await report.texts(selector)).join();

  it("works by keyboard alone, and keeps its place in the address", async () => {
    const press = async (...keys) => {
      for (const key of keys) await report.page.keyboard.press(key);
      return `${await text("nav [aria-current=true]")}, ${await text("#place")}`;
    };
    assert.equal(await text("h1"), title);
    assert.match(await press("2", "ArrowRight", "PageDown", "PageUp"), /^2 Fill, Step 2 of 12/);
    assert.match(await press("End", "ArrowRight"), /^3 Tree, Step 1 of/);
    assert.match(await press("ArrowLeft"), /^2 Fill, Step 12 of 12/);
    await press("5", "n", "n");
    await report.page.keyboard.down("Shift");
    await press("ArrowRight");
    await report.page.keyboard.up("Shift");
    assert.match(await text("#sentence"), /^Node 1 finishes column/);
    assert.match(await press("Home", "Space"), /Step (?!1 )/);
    assert.equal(await text("#play"), "Pause");
    await press("Space", "?");
    assert.equal(await text("#play"), "Play");
    assert.match(await text("dialog[open]"), /ordering: kl-narrow/);
    assert.match(await press("Escape", "r"), /^4 Factor, Step 1 of/);
    await report.page.waitForFunction(() => location.hash === "#run=2&part=factor&step=1");
    await goTo(report, "run=99&part=constructor&step=-4");
    assert.match(await press(), /^1 Fill, Step 1 of 4/);
  });

  it("fits a projector's screen, with no vertex hidden under another", async () => {
    for (const [width, height] of [
      [1024, 768],
      [1920, 1080],
    ]) {
      await report.page.setViewport({ width, height });
      for (const [run, part] of [
        [1, "partition"],
        [1, "backward"],
        [2, "matrix"],
        [2, "tree"],
        [2, "factor"],
      ]) {
        await goTo(report, `run=${run}&part=${part}`);
        const faults = await report.page.evaluate(() => {
          const found = [];
          for (const box of document.querySelectorAll("html, #sentence, #code")) {
            if (box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth)
              found.push(`${box.id || "the page"} overflows`);
          }
          const discs = [...document.querySelectorAll(".vertex rect")].map((disc) =>
            disc.getBoundingClientRect(),
          );
          discs.forEach((a, k) => {
            if (discs.slice(0, k).some((b) => Math.hypot(a.x - b.x, a.y - b.y) < 0.9 * a.width))
              found.push(`disc ${k} is covered`);
          });
          return found;
        });
        assert.deepEqual(faults, [], `${width}, run ${run}, ${part}`);
      }
    }
  });

  it("tells of a matrix of one entry, on more nodes than it needs", async () => {
    for (const part of ["matrix", "tree", "mapping", "factor", "forward"])
      await screensOf(report, 3, part);
    assert.match((await screensOf(report, 3, "backward"))[1].sentence, /x\(1\) = .* = 1\.$/);
  });
});
