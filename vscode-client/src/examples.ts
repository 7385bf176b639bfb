/** "New Model from Example": a copy of a bundled example, in an untitled editor. */

import * as vscode from "vscode";

/** Resolves to whether a model was opened. */
export async function openExample(folder: vscode.Uri): Promise<boolean> {
  const choice = await vscode.window.showQuickPick(examples(folder), {
    title: "New Model from Example",
    matchOnDescription: true,
    matchOnDetail: true,
  });
  if (!choice) return false;
  await vscode.window.showTextDocument(
    await vscode.workspace.openTextDocument({ language: "dde", content: choice.text }),
  );
  return true;
}

async function examples(folder: vscode.Uri): Promise<(vscode.QuickPickItem & { text: string })[]> {
  const names = (await vscode.workspace.fs.readDirectory(folder)).map(([name]) => name);
  const items = names
    .filter((name) => name.endsWith(".dde"))
    .sort()
    .map(async (name) => {
      const text = new TextDecoder().decode(await vscode.workspace.fs.readFile(vscode.Uri.joinPath(folder, name)));
      return { label: name.replace(/\.dde$/, ""), detail: /^#\s*(.*)/.exec(text)?.[1], text };
    });
  return Promise.all(items);
}
