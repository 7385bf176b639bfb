/** The preview panel. It draws what the server sends, and computes nothing of its own. */

import "katex/dist/katex.css";
import "./main.css";

import { render } from "preact";

import type { View } from "../preview/protocol";
import { connect, tell } from "./host";
import { System } from "./system";

function Page({ view }: { view: View }) {
  switch (view.kind) {
    case "system":
      return <System uri={view.uri} preview={view.preview} verdicts={view.verdicts} />;
    case "starting":
      return <p class="invitation">Starting the server…</p>;
    case "no-server":
      return (
        <div class="invitation">
          <p>The tanhwave server is not running.</p>
          <button class="primary" onClick={() => tell({ type: "start-server" })}>
            Start the Server
          </button>
        </div>
      );
    case "no-model":
      return (
        <div class="invitation">
          <p>Open a .dde file to see its equations and waves here.</p>
          <button class="primary" onClick={() => tell({ type: "new-model" })}>
            New Model from Example
          </button>
        </div>
      );
  }
}

const root = document.querySelector("main");
if (root) connect((view) => render(<Page view={view} />, root));
