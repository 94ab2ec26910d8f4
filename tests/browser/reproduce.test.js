// Set SPARSECUBE_REPRODUCED to the folder of a whole `reproduce`, to open its pages instead.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, before, describe, it } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { launchBrowser, OpenReport } from "./reports.js";

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "sparsecube-papers-"));
const out = path.resolve(process.env.SPARSECUBE_REPRODUCED ?? path.join(scratch, "out"));

/** Runs `reproduce` with no data, so that only generated problems are solved. @param {string[]} words */
function reproduce(...words) {
  const env = { ...process.env, SPARSECUBE_DATA: "", XDG_CACHE_HOME: scratch };
  const flags = ["--offline", "--out", out, "--jobs", "1"];
  const outcome = spawnSync(process.env.SPARSECUBE, ["reproduce", ...words, ...flags], { env });
  assert.ok(outcome.status <= 1, String(outcome.stderr));
}

describe("the pages of reproduce", () => {
  let browser;
  before(async () => {
    browser = await launchBrowser();
    if (process.env.SPARSECUBE_REPRODUCED) return;
    reproduce("tests/reproduce/toy", "simitci", "zmijewski", "karypis");
    reproduce("oh", "gupta", "--max-nodes", "2");
  });
  after(async () => {
    await browser?.close();
    fs.rmSync(scratch, { recursive: true });
  });

  /** Opens a page, tests what all have in common, and returns its links. @param {string} file */
  async function visit(file) {
    const report = await OpenReport.open(browser, path.dirname(file), "index.html");
    const found = await report.page.evaluate(() => ({
      links: [...document.links].map((link) => link.href),
      ids: [...document.querySelectorAll("[id]")].map((element) => element.id),
      broken: [...document.images].filter((image) => !image.naturalWidth).map((image) => image.src),
      scripts: document.scripts.length,
      text: document.body.innerText,
    }));
    assert.deepEqual([found.broken, found.scripts], [[], 0], file);
    assert.doesNotMatch(found.text, /\b(nan|inf)\b/, file);
    for (const link of found.links.map((href) => new URL(href))) {
      assert.ok(fs.existsSync(fileURLToPath(link)), link.href);
      if (link.hash) assert.ok(found.ids.includes(link.hash.slice(1)), link.href);
    }
    for (const width of [1366, 400]) {
      await report.page.setViewport({ width, height: 768 });
      const needed = await report.page.evaluate(() => document.documentElement.scrollWidth);
      assert.ok(needed <= width, `${file} needs ${needed} pixels`);
    }
    const own = `request: ${pathToFileURL(path.dirname(file)).href}/print/figures/`;
    report.complaints = report.complaints.filter((complaint) => !complaint.startsWith(own));
    await report.close();
    return found;
  }

  it("lead from the front page to every paper, with no errors and no network", async () => {
    const front = await visit(path.join(out, "index.html"));
    const pages = new Set(front.links.filter((link) => link.endsWith("/index.html")));
    const papers = fs.readdirSync(out).filter((name) => !/^(\.|print$|index\.html$)/.test(name));
    assert.equal(pages.size, papers.length);
    assert.ok(pages.size >= 6);
    for (const page of pages) {
      const file = fileURLToPath(page);
      const { text } = await visit(file);
      const findings = JSON.parse(fs.readFileSync(path.join(file, "../findings.json")));
      for (const { claim, evidence } of findings)
        assert.ok(text.includes(evidence) && front.text.includes(claim), claim);
      if (page.endsWith("/toy/index.html"))
        assert.match(text, /Toy <img src=x[^]*{{body}} <\/title>/);
    }
  });
});
