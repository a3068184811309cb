// The page in headless Chromium: `CHROMIUM`, or `chromium` on the path.

import { existsSync, readFileSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const MAX_DRAGS = 300;

export const launch = () => {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath.find(existsSync) });
};

/** The page, opened as a file, as its user works with it. */
export class Checker {
  /** Errors of scripts, and requests for anything but the page. */
  faults = [];

  static async open(browser, file, options = {}) {
    const checker = new Checker();
    const page = (checker.page = await browser.newPage(options));
    const url = pathToFileURL(file).href;
    page.setDefaultTimeout(Number(process.env.PATIENCE_SECONDS ?? 180) * 1000);
    // From the start, since a listener that is added with the click may come too late.
    page.on("filechooser", () => {});
    page.on("pageerror", (error) => checker.faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && checker.faults.push(message.text()));
    page.on("request", (request) => {
      if (request.url() !== url && !request.url().startsWith("blob:")) checker.faults.push(request.url());
    });
    await page.goto(url);
    return checker;
  }

  get report() {
    return this.page.frameLocator("iframe");
  }

  /** The one that will run the first check. */
  firstWorker() {
    return this.page.workers()[0] ?? this.page.waitForEvent("worker");
  }

  button(name) {
    return this.page.getByRole("button", { name });
  }

  /** Waits until what `action` starts has ended, and gives the line of status. */
  async after(action) {
    await this.page.locator("#status").evaluate((status) => (status.className = ""));
    await action();
    return this.page.locator("#status:is(.done, .failed)").textContent();
  }

  async pickFolder(button, folder) {
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), this.button(button).click()]);
    await chooser.setFiles(folder);
  }

  /** Of files, or of one folder. */
  check(...paths) {
    const isFolder = statSync(paths[0]).isDirectory();
    return this.after(() =>
      isFolder ? this.pickFolder("Check a folder", paths[0]) : this.page.setInputFiles("input[type=file]", paths),
    );
  }

  /** Drags files and folders from outside the browser to the middle of the page. */
  drop(...files) {
    return this.after(async () => {
      const session = await this.page.context().newCDPSession(this.page);
      const drag = (type, y) =>
        session.send("Input.dispatchDragEvent", { type, x: 200, y, data: { items: [], files, dragOperationsMask: 1 } });
      const isOverPage = await this.page.evaluateHandle(() => {
        const seen = { yet: false };
        addEventListener("dragover", () => (seen.yet = true), { once: true });
        return seen;
      });
      // Unlike a real drag, this one stays with the frame that it entered, until the cover is drawn.
      for (let tries = 0; ; tries++) {
        await drag("dragEnter", 402);
        await drag("dragOver", 403);
        if (await isOverPage.evaluate(({ yet }) => yet)) break;
        if (tries === MAX_DRAGS) throw new Error("the report's frame keeps the drag");
        await this.page.waitForTimeout(100);
        await drag("dragCancel", 403);
      }
      await this.page.locator("#drop").waitFor();
      await drag("drop", 403);
    });
  }

  async save(button) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.button(button).click()]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  async json() {
    return JSON.parse((await this.save("Save JSON")).bytes);
  }
}
