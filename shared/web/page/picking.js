// @ts-check
// The ways in which files reach the page.

/** @type {(files: FileList | null) => Picked[]} */
const listed = (files) => [...(files ?? [])].map((file) => ({ path: file.webkitRelativePath || file.name, file }));

/** @type {(entry: FileSystemEntry) => Promise<Picked[]>} */
const filesIn = async (entry) => {
  if (entry.isFile) {
    /** @type {File} */
    const file = await new Promise((take, fail) => /** @type {FileSystemFileEntry} */ (entry).file(take, fail));
    return [{ path: entry.fullPath.slice(1), file }];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  /** A folder is listed in batches.
   * @type {() => Promise<FileSystemEntry[]>} */
  const rest = async () => {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((take, fail) => reader.readEntries(take, fail));
    return batch.length > 0 ? [...batch, ...(await rest())] : [];
  };
  return (await Promise.all((await rest()).map(filesIn))).flat();
};

/** @type {(handle: FileSystemHandle, path: string) => Promise<Picked[]>} */
const filesOf = async (handle, path) => {
  if (handle instanceof FileSystemFileHandle) return [{ path, file: await handle.getFile() }];
  const children = [];
  for await (const [name, child] of /** @type {FileSystemDirectoryHandle} */ (handle)) {
    children.push(filesOf(child, `${path}/${name}`));
  }
  return (await Promise.all(children)).flat();
};

/** @type {(item: DataTransferItem & { getAsFileSystemHandle?(): Promise<FileSystemHandle> }) => Promise<Picked[]>} */
const dropped = async (item) => {
  const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
  if (!entry?.isDirectory) return file ? [{ path: file.name, file }] : [];
  // Chromium lists no entry for a page that is opened as a file, and only Chromium has handles.
  const handle = await item.getAsFileSystemHandle?.();
  return handle ? filesOf(handle, handle.name) : filesIn(entry);
};

const picking = {
  /** @type {(input: HTMLInputElement, take: (files: Picked[]) => void) => void} */
  onInput(input, take) {
    input.addEventListener("change", () => {
      const files = listed(input.files);
      // The same file can then be picked again, once it is mended.
      input.value = "";
      take(files);
    });
  },

  /** @type {(button: HTMLElement, take: (files: Picked[]) => void) => void} */
  onFolder(button, take) {
    const input = Object.assign(document.createElement("input"), { type: "file", webkitdirectory: true });
    picking.onInput(input, take);
    button.addEventListener("click", () => input.click());
  },

  /** Put into the report's frame, which would else take a drop for itself. */
  frameScript: `<script>addEventListener("dragenter", ({ dataTransfer }) =>
    dataTransfer.types.includes("Files") && parent.postMessage("drag", "*"))</${"script"}>`,

  /** @type {(cover: HTMLElement, take: (files: Promise<Picked[]>) => void) => void} */
  onDrop(cover, take) {
    addEventListener("message", ({ data }) => (cover.hidden &&= data !== "drag"));
    addEventListener("dragenter", ({ dataTransfer }) => (cover.hidden = !dataTransfer?.types.includes("Files")));
    addEventListener("dragover", (event) => event.preventDefault());
    for (const type of ["dragleave", "pointermove"]) cover.addEventListener(type, () => (cover.hidden = true));
    addEventListener("drop", (event) => {
      event.preventDefault();
      cover.hidden = true;
      const items = [...(event.dataTransfer?.items ?? [])].filter(({ kind }) => kind === "file");
      if (items.length > 0) take(Promise.all(items.map(dropped)).then((files) => files.flat()));
    });
  },
};
