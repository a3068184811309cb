// `node time.js PAGE FILE`: the seconds from picking a file on a fresh page to its report, and the
// summary. The benchmark runs this.

import { Checker, launch } from "./browser.js";

const [file, input] = process.argv.slice(2);
const browser = await launch();
const checker = await Checker.open(browser, file);
// A user takes at least this long to choose a file.
await checker.page.waitForTimeout(2000);
await checker.page.evaluate(() => {
  self.seconds = new Promise((resolve) => {
    let start;
    addEventListener("change", () => (start = performance.now()), { capture: true });
    document.addEventListener("load", () => resolve((performance.now() - start) / 1000), { capture: true });
  });
});
const summary = await checker.check(input);
console.log(await checker.page.evaluate(() => self.seconds), summary);
await browser.close();
