import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, before, describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { launchBrowser, OpenReport, sparsecube } from "./reports.js";

const BUSY = [0x00, 0x72, 0xb2];

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "sparsecube-course-"));
sparsecube(["course", "--out", folder, "--jobs", "1"]);
const pages = fs.readdirSync(folder).filter((file) => file.endsWith(".html"));

let browser;
before(async () => (browser = await launchBrowser()));
after(async () => {
  await browser?.close();
  fs.rmSync(folder, { recursive: true });
});

/** In the page: opens every answer, and tries every setting of the controls. Returns what is wrong. */
async function faultsUnderAllSettings() {
  const faults = [];
  for (const summary of document.querySelectorAll("summary")) summary.click();
  await new Promise((done) => setTimeout(() => requestAnimationFrame(done)));
  for (const choice of document.querySelectorAll(".choice")) {
    const variants = [...choice.querySelectorAll("[data-variant]")];
    for (const variant of variants) {
      const places = variant.dataset.variant.split(" ");
      choice.querySelectorAll("select").forEach((select, k) => {
        select.selectedIndex = Number(places[k]);
        select.dispatchEvent(new Event("change", { bubbles: true }));
      });
      if (variants.some((other) => other.checkVisibility() !== (other === variant)))
        faults.push(`the setting ${places} shows another's text`);
    }
    if (new Set(variants.map(({ textContent }) => textContent)).size < variants.length)
      faults.push("two settings show the same");
  }
  for (const figure of document.querySelectorAll(".exhibit")) {
    const shapes = figure.querySelectorAll("svg *");
    const isBroken = (shape) => [...shape.attributes].some(({ value }) => /NaN|null/.test(value));
    if (shapes.length < 10 || [...shapes].some(isBroken))
      faults.push(`picture ${figure.dataset.picture} is not drawn`);
  }
  const litter = /\{\{|\[\[|\*\*|^@|\| -|\b(NaN|null|undefined)\b/m;
  return [...faults, ...(document.querySelector("main").textContent.match(litter) ?? [])];
}

describe("the course", () => {
  for (const file of pages) {
    it(`shows all of ${file}, and asks for no other file`, async () => {
      const lesson = await OpenReport.open(browser, folder, file);
      assert.deepEqual(await lesson.page.evaluate(faultsUnderAllSettings), []);
      await lesson.close();
    });
  }

  it("marks as much fill as the text counts", async () => {
    const lesson = await OpenReport.open(browser, folder, "0-first-factorization.html");
    await lesson.press(".choice label:nth-child(2) select", "End");
    const [text] = await lesson.texts("[data-variant]:not([hidden]) > p");
    const crosses = await lesson.page.$$eval("[data-variant]:not([hidden]) .fill-mark", (marks) =>
      marks.flatMap((mark) => mark.getAttribute("d").match(/M/g)),
    );
    assert.match(text, new RegExp(`^Vertex 9 .* ${crosses.length / 2} in all`));
    await lesson.close();
  });

  it("hides an answer until it is asked for, and then draws its runs and phase", async () => {
    const lesson = await OpenReport.open(browser, folder, "5-triangular-solves.html");
    const answer = "details:has(.exhibit)";
    const isShown = () => lesson.page.$eval(`${answer} > p`, (text) => text.checkVisibility());
    assert.equal(await isShown(), false);
    await lesson.press(`${answer} summary`, "Enter");
    await lesson.page.waitForSelector(`${answer} canvas`);
    assert.equal(await isShown(), true);
    assert.deepEqual(await lesson.texts(`${answer} h3`), ["bfbs", "ebbs"]);
    const [text] = await lesson.texts(`${answer} > p`);
    const paths = await lesson.texts(`${answer} .critical-path strong`);
    const times = text.match(/wins in ([\d.]+) ms against ([\d.]+) ms/).slice(1);
    times.forEach((time, k) => assert.ok(Math.abs(paths[k].match(/[\d.]+/) / time - 1) < 0.01));
    for (const share of await lesson.shares(`${answer} canvas:first-of-type`, BUSY))
      assert.ok(share > 0);
    await lesson.close();
  });

  it("links to the run and the part that the text names", async () => {
    const page = await browser.newPage();
    await page.goto(pathToFileURL(path.join(folder, "4-fan-in-and-fan-out.html")).href);
    await Promise.all([page.waitForNavigation(), page.click('a[href^="steps/"] + a')]);
    assert.match(await page.$eval("#code h2", (title) => title.textContent), /fan-out/i);
    await page.close();
  });

  it("scrolls over a time line, and fits a phone", async () => {
    const lesson = await OpenReport.open(browser, folder, "3-trees-and-mapping.html");
    await lesson.pointAt(".time-line .surface");
    const [ticks, top] = [await lesson.timeTicks(), await lesson.page.evaluate(() => scrollY)];
    await lesson.page.mouse.wheel({ deltaY: -100 });
    await lesson.page.waitForFunction((earlier) => scrollY < earlier, {}, top);
    assert.deepEqual(await lesson.timeTicks(), ticks);
    await lesson.page.setViewport({ width: 390, height: 800 });
    await lesson.settle();
    assert.ok(await lesson.page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    await lesson.close();
  });
});
