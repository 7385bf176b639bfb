/** The entry point. All mathematics is in the server: the extension finds it, starts it, and draws what it says. */

import * as vscode from "vscode";

import manifest from "../package.json";
import { copyAs, solveFile, solveSystem } from "./commands";
import { openExample } from "./examples";
import { Previews } from "./preview/previews";
import { Server } from "./server/server";

const COPY_AS = "tanhwave.copyAs.";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("tanhwave", { log: true });
  const server = new Server(context, log);
  const previews = new Previews(context.extensionUri, server);

  const command = (id: string, action: () => unknown) => {
    context.subscriptions.push(vscode.commands.registerCommand(id, action));
  };
  const modelCommand = (id: string, action: (editor: vscode.TextEditor) => Promise<void>) => {
    command(id, () => {
      const editor = previews.focusedModel ?? vscode.window.activeTextEditor;
      return editor?.document.languageId === "dde"
        ? action(editor)
        : vscode.window.showInformationMessage("Put the cursor in a .dde file first.");
    });
  };

  modelCommand("tanhwave.solveSystem", (editor) => solveSystem(server, editor));
  modelCommand("tanhwave.solveReal", (editor) => solveSystem(server, editor, { real: true }));
  modelCommand("tanhwave.solveFile", (editor) => solveFile(server, editor));
  for (const { command: id } of manifest.contributes.menus["tanhwave.copyAs"]) {
    modelCommand(id, (editor) => copyAs(server, editor, id.slice(COPY_AS.length)));
  }
  command("tanhwave.showPreview", () => previews.show());
  command("tanhwave.newModel", async () => {
    if (await openExample(vscode.Uri.joinPath(context.extensionUri, "dist", "examples"))) previews.show();
  });
  command("tanhwave.installServer", () => server.install());
  command("tanhwave.restartServer", () => server.restart());
  command("tanhwave.showLog", () => server.showLog());
  context.subscriptions.push(log, previews);

  running = server;
  void server.restart();
}

export function deactivate(): Promise<void> | undefined {
  return running?.stop();
}
