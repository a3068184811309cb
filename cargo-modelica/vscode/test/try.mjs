// Types a slip into VS Code, and sees it found. Usage: node try.mjs URL FOLDER CHROMIUM [SCREENSHOT]

import { chromium } from "playwright-core";

const [url, folder, executablePath, screenshot] = process.argv.slice(2);
const browser = await chromium.launch({
  executablePath,
  args: ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
});
const page = await browser.newPage({ viewport: { width: 1000, height: 560 } });
page.setDefaultTimeout(120_000);

const line = (text) => page.locator(".view-line", { hasText: text });
const hover = (text) => page.locator(".monaco-hover:visible", { hasText: text });

async function goTo(row, column) {
  await page.keyboard.press("Control+g");
  await page.locator(".quick-input-box input").fill(`:${row}:${column}`);
  await page.keyboard.press("Enter");
}

async function showHover() {
  await page.keyboard.press("Control+k");
  await page.keyboard.press("Control+i");
}

try {
  await page.goto(`${url}/?${new URLSearchParams({ folder })}`);
  await page.getByRole("treeitem", { name: "Car.mo" }).dblclick();
  await line("power: W").waitFor();
  console.log("an inferred unit is hinted");

  await line("end Car").click();
  await goTo(4, 18);
  await showHover();
  await hover("25 m/s = 90 km/h").waitFor();
  await page.keyboard.press("Escape");
  console.log("a hover shows a value in its display unit");

  await goTo(8, 99);
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("Backspace");
  await page.keyboard.press("Backspace");
  await page.locator(".squiggly-error").first().waitFor();
  await goTo(8, 9);
  await showHover();
  await hover("unit-mismatch").waitFor();
  console.log("an unsaved slip is found");
  if (screenshot) {
    await page.screenshot({ path: screenshot });
  }
  await page.keyboard.press("Escape");

  await page.keyboard.press("Control+z");
  await page.locator(".squiggly-error").first().waitFor({ state: "detached" });
  console.log("the finding goes with the slip");
} finally {
  await browser.close();
}
