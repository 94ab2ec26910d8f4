import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, before, describe, it } from "node:test";
import { writeLargeResults } from "./large_trace.js";
import { launchBrowser, OpenReport, runScenario, sparsecube } from "./reports.js";

const BUSY = [0x00, 0x72, 0xb2];
const POINTED = [0xd4, 0x00, 0x7f];
const ELIMINATED = [0xdc, 0xdc, 0xdc];
const SUBTREE = [0x56, 0xb4, 0xe9];
const UPDATE = [0x9a, 0x8f, 0xd8];
const BASE = "canvas:first-of-type";
const OVERLAY = "canvas:last-of-type";

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "sparsecube-page-"));
let browser;
before(async () => (browser = await launchBrowser()));
after(async () => {
  await browser?.close();
  fs.rmSync(scratch, { recursive: true });
});

/** The first number in a text, and a time in seconds. @param {string} text */
function figureIn(text) {
  const [, number, unit] = text.match(/([\d,.]+)(?: (ms|µs))?/);
  return Number(number.replaceAll(",", "")) * ({ ms: 1e-3, µs: 1e-6 }[unit] ?? 1);
}

/** @param {number[]} ticks */
const rangeOf = (ticks) => ticks.at(-1) - ticks[0];

describe("a report of fan-in against fan-out", () => {
  let report, runs, traced;
  before(async () => {
    const folder = runScenario(path.join(scratch, "fans.json"), {
      problem: { name: "grid2d", size: 15 },
      factor: ["fan-in", "fan-out"],
      cases: [{ nodes: [1, 2] }, { nodes: 8, trace: true }],
    });
    runs = JSON.parse(fs.readFileSync(path.join(folder, "results.json"))).runs;
    traced = runs.filter((run) => run.files?.trace);
    report = await OpenReport.open(browser, folder);
  });
  after(() => report.close());

  it("draws the study as it opens, within the screen's width", async () => {
    const titles = await report.texts(".chart figcaption strong");
    for (const title of ["Speed-up: whole run", "Efficiency: whole run", "Time by phase"])
      assert.ok(titles.includes(title), title);
    await report.press(".chart > svg", "ArrowRight", "ArrowRight");
    const speedup = runs.find((run) => run.settings.nodes === 2).speedup;
    assert.match(
      (await report.texts("#tip"))[0],
      new RegExp(`Speed-up: ${Number(speedup.toPrecision(4))}`),
    );
    assert.ok(await report.page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  });

  it("opens with the finding, and then the main chart", async () => {
    const [quick, slow] = traced.toSorted((a, b) => a.time - b.time);
    const [finding] = await report.texts("header .findings");
    assert.match(
      finding,
      new RegExp(`${quick.settings.factor} is fastest: ${slow.settings.factor}`),
    );
    const { bottom } = await report.page.$eval(".chart", (chart) =>
      chart.getBoundingClientRect().toJSON(),
    );
    assert.ok(bottom < 768);
  });

  it("sorts the runs", async () => {
    const column = 1 + (await report.texts("#runs th")).indexOf("Time (s)");
    await report.press(`#runs th:nth-child(${column}) button`, "Enter");
    const expected = runs.toSorted((a, b) => a.time - b.time).map((run) => String(run.number));
    assert.deepEqual(await report.texts("#runs td:first-child"), expected);
  });

  it("compares two runs on one scale, with the messages and the time of each phase", async () => {
    for (const phase of ["backward", "factor"]) {
      await report.page.select("#period", phase);
      const [left, right] = await report.timeTicks();
      assert.deepEqual(left, right);
      assert.deepEqual(
        (await report.texts(".tally")).map(figureIn),
        traced.map((run) => run.phases[phase].messages),
      );
      const lengths = (await report.texts(".critical-path strong")).map(figureIn);
      traced.forEach((run, k) =>
        assert.ok(Math.abs(lengths[k] / run.phases[phase].time - 1) < 1e-3),
      );
    }
  });

  it("zooms and pans both runs with the wheel, the mouse and the keys", async () => {
    const [whole] = await report.timeTicks();
    const [x, y] = await report.pointAt(".time-line .surface");
    await report.page.mouse.wheel({ deltaY: -1200 });
    await report.page.waitForFunction(
      () => document.querySelector(".time-axis text").textContent !== "0",
    );
    const [zoomed, other] = await report.timeTicks();
    assert.ok(rangeOf(zoomed) < rangeOf(whole) / 2);
    assert.deepEqual(other, zoomed);

    await report.page.mouse.down();
    await report.page.mouse.move(x - 250, y);
    await report.page.mouse.up();
    const [dragged] = await report.timeTicks();
    assert.ok(dragged[0] > zoomed[0]);
    await report.press(".time-line .frame", "ArrowLeft", "ArrowLeft");
    assert.ok((await report.timeTicks())[1][0] < dragged[0]);
    await report.press(".time-line .frame", "0");
    assert.deepEqual(await report.timeTicks(), [whole, whole]);
  });

  it("shows a column of the tree in both factors and on both time lines", async () => {
    const marks = () => report.shares(`:is(.pattern, .time-line) ${OVERLAY}`, POINTED);
    await report.page.mouse.move(0, 0);
    assert.deepEqual(await marks(), [0, 0, 0, 0]);
    await report.pointAt(".tree .surface", 0.5, 0.03);
    assert.match((await report.texts(".readout"))[1], /^Column 225 /);
    assert.ok((await marks()).every((share) => share > 0));
    await report.press(".tree .frame", "ArrowDown");
    assert.match((await report.texts(".readout"))[0], /^Column 224 .* 1 below the diagonal/);
    await report.press(".tree .frame", "Escape");
    assert.deepEqual(await marks(), [0, 0, 0, 0]);
  });

  it("reads out the traffic and the links", async () => {
    await report.pointAt(".traffic .surface", 1.5 / 8, 0.5 / 8);
    assert.match((await report.texts("#tip"))[0], /^From node 0 to node 1\n[1-9]\d* messages/);
    let crossings = 0;
    for (let link = 0; link < 12; ++link) {
      await report.press(".links .frame", "ArrowRight");
      crossings += figureIn((await report.texts("#tip"))[0].split("\n")[1]);
    }
    const { messages, mean_hops: hops } = traced[0].phases.factor;
    assert.equal(crossings, Math.round(messages * hops));
  });

  it("replays the elimination", async () => {
    const grey = async () => (await report.shares(`.tree ${BASE}`, ELIMINATED))[0];
    const finished = async () => figureIn((await report.texts(".readout"))[0]);
    const atFirst = await grey();
    await report.press("#time", "PageUp");
    const [early, earlyGrey] = [await finished(), await grey()];
    assert.ok(early > 0 && early < 225 && earlyGrey > atFirst);
    await report.press("#play", "Enter");
    await report.page.waitForFunction(() => document.querySelector("#time").value > 75);
    await report.press("#play", "Enter");
    assert.ok((await finished()) > early);
    await report.press("#time", "End");
    assert.equal(await finished(), 225);
    assert.ok((await grey()) > earlyGrey);
  });

  it("shows one run alone", async () => {
    await report.page.select("#beside", "nothing");
    assert.equal((await report.texts(".panel")).length, 1);
  });
});

it("draws other tasks, whose phases are not aligned or that have no factor, and a failure", async () => {
  const program = { name: "random-lp", rows: 20, columns: 40 };
  const folder = runScenario(path.join(scratch, "tasks.json"), {
    trace: true,
    cases: [
      { task: "interior-point", problem: program, nodes: 3 },
      { task: "network", nodes: 32, message_bytes: 64 },
    ],
  });
  const file = path.join(folder, "results.json");
  const results = JSON.parse(fs.readFileSync(file));
  results.runs.push({
    ...results.runs[0],
    number: 3,
    files: {},
    status: "failed",
    error: "it stalled",
  });
  fs.writeFileSync(file, JSON.stringify(results));
  sparsecube(["report", folder]);

  const report = await OpenReport.open(browser, folder);
  assert.ok((await report.texts("#failures td")).includes("it stalled"));
  assert.ok((await report.texts(".chart figcaption strong")).includes("Convergence"));
  assert.deepEqual(await report.texts(".tree"), []);
  await report.press(".links .frame", "ArrowDown");
  assert.match((await report.texts("#tip"))[0], /^Link between nodes 0 and 2/);
  await report.page.select("#run", (await report.texts("#run option"))[0]);
  await report.page.select("#period", "factor 2");
  await report.press("#time", "End");
  assert.match((await report.texts(".readout"))[0], /^20 of 20 columns/);
  await report.close();
});

it("draws every link that a message crossed, on any network", async () => {
  const torus = (sides, hosts) => {
    const file = path.join(scratch, `torus-${hosts}.xml`);
    fs.writeFileSync(
      file,
      `<cluster id="t" prefix="n" suffix="" radical="0-${hosts - 1}" speed="1Mf" bw="1MBps" lat="1us"
         topology="TORUS" topo_parameters="${sides}"/>`,
    );
    return file;
  };
  const examples = ["fat-tree", "dragonfly", "two-clusters"].map((name) =>
    path.resolve(`tests/sim/platforms/${name}.xml`),
  );
  const folder = runScenario(path.join(scratch, "networks.json"), {
    problem: { name: "grid2d", size: 8 },
    mapping: "wrap",
    nodes: 11,
    trace: true,
    platform: [torus("11", 11), torus("3,2,2", 12), "sequent-s81", ...examples],
  });
  const { runs } = JSON.parse(fs.readFileSync(path.join(folder, "results.json")));
  const report = await OpenReport.open(browser, folder);
  await report.page.select("#beside", "nothing");
  const names = await report.texts("#run option");
  assert.equal(names.length, runs.length);
  for (const [k, { phases }] of runs.entries()) {
    await report.page.select("#run", names[k]);
    await report.page.select("#period", "factor");
    await report.settle();
    const tips = await report.page.$$eval(".links .link", (links) =>
      links.map((link) => {
        link.dispatchEvent(new MouseEvent("mousemove"));
        return document.querySelector("#tip").textContent;
      }),
    );
    const crossings = tips.reduce((sum, tip) => sum + figureIn(tip.split("\n")[1]), 0);
    assert.equal(crossings, Math.round(phases.factor.messages * phases.factor.mean_hops), names[k]);
  }
  await report.close();
});

it("keeps a title and a file's name as text, in the page and in the figures", async () => {
  const title = "</script><b>\"q\" 'r' `echo x` ${1} \\n %s @a &#x3c ]]> <!-- {{data}} é_1";
  const name = "<i>'\"`echo x`%n.mtx";
  fs.writeFileSync(
    path.join(scratch, name),
    "%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 2\n2 1 1\n2 2 2\n",
  );
  const problem = [name, { name: "dense", size: 3 }];
  const folder = runScenario(path.join(scratch, "'`echo y`\".json"), {
    title,
    problem,
    cases: [{ nodes: 1 }, { nodes: 2, trace: true }],
  });
  const report = await OpenReport.open(browser, folder);
  assert.deepEqual(await report.texts("h1"), [title]);
  assert.equal(await report.page.title(), title);
  assert.ok((await report.texts("#runs td")).includes(name));
  assert.deepEqual(await report.texts("b, i"), []);

  const links = await report.page.$$eval("a[href^='./']", (all) =>
    all.map((a) => a.getAttribute("href")),
  );
  for (const link of links)
    assert.ok(fs.statSync(path.join(folder, decodeURIComponent(link))).size > 0, link);
  for (const figure of links.filter((link) => link.endsWith(".svg"))) {
    const text = await report.page.evaluate(
      (svg) => new DOMParser().parseFromString(svg, "image/svg+xml").documentElement.textContent,
      fs.readFileSync(path.join(folder, figure), "utf8"),
    );
    const joined = (words) => words.replace(/\s/g, "");
    assert.ok(joined(text).includes(joined(name)) || figure.includes("/run-"), figure);
    assert.ok(!text.includes(title), figure);
  }
  assert.ok(links.length > 10);
  await report.close();
});

it("shows tasks by kind, steals, the longest chain and the ready tasks", async () => {
  const folder = runScenario(path.join(scratch, "task-graph.json"), {
    problem: { name: "grid2d", size: 20 },
    factor: { name: "tasks", tile: 6 },
    scheduler: ["heft", "work-stealing"],
    nodes: 4,
    trace: true,
  });
  const { runs } = JSON.parse(fs.readFileSync(path.join(folder, "results.json")));
  const report = await OpenReport.open(browser, folder);
  const [planned, stealing] = await report.texts(".tasks .legend");
  assert.equal(figureIn(planned), runs[0].factor.tasks);
  assert.doesNotMatch(planned, /stolen/);
  const stolen = Number(stealing.match(/(\d+) stolen/)[1]);
  assert.ok(stolen > 0 && stolen <= runs[1].factor.steals);
  const chain = figureIn((await report.texts(".tasks .caption"))[0].split("run for")[1]);
  assert.ok(chain > 0.1 * runs[0].lower_bound && chain < runs[0].lower_bound);
  for (const kind of [SUBTREE, UPDATE])
    assert.ok((await report.shares(`.time-line > .frame ${BASE}`, kind)).every((s) => s > 0.01));

  await report.pointAt(".time-line .surface", 0.02, 0.07);
  assert.match((await report.texts("#tip"))[0], /task \d+, subtree: .* on node 0/);
  await report.pointAt(".tasks .surface", 0.01, 0.9);
  assert.match((await report.texts("#tip"))[0], /[1-9]\d* tasks? ready/);
  await report.page.select("#period", "forward");
  assert.deepEqual(await report.texts(".tasks"), []);
  await report.close();
});

it("opens and zooms a trace of a million messages, and says what it left out", async () => {
  const folder = path.join(scratch, "large");
  writeLargeResults(folder);
  sparsecube(["report", folder]);
  assert.ok(fs.statSync(path.join(folder, "report.html")).size < 30e6);
  const report = await OpenReport.open(browser, folder);
  assert.match(
    (await report.texts(".panel .notice"))[0],
    /4,000,000 stretches.*Of 1,000,000 messages/,
  );
  assert.equal(figureIn((await report.texts(".tally"))[0]), 1e6);
  assert.match((await report.texts(".critical-path"))[0], /computing 50.0%.*transit 25.0%/);

  await report.page.select("#lines", "hidden");
  await report.press("#path", "Space");
  await report.press(".time-line .frame", "+", "+", "+", "+");
  assert.ok(rangeOf((await report.timeTicks())[0]) < 1);
  assert.ok(Math.abs(figureIn((await report.texts(".tally"))[0]) / (1e6 / 16) - 1) < 0.2);
  const [busy] = await report.shares(`.time-line ${BASE}`, BUSY);
  assert.ok(Math.abs(busy - 0.5) < 0.05, `${busy} of the picture is busy`);
  await report.close();
});
