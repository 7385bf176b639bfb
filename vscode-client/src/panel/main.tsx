/** The preview panel. It draws what the server sends, and computes nothing of its own. */

import "katex/dist/katex.css";
import "./main.css";

import { render } from "preact";

import type { View } from "../preview/protocol";
import { connect } from "./host";
import { Invitation } from "./invitation";
import { System } from "./system";

function Page({ view }: { view: View }) {
  switch (view.kind) {
    case "system":
      return <System uri={view.uri} preview={view.preview} verdicts={view.verdicts} />;
    case "starting":
      return <Invitation>Starting the server…</Invitation>;
    case "no-server":
      return <Invitation button={["Start the Server", "start-server"]}>The tanhwave server is not running.</Invitation>;
    case "failed":
      return <Invitation button={["Show the Log", "show-log"]}>The server could not make this preview.</Invitation>;
    case "no-model":
      return (
        <Invitation button={["New Model from Example", "new-model"]}>
          Open a .dde file to see its equations and waves here.
        </Invitation>
      );
  }
}

const root = document.querySelector("main");
if (root) connect((view) => render(<Page view={view} />, root));
