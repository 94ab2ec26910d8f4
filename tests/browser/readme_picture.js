// Takes the README's picture: node tests/browser/readme_picture.js RESULTS_FOLDER PICTURE.png
import { launchBrowser, OpenReport } from "./reports.js";

const [folder, picture] = process.argv.slice(2);
const browser = await launchBrowser();
const report = await OpenReport.open(browser, folder);
await report.page.$eval(".toolbar", (toolbar) => toolbar.scrollIntoView());
await report.settle();
const { bottom } = await report.page.$eval(".tree", (tree) =>
  tree.getBoundingClientRect().toJSON(),
);
await report.page.setViewport({ width: 1366, height: Math.ceil(bottom) + 4 });
await report.page.screenshot({ path: picture, captureBeyondViewport: false });
await report.close();
await browser.close();
