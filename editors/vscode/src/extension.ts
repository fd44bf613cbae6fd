// Starts `cutset lsp` for Prolog files, and adds the commands and the panel.
import * as vscode from "vscode";
import { LanguageClient, type Location, type StaticFeature } from "vscode-languageclient/node";
import { findBinary } from "./binary";
import { Panel } from "./panel";
import { chooseQuery } from "./query";

let running: { client: LanguageClient; panel: Panel } | undefined;

const panelFeature: StaticFeature = {
  fillClientCapabilities: (capabilities) => (capabilities.experimental = { cutsetPanel: true }),
  initialize() {},
  getState: () => ({ kind: "static" }),
  clear() {},
};

export function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("cutset");
  const files = vscode.workspace.createFileSystemWatcher("**/*.{pl,plt,pro,prolog}");
  let lastStart = Promise.resolve();
  const restart = () => (lastStart = lastStart.then(deactivate).then(() => start(context, log, files)).catch(reportFailedStart));
  const onQuery = (command: string) => async () => {
    if (!running) await restart();
    const editor = vscode.window.activeTextEditor;
    const argument = running && editor && (await chooseQuery(editor, command));
    if (argument) await vscode.commands.executeCommand(command, argument);
  };
  context.subscriptions.push(
    log,
    files,
    vscode.commands.registerCommand("cutset.debugQuery", onQuery("cutset.debug")),
    vscode.commands.registerCommand("cutset.runQuery", onQuery("cutset.run")),
    vscode.commands.registerCommand("cutset.restart", restart),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("cutset") && restart()),
  );
  return restart();
}

export async function deactivate(): Promise<void> {
  const stopped = running;
  running = undefined;
  await stopped?.client.dispose().catch(() => {});
  stopped?.panel.dispose();
}

async function start(context: vscode.ExtensionContext, outputChannel: vscode.OutputChannel, files: vscode.FileSystemWatcher): Promise<void> {
  const settings = vscode.workspace.getConfiguration("cutset");
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  const command = findBinary(settings.get("path", ""), context.extensionPath, vscode.workspace.isTrusted ? folder : undefined);
  const client = new LanguageClient(
    "cutset",
    { command, args: ["lsp", ...settings.get<string[]>("arguments", [])], options: { cwd: folder } },
    {
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "prolog" })),
      outputChannel,
      synchronize: { fileEvents: files },
      middleware: { executeCommand: (name, args, next) => (vscode.workspace.isTrusted || name === "cutset.stop" ? next(name, args) : askForTrust()) },
    },
  );
  client.registerFeature(panelFeature);
  client.onNotification("cutset/reveal", (place: Location) => reveal(client.protocol2CodeConverter.asLocation(place)));
  const panel = new Panel(client);
  await client.start();
  running = { client, panel };
}

function reportFailedStart(error: Error): void {
  void vscode.window.showErrorMessage(error.message, "Open Settings").then((choice) => {
    if (choice) void vscode.commands.executeCommand("workbench.action.openSettings", "cutset.");
  });
}

async function askForTrust(): Promise<void> {
  const choice = await vscode.window.showWarningMessage("cutset runs a program only in a workspace that you trust.", "Manage Trust");
  if (choice) await vscode.commands.executeCommand("workbench.trust.manage");
}

/** Shows the faulty clause without covering the panel, or taking the focus from it. */
async function reveal({ uri, range }: vscode.Location): Promise<void> {
  const editors = vscode.window.visibleTextEditors;
  const { viewColumn } = editors.find(({ document }) => document.uri.toString() === uri.toString()) ?? editors[0] ?? {};
  await vscode.window.showTextDocument(uri, { viewColumn, preserveFocus: true, selection: new vscode.Range(range.start, range.start) });
}
