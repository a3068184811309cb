// @ts-check
// Runs one check, and then writes repaired copies when it is asked to.

/** Asking the browser for bytes is slow, so short reads are served from one longer stretch. */
const STRETCH_BYTES = 1 << 18;
const PAGE_BYTES = 1 << 20;
const PROGRESS_MILLISECONDS = 100;

/** @type {File[]} */
let files = [];
/** @type {Aborts} */
let aborts = new Map();
/** @type {wasm_bindgen.Check | undefined} */
let check;
/** What is being worked on, outermost first. @type {string[]} */
const subjects = [];
/** @type {string | undefined} */
let panic;
let stretch = { file: -1, start: 0, bytes: new Uint8Array() };
/** @type {{ pages: Uint8Array<ArrayBuffer>[], size: number }} */
let output = { pages: [], size: 0 };
let progressShown = 0;

/** @type {(message: Answer) => void} */
const answer = (message) => postMessage(message);

// `src/bindings.rs` calls these.
Object.assign(self, {
  host: {
    /** @type {(file: number, position: number, buffer: Uint8Array) => string | undefined} */
    read(file, position, buffer) {
      const end = position + buffer.length;
      if (file !== stretch.file || position < stretch.start || end > stretch.start + stretch.bytes.length) {
        const part = files[file].slice(position, Math.max(end, position + STRETCH_BYTES));
        try {
          stretch = { file, start: position, bytes: new Uint8Array(new FileReaderSync().readAsArrayBuffer(part)) };
        } catch (error) {
          if (error instanceof DOMException) return "the browser can no longer read it; pick it again";
          throw error;
        }
      }
      buffer.set(stretch.bytes.subarray(position - stretch.start, end - stretch.start));
      return undefined;
    },
    /** @type {(position: number, bytes: Uint8Array) => void} */
    write(position, bytes) {
      for (let done = 0; done < bytes.length; ) {
        const offset = (position + done) % PAGE_BYTES;
        const page = (output.pages[Math.floor((position + done) / PAGE_BYTES)] ??= new Uint8Array(PAGE_BYTES));
        const part = bytes.subarray(done, done + PAGE_BYTES - offset);
        page.set(part, offset);
        done += part.length;
      }
      output.size = Math.max(output.size, position + bytes.length);
    },
    /** @type {(done: number, total: number) => void} */
    progress(done, total) {
      if (performance.now() - progressShown < PROGRESS_MILLISECONDS) return;
      progressShown = performance.now();
      answer({ type: "progress", done, total });
    },
    /** @type {(subject: string) => string | undefined} */
    enter(subject) {
      if (!aborts.has(subject)) subjects.push(subject);
      return aborts.get(subject);
    },
    /** @type {() => void} */
    leave() {
      subjects.pop();
    },
    /** @type {(message: string) => void} */
    panicked(message) {
      panic = message;
    },
  },
});

/** What `work` writes.
 * @type {(work: () => void) => Blob} */
const written = (work) => {
  output = { pages: [], size: 0 };
  work();
  return new Blob(output.pages.splice(0)).slice(0, output.size);
};

/** @type {(order: Order) => void} */
const obey = (order) => {
  if (order.type === "start") {
    wasm_bindgen.initSync({ module: order.module });
  } else if (order.type === "check") {
    const picked = [...order.inputs, ...order.libraries];
    files = picked.map(({ file }) => file);
    aborts = order.aborts;
    const list = picked.map(({ path, file }) => ({ path, size: file.size }));
    const ended = new wasm_bindgen.Check(JSON.stringify(list), order.inputs.length);
    check = ended;
    const [html, json] = [written(() => ended.html()), written(() => ended.json())];
    answer({ type: "report", summary: ended.summary(), html, json });
  } else if (order.type === "repairs") {
    answer({ type: "repairs", files: JSON.parse(check?.repairs() ?? "[]") });
  } else {
    answer({ type: "copy", path: order.path, content: written(() => check?.copy(order.path)) });
  }
};

/** Why the checker cannot go on after this error; nothing, if it only refused an order.
 * @type {(error: Error) => string | undefined} */
const causeOfAbort = ({ name, message }) => {
  if (panic !== undefined) return panic;
  // Firefox speaks of recursion.
  if (/call stack|recursion|out of bounds/i.test(message)) return "stack";
  // Rust ends without a panic where it gets no memory.
  if (/unreachable|memory|allocation/i.test(message) && name !== "Error") return "memory";
  return name === "Error" ? undefined : message;
};

addEventListener("message", ({ data }) => {
  try {
    obey(data);
  } catch (thrown) {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    const cause = causeOfAbort(error);
    answer(cause === undefined ? { type: "refused", message: error.message } : { type: "aborted", subjects, cause });
  }
});
