import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";

/** Runs the program, which must end with `status`. @param {string[]} words */
export function sparsecube(words, status = 0) {
  const outcome = spawnSync(process.env.SPARSECUBE, words, { encoding: "utf8" });
  assert.equal(outcome.status, status, outcome.stdout + outcome.stderr);
  assert.doesNotMatch(outcome.stderr, /gnuplot/);
}

/** Runs a scenario, and returns the folder of its results. @param {string} file @param {object} scenario */
export function runScenario(file, scenario, status = 0) {
  fs.writeFileSync(file, JSON.stringify(scenario));
  const out = `${file}.out`;
  sparsecube(["run", file, "--out", out], status);
  return out;
}

export function launchBrowser() {
  return puppeteer.launch({
    executablePath: "/usr/bin/chromium",
    pipe: true,
    timeout: 120_000,
    // CI runs as root, where the sandbox cannot start. The browser's own requests reach nothing.
    args: ["--no-sandbox", "--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND"],
    defaultViewport: { width: 1366, height: 768 },
  });
}

/** A report on a laptop's screen, and all that it should not have done. */
export class OpenReport {
  /** @param {import("puppeteer-core").Browser} browser @param {string} folder */
  static async open(browser, folder, file = "report.html") {
    const report = new OpenReport();
    const url = pathToFileURL(path.join(folder, file)).href;
    const page = await browser.newPage();
    report.page = page;
    report.complaints = [];
    const complain = (text) => report.complaints.push(text);
    page.on("console", (message) => complain(`console: ${message.text()}`));
    page.on("pageerror", (error) => complain(`error: ${error.stack}`));
    page.on("dialog", (dialog) => complain("a dialog") && dialog.dismiss());
    page.on(
      "request",
      (request) =>
        request.url() === url ||
        request.url().startsWith("data:") ||
        complain(`request: ${request.url()}`),
    );
    await page.goto(url, { timeout: 120_000 });
    return report;
  }

  async close() {
    await this.page.close();
    assert.deepEqual(this.complaints, []);
  }

  /** Waits until the page has drawn what the last event asked for. */
  settle() {
    return this.page.evaluate(
      () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
    );
  }

  /** @param {string} selector */
  async texts(selector) {
    await this.settle();
    return this.page.$$eval(selector, (elements) => elements.map((element) => element.textContent));
  }

  /** Moves the mouse to shares of an element's width and height. @param {string} selector */
  async pointAt(selector, across = 0.5, down = 0.5) {
    const box = await this.page.$eval(selector, (element) => {
      element.scrollIntoView({ block: "center" });
      return element.getBoundingClientRect().toJSON();
    });
    await this.settle();
    const place = [box.x + across * box.width, box.y + down * box.height];
    await this.page.mouse.move(...place);
    return place;
  }

  /** @param {string} selector @param {string[]} keys */
  async press(selector, ...keys) {
    await this.page.$eval(selector, (element) => element.focus());
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** The share of each canvas's pixels that have a colour. @param {string} selector @param {number[]} rgb */
  async shares(selector, rgb) {
    await this.settle();
    const shareOf = (canvases, colour) =>
      canvases.map((canvas) => {
        const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
        copy.drawImage(canvas, 0, 0);
        const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
        let count = 0;
        for (let k = 0; k < data.length; k += 4) {
          if (
            data[k + 3] > 0 &&
            colour.every((value, part) => Math.abs(data[k + part] - value) < 3)
          )
            ++count;
        }
        return (4 * count) / data.length;
      });
    return this.page.$$eval(selector, shareOf, rgb);
  }

  /** The numbers on each time axis. */
  async timeTicks() {
    await this.settle();
    return this.page.$$eval(".time-axis", (axes) =>
      axes.map((axis) =>
        [...axis.querySelectorAll("text")].map((tick) =>
          Number(tick.textContent.replaceAll(",", "")),
        ),
      ),
    );
  }
}
