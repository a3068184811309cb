// `PAGE` is the built page, and `TOOLS` the folder of the three tools. `INPUTS` may list further
// folders, each of whose files and folders must give the tools' findings.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";

import { unzipSync, zipSync } from "fflate";

import { Checker, launch } from "./browser.js";

const { PAGE, TOOLS, INPUTS } = process.env;
const tests = fileURLToPath(new URL("..", import.meta.url));
const scratch = fs.mkdtempSync(path.join(tmpdir(), "page"));
const browser = await launch();
after(async () => {
  await browser.close();
  fs.rmSync(scratch, { recursive: true });
});

const onPage = (name, work, options) =>
  test(name, async () => {
    const checker = await Checker.open(browser, PAGE, options);
    try {
      await work(checker, checker.page);
      assert.deepEqual(checker.faults, []);
    } finally {
      await checker.page.close();
    }
  });

const write = (name, content) => {
  const file = path.join(scratch, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
  return file;
};

const run = (tool, folder, ...args) => {
  const options = { cwd: folder, maxBuffer: 1 << 28, env: { HOME: scratch } };
  return spawnSync(path.resolve(TOOLS, tool), args, options).stdout;
};

/** The report of the tool that takes this file or folder. */
const native = (input) => {
  const [folder, name] = [path.dirname(input), path.basename(input)];
  const tool = /\.(fmu|xml)$/.test(name) ? "fmu-check" : /\.ss[pdv]$/.test(name) ? "ssp-check" : undefined;
  const args = [name, "--format", "json"];
  return JSON.parse(tool ? run(tool, folder, ...args) : run("cargo-modelica", folder, "check", ...args));
};

const description = (unit = '<Unit name="m"><BaseUnit m="-1"/></Unit>') =>
  `<fmiModelDescription fmiVersion="3.0" modelName="M"><UnitDefinitions>${unit}</UnitDefinitions>
  <ModelVariables/></fmiModelDescription>`;
const fmu = (others = {}) => zipSync({ ...others, "modelDescription.xml": Buffer.from(description()) }, { level: 0 });
const faulty = (name) => `model ${name} Real x(unit="m") = time; end ${name};`;
const findings = ({ diagnostics }) => diagnostics.map(({ code, file }) => `${code} ${file}`);
const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at + 1)).join("\n");

test("the page is under 5 MB", () => assert.ok(fs.statSync(PAGE).size < 5e6));

onPage("the example is checked and repaired by keyboard", async (checker, page) => {
  const tabTo = async (text) => {
    for (let presses = 0; !(await page.evaluate(() => document.activeElement.textContent)).includes(text); presses++) {
      assert.ok(presses < 10, `Tab does not reach ${text}`);
      await page.keyboard.press("Tab");
    }
  };
  await page.keyboard.press("Tab");
  await Promise.all([page.waitForEvent("filechooser"), page.keyboard.press("Space")]);
  await tabTo("Try an example");
  await checker.after(() => page.keyboard.press("Enter"));
  const text = await checker.report.locator("body").textContent();
  for (const code of ["offset-mismatch", "conversion-suppressed", "unit-definition-mismatch"]) {
    assert.ok(text.includes(code), code);
  }
  await checker.report.locator("svg").first().waitFor();
  await page.locator("#repairs").waitFor();
  await tabTo("can be repaired");
  await page.keyboard.press("Enter");
  await tabTo("Pump");
  const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);
  assert.equal(download.suggestedFilename(), "modelDescription.xml");
});

onPage("a link in the report stays in the report", async (checker) => {
  await checker.after(() => checker.button("Try an example").click());
  await checker.report.locator('a[href^="#"]').last().click();
  await checker.report.locator(":target").waitFor();
});

onPage("reports equal those of the tools", async (checker) => {
  const own = ["fmu-check/cases", "ssp-check/cases", "cargo-modelica/modelica/cases", "example/system"];
  const further = (INPUTS?.split(path.delimiter) ?? []).flatMap((folder) =>
    fs.readdirSync(folder).map((name) => path.resolve(folder, name)),
  );
  for (const input of [...own.map((folder) => path.join(tests, folder)), ...further]) {
    // A copy, so that the tools see as little around it as the page does.
    const copy = path.join(fs.mkdtempSync(path.join(scratch, "input")), path.basename(input));
    fs.cpSync(input, copy, { recursive: true });
    await checker.check(copy);
    assert.deepEqual(await checker.json(), native(copy), input);
  }
});

onPage("the saved report and the repaired copy are those of the tools", async (checker, page) => {
  const input = write("repair/Pump.fmu", fmu({ "binaries/big": Buffer.alloc(3 << 20, "binary") }));
  const tool = (...args) => run("fmu-check", path.dirname(input), "Pump.fmu", ...args);
  await checker.check(input);
  assert.equal(String((await checker.save("Save report")).bytes), String(tool("--format", "html")));
  await page.getByText("1 file can be repaired").click();
  const { name, bytes } = await checker.save("Save a repaired copy");
  tool("--fix", "out.fmu");
  assert.equal(name, "Pump-repaired.fmu");
  assert.deepEqual(unzipSync(bytes), unzipSync(fs.readFileSync(path.join(scratch, "repair/out.fmu"))));
  assert.deepEqual(findings(native(write("repair/saved.fmu", bytes))), []);
});

onPage("files and folders are dropped, also onto a report", async (checker) => {
  await checker.drop(write("dropped/a.fmu", fmu()));
  assert.deepEqual(findings(await checker.json()), ["unit-definition-mismatch a.fmu"]);
  await checker.report.locator("h1").waitFor();
  // More than a browser lists in one batch.
  for (let at = 0; at < 120; at++) write(`dropped/models/inner/M${at}.mo`, faulty(`M${at}`));
  await checker.drop(path.join(scratch, "dropped/models"), path.join(scratch, "dropped/a.fmu"));
  assert.equal((await checker.json()).summary.errors, 121);
});

onPage("a library is added and removed", async (checker) => {
  write("Parts/package.mo", `package Parts type Length = Real(unit="m"); ${faulty("Own")} end Parts;`);
  await checker.check(write("rod/Rod.mo", "model Rod Parts.Length l = time; end Rod;"));
  await checker.after(() => checker.pickFolder("Add a library", path.join(scratch, "Parts")));
  assert.deepEqual(findings(await checker.json()), ["unit-mismatch Rod.mo"]);
  await checker.after(() => checker.button("Remove libraries").click());
  assert.deepEqual(findings(await checker.json()), ["unresolved-name Rod.mo"]);
});

onPage("of an archive only the description is read", async (checker) => {
  const worker = await checker.firstWorker();
  await worker.evaluate(() => {
    const { readAsArrayBuffer } = FileReaderSync.prototype;
    self.bytesRead = 0;
    FileReaderSync.prototype.readAsArrayBuffer = function (part) {
      self.bytesRead += part.size;
      return readAsArrayBuffer.call(this, part);
    };
  });
  assert.match(await checker.check(write("large.fmu", fmu({ binary: Buffer.alloc(64 << 20) }))), /1 error/);
  const read = await worker.evaluate(() => self.bytesRead);
  assert.ok(read > 0 && read < 4 << 20, `${read} bytes`);
});

onPage("bad input gets the tools' own message, and the page goes on", async (checker) => {
  const nested = (open, close, depth) => open.repeat(depth) + close.repeat(depth);
  const bad = {
    "empty.fmu": "",
    "cut.fmu": fmu().subarray(0, 100),
    "text.ssp": "no archive",
    "notes.txt": "no model",
    "Broken.mo": "model Broken Real",
    "Nested.mo": `model Nested Real x = ${nested("(", ")", 100_000)}; end Nested;`,
    "deep.xml": description(nested("<a>", "</a>", 100_000)),
    "Endless.mo": "model Endless parameter Integer n = 1; Endless next(n=n + 1) if n > 0; end Endless;",
    "Evaluated.mo": `model Evaluated function f input Integer n; output Integer m = f(n + 1); algorithm end f;
      Real x(unit="m"), y = x^f(0); end Evaluated;`,
  };
  for (const [name, content] of Object.entries(bad)) {
    const input = write(`bad/${name}/${name}`, content);
    await checker.check(input);
    const report = await checker.json();
    assert.notEqual(report.summary.verdict, "complete", name);
    assert.deepEqual(report, native(input), name);
  }
  assert.match(await checker.check(write("good.fmu", fmu())), /1 error/);
});

onPage("a class that is too deep for the browser leaves the others checked", async (checker) => {
  // What fits depends on the build. Arguments take up four fifths of the stack, so that this does not.
  const worker = await checker.firstWorker();
  await worker.evaluate(() => {
    const { Check } = wasm_bindgen;
    const below = (count, work) => Reflect.apply(work, null, Array.from({ length: count }));
    wasm_bindgen.Check = function (...given) {
      let most = 0;
      try {
        for (;;) below((most += 2000), () => {});
      } catch {
        return below(0.8 * most, () => new Check(...given));
      }
    };
  });
  const chain = lines(1900, (at) => `partial model C${at} extends C${at - 1}; end C${at};`);
  write("Chain/package.mo", `package Chain partial model C0 end C0; ${chain} end Chain;`);
  await checker.pickFolder("Add a library", path.join(scratch, "Chain"));
  await checker.check(write("Deep.mo", "model Deep extends Chain.C1900; end Deep;"), write("Plain.mo", faulty("Plain")));
  const report = await checker.json();
  assert.deepEqual(findings(report), ["limit-exceeded Deep.mo", "unit-mismatch Plain.mo"]);
  assert.match(report.diagnostics[0].message, /deeper stack/);
});

onPage("a long check shows its progress, and can be stopped", async (checker, page) => {
  const chain = lines(150, (at) => `model C${at} extends C${at - 1}; Real x${at} = x${at - 1}; end C${at};`);
  const packages = lines(300, (at) => `package P${at} model C0 Real x0 = time; end C0; ${chain} end P${at};`);
  await page.setInputFiles("input[type=file]", write("Long.mo", `package Long ${packages} end Long;`));
  await page.locator("progress[value]").waitFor();
  assert.equal(await checker.after(() => checker.button("Stop").click()), "Stopped.");
  assert.match(await checker.check(write("good.fmu", fmu())), /1 error/);
});

onPage("text from a file stays text", async (checker, page) => {
  const markup = "<img src=x onerror=alert(1)>";
  const unit = `<Unit name="m"><BaseUnit m="-1"/></Unit><Unit name="${markup.replace("<", "&lt;")}"/>`;
  assert.ok((await checker.check(write(`${markup}.xml`, description(unit)))).includes(markup));
  await page.getByText("can be repaired").click();
  await checker.button(markup).waitFor();
  assert.ok((await checker.report.locator("body").textContent()).includes(markup));
  assert.equal((await page.locator("img").count()) + (await checker.report.locator("img").count()), 0);
});

onPage(
  "a narrow window does not scroll sideways",
  async (checker, page) => {
    const overflow = () => page.evaluate(() => Math.max(...[...document.body.children].map((e) => e.scrollWidth)));
    assert.ok((await overflow()) <= 360);
    await checker.check(write(`${"long".repeat(30)}.fmu`, fmu()));
    await page.getByText("can be repaired").click();
    assert.ok((await overflow()) <= 360);
  },
  { viewport: { width: 360, height: 640 } },
);
