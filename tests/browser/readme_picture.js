// Takes the README's picture: node tests/browser/readme_picture.js REPRODUCED_FOLDER PICTURE.png
import { launchBrowser, OpenReport } from "./reports.js";

const [folder, picture] = process.argv.slice(2);
const browser = await launchBrowser();
const { page } = await OpenReport.open(browser, folder, "index.html");
const { bottom } = await page.$eval(".glance", (part) => part.getBoundingClientRect().toJSON());
await page.setViewport({ width: 1366, height: Math.ceil(bottom) + 10 });
await page.screenshot({ path: picture, captureBeyondViewport: false });
await browser.close();
