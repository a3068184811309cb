// Starts `cargo-modelica lsp` once a file is open that it can check.

import { commands, window, workspace } from "vscode";
import type { ExtensionContext, TextDocument } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

const CHECKED_XML = /(\.ss[dvbm]|modelDescription\.xml|OspSystemStructure\.xml)$/i;

let client: LanguageClient | undefined;
let starting: Promise<void> | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    commands.registerCommand("unitcheck.restart", restart),
    workspace.onDidOpenTextDocument(startIfNeeded),
    workspace.onDidChangeConfiguration(async (change): Promise<void> => {
      if (change.affectsConfiguration("unitcheck")) {
        await restart();
      }
    }),
  );
  await startIfNeeded();
}

export async function deactivate(): Promise<void> {
  // A client that is still starting cannot be stopped.
  await starting;
  const old = client;
  client = undefined;
  if (old?.isRunning()) {
    await old.dispose();
  }
}

async function restart(): Promise<void> {
  await deactivate();
  await startIfNeeded();
}

function isChecked(document: TextDocument): boolean {
  return document.languageId === "modelica" || CHECKED_XML.test(document.fileName);
}

async function startIfNeeded(): Promise<void> {
  if (client || !workspace.textDocuments.some(isChecked)) {
    return;
  }
  const settings = workspace.getConfiguration("unitcheck");
  const command = settings.get<string>("path") || "cargo-modelica";
  const libraries = settings.get<string[]>("libraries", []);
  const args = ["lsp", ...libraries.map((folder): string => `--lib=${folder}`)];
  const documentSelector = [
    { language: "modelica", scheme: "file" },
    { language: "modelica", scheme: "untitled" },
    { language: "xml", scheme: "file" },
  ];
  client = new LanguageClient("unitcheck", "unitcheck", { command, args }, { documentSelector });
  starting = client.start().catch((): void => {
    const advice = "Install it, or set `unitcheck.path`.";
    void window.showErrorMessage(`unitcheck cannot start \`${command}\`. ${advice}`);
  });
  await starting;
}
