/** A file, by its way from the picked folder, that folder's name included. */
type Picked = { path: string; file: File };

/** Why work on a class, FMU or system ended a run: "stack", "memory", or a panic's message. */
type Aborts = Map<string, string>;

type Repairable = { path: string; changes: string[] };

/** From the page to its worker. */
type Order =
  | { type: "start"; module: WebAssembly.Module }
  | { type: "check"; inputs: Picked[]; libraries: Picked[]; aborts: Aborts }
  | { type: "repairs" }
  | { type: "copy"; path: string };

/** From the worker to the page. */
type Answer =
  | { type: "progress"; done: number; total: number }
  | { type: "report"; summary: string; html: Blob; json: Blob }
  | { type: "repairs"; files: Repairable[] }
  | { type: "copy"; path: string; content: Blob }
  | { type: "refused"; message: string }
  | { type: "aborted"; subjects: string[]; cause: string };

/** What wasm-bindgen makes of `src/bindings.rs`. */
declare namespace wasm_bindgen {
  function initSync(options: { module: WebAssembly.Module }): void;
  class Check {
    constructor(files: string, inputs: number);
    summary(): string;
    html(): void;
    json(): void;
    repairs(): string;
    copy(path: string): void;
  }
}
