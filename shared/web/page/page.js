// @ts-check
// Hands the picked files to a worker, and shows what it answers.

/** After this many classes or files have each ended a run, the run as a whole is given up. */
const MAX_ABORTS = 20;
const MAX_NAMES = 3;
const MAX_CHANGES = 50;

/** @type {(id: string) => HTMLElement} */
const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(tag: string, text: string) => HTMLElement} */
const element = (tag, text) => Object.assign(document.createElement(tag), { textContent: text });

/** @type {{ worker: string, example: Record<string, string> }} */
const data = JSON.parse(part("data").textContent ?? "");
const workerUrl = URL.createObjectURL(new Blob([data.worker], { type: "text/javascript" }));

/** @type {() => Promise<WebAssembly.Module>} */
const compile = async () => {
  const text = atob(part("module").textContent ?? "");
  const packed = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) packed[at] = text.charCodeAt(at);
  const bytes = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(bytes).arrayBuffer());
};
const compiled = compile();

/** @type {() => Promise<Worker>} */
const startWorker = async () => {
  const module = await compiled;
  const started = new Worker(workerUrl);
  started.postMessage({ type: "start", module });
  return started;
};

/** Each check has a worker of its own, whose end frees its memory. The next one waits ready. */
let spare = /** @type {Promise<Worker> | undefined} */ (startWorker());
/** @type {Promise<Worker> | undefined} */
let worker;
/** @type {Picked[]} */
let inputs = [];
/** @type {Picked[]} */
let libraries = [];
/** @type {{ html: Blob, json: Blob } | undefined} */
let report;

/** @type {(order: Order) => void} */
const send = (order) => void worker?.then((ready) => ready.postMessage(order), () => {});

/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @type {(picked: Picked) => string} */
const topName = ({ path }) => path.split("/")[0];

/** @type {(files: Picked[]) => string} */
const names = (files) => {
  const tops = [...new Set(files.map(topName))];
  const more = tops.length > MAX_NAMES ? ` and ${tops.length - MAX_NAMES} more` : "";
  return tops.slice(0, MAX_NAMES).join(", ") + more;
};

/** @type {(state: "busy" | "done" | "failed", text: string) => void} */
const say = (state, text) => {
  Object.assign(part("status"), { className: state, textContent: text });
  if (state !== "busy" && document.activeElement === part("stop")) part("files").focus();
  part("progress").hidden = part("stop").hidden = state !== "busy";
  part("progress").removeAttribute("value");
};

/** @type {(content: Blob, name: string) => void} */
const save = (content, name) => {
  const href = URL.createObjectURL(content.slice(0, content.size, "application/octet-stream"));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
};

/** Ends any check, and takes its results off the page. */
const clear = () => {
  void worker?.then((old) => old.terminate(), () => {});
  worker = report = undefined;
  document.querySelector("iframe")?.remove();
  part("json").hidden = part("html").hidden = part("repairs").hidden = true;
  part("welcome").hidden = false;
};

/** @type {(html: string) => void} */
const showReport = (html) => {
  const frame = Object.assign(document.createElement("iframe"), { title: "Report" });
  frame.sandbox.add("allow-scripts");
  // Without the base, a link to a section would lead to this page.
  frame.srcdoc = `${html}<base href="about:srcdoc">${picking.frameScript}`;
  frame.addEventListener("load", () => send({ type: "repairs" }), { once: true });
  part("welcome").hidden = true;
  part("welcome").after(frame);
  part("json").hidden = part("html").hidden = false;
};

/** @type {(files: Repairable[]) => void} */
const showRepairs = (files) => {
  const copies = files.flatMap(({ path, changes }) => {
    const [button, list] = [element("button", `Save a repaired copy of ${path}`), element("ul", "")];
    button.addEventListener("click", () => {
      say("busy", `Writing a repaired copy of ${path}`);
      send({ type: "copy", path });
    });
    list.append(...changes.slice(0, MAX_CHANGES).map((change) => element("li", change)));
    if (changes.length > MAX_CHANGES) list.append(element("li", `and ${changes.length - MAX_CHANGES} more`));
    return [button, list];
  });
  part("copies").replaceChildren(...copies);
  part("repairs").children[0].textContent = `${counted(files.length, "file")} can be repaired`;
  part("repairs").hidden = files.length === 0;
};

/** Other tools find a model description only under its own name.
 * @type {(path: string) => string} */
const nameOfCopy = (path) => {
  const name = path.slice(path.lastIndexOf("/") + 1);
  return name === "modelDescription.xml" ? name : name.replace(/(\.[^.]*)?$/, "-repaired$1");
};

/** The checker cannot catch a panic or a full stack. It runs again, and reports what was at fault.
 * @type {(aborts: Aborts, subjects: string[], cause: string) => void} */
const recover = (aborts, subjects, cause) => {
  const subject = subjects.at(aborts.size < MAX_ABORTS ? -1 : 0);
  if (subject !== undefined && !report) return check(new Map(aborts).set(subject, cause));
  const reason = ["stack", "memory"].includes(cause) ? `it needs more ${cause} than this browser gives` : cause;
  const missing = report ? "repaired copy" : "report";
  part("repairs").hidden = true;
  say("failed", `There is no ${missing} of ${names(inputs)}: ${reason}. Use the command-line tools.`);
};

/** @type {(aborts?: Aborts) => void} */
const check = (aborts = new Map()) => {
  clear();
  say("busy", `Checking ${names(inputs)}`);
  const own = spare ?? startWorker();
  [worker, spare] = [own, undefined];
  /** @type {(answer: Answer) => Promise<void>} */
  const take = async (answer) => {
    if (worker !== own) return;
    if (answer.type === "progress") {
      Object.assign(part("progress"), { max: Math.max(answer.total, 1), value: answer.done });
    } else if (answer.type === "report") {
      report = answer;
      const html = await answer.html.text();
      if (worker !== own) return;
      showReport(html);
      // The report has the rest of the summary.
      say("done", `${names(inputs)}: ${answer.summary.split(";")[0]}`);
    } else if (answer.type === "repairs") {
      showRepairs(answer.files);
      spare ??= startWorker();
    } else if (answer.type === "copy") {
      save(answer.content, nameOfCopy(answer.path));
      say("done", `The repaired copy of ${answer.path} is ${nameOfCopy(answer.path)}`);
    } else if (answer.type === "refused") {
      say("failed", answer.message);
    } else {
      recover(aborts, answer.subjects, answer.cause);
    }
  };
  void own.then((ready) => {
    ready.addEventListener("message", (event) => take(event.data).catch(fail));
    ready.addEventListener("error", ({ message }) => fail(message ?? "its worker did not start"));
  }, fail);
  send({ type: "check", inputs, libraries, aborts });
};

/** @type {(cause: unknown) => void} */
const fail = (cause) => say("failed", `This browser cannot run the check: ${cause}`);

/** @type {(files: Picked[]) => void} */
const checkFiles = (files) => {
  inputs = files;
  if (files.length > 0) return check();
  clear();
  say("failed", "There is no file to check.");
};

/** @type {(files: Picked[]) => void} */
const useLibraries = (files) => {
  libraries = files;
  part("libraries").hidden = files.length === 0;
  part("library-names").textContent = `Libraries, used but not checked: ${names(files)}`;
  if (inputs.length > 0) check();
};

spare?.catch(fail);
picking.onInput(/** @type {HTMLInputElement} */ (part("files")), checkFiles);
picking.onFolder(part("folder"), checkFiles);
picking.onFolder(part("library"), (files) => {
  const replaced = new Set(files.map(topName));
  useLibraries([...libraries.filter((old) => !replaced.has(topName(old))), ...files]);
});
picking.onDrop(part("drop"), (files) => {
  clear();
  say("busy", "Listing the files");
  files.then(checkFiles, (cause) => {
    say("failed", `The browser cannot list what was dropped; use "Check a folder". ${cause}`);
  });
});
part("forget").addEventListener("click", () => {
  part("library").focus();
  useLibraries([]);
});
part("example").addEventListener("click", () => {
  checkFiles(Object.entries(data.example).map(([path, text]) => ({ path, file: new File([text], path) })));
});
part("stop").addEventListener("click", () => {
  clear();
  say("done", "Stopped.");
});
for (const format of /** @type {const} */ (["json", "html"])) {
  part(format).addEventListener("click", () => report && save(report[format], `unitcheck.${format}`));
}
