/** Keeps the window to one preview panel, and brings it back after a reload. */

import * as vscode from "vscode";

import type { Server } from "../server/server";
import { Follower } from "./follower";
import { loadPage } from "./page";

const VIEW_TYPE = "tanhwave.preview";

export class Previews implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private follower: Follower | undefined;
  private readonly serializer = vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
    deserializeWebviewPanel: (panel) => {
      if (this.panel) panel.dispose();
      else this.adopt(panel);
      return Promise.resolve();
    },
  });

  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: Server,
  ) {}

  /** While the panel has the focus, commands act on the model that it shows. */
  get focusedModel(): vscode.TextEditor | undefined {
    return this.panel?.active ? this.follower?.editor : undefined;
  }

  show(): void {
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    if (!this.panel) this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, "Preview", place));
    else if (!this.panel.visible) this.panel.reveal(place.viewColumn, place.preserveFocus);
  }

  dispose(): void {
    this.serializer.dispose();
  }

  private adopt(panel: vscode.WebviewPanel): void {
    this.panel = panel;
    this.follower = new Follower(panel, this.server);
    panel.onDidDispose(() => {
      this.follower?.dispose();
      this.panel = this.follower = undefined;
    });
    panel.iconPath = vscode.Uri.joinPath(this.extension, "media", "file.svg");
    loadPage(panel.webview, this.extension);
  }
}
