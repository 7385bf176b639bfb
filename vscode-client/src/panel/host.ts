/** The panel's only link to the outside. */

import type { FromPanel, ToPanel, View, WaveAnswer, WaveQuery } from "../preview/protocol";

const vscode = acquireVsCodeApi();
const awaited = new Map<number, (answer: WaveAnswer) => void>();
// An answer meant for the page that was here before must not match.
let lastId = Date.now();

export function tell(message: FromPanel): void {
  vscode.postMessage(message);
}

export function sampleWave(query: WaveQuery): Promise<WaveAnswer> {
  const id = ++lastId;
  tell({ type: "wave", id, query });
  return new Promise((resolve) => awaited.set(id, resolve));
}

export function connect(show: (view: View) => void): void {
  window.addEventListener("message", ({ data }: MessageEvent<ToPanel>) => {
    if (data.type === "view") return show(data.view);
    awaited.get(data.id)?.(data.answer);
    awaited.delete(data.id);
  });
  tell({ type: "ready" });
}
