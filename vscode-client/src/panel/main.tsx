/** The preview panel. It draws what the server sends, and computes nothing of its own. */

import "katex/dist/katex.css";
import "./main.css";

import { render } from "preact";
import { useErrorBoundary, useState } from "preact/hooks";

import type { View } from "../preview/protocol";
import { connect } from "./host";
import { Invitation } from "./invitation";
import { System } from "./system";

/** A server of another release may send what this page cannot draw. Half a page would then stay, and never change. */
function Guarded({ view }: { view: View }) {
  const [failed, setFailed] = useState<View>();
  useErrorBoundary((error) => {
    reportError(error);
    setFailed(view);
  });
  return <Page view={view === failed ? { kind: "failed" } : view} />;
}

function Page({ view }: { view: View }) {
  switch (view.kind) {
    case "system":
      return <System uri={view.uri} preview={view.preview} verdicts={view.verdicts} search={view.search} />;
    case "starting":
      return <Invitation>Starting the server…</Invitation>;
    case "no-server":
      return <Invitation button={["Start the Server", "start-server"]}>The tanhwave server is not running.</Invitation>;
    case "failed":
      return (
        <Invitation button={["Show the Log", "show-log"]}>
          The preview failed. If the server and the extension are of different releases, update the older one.
        </Invitation>
      );
    case "no-model":
      return (
        <Invitation button={["New Model from Example", "new-model"]}>
          Open a .dde file to see its equations and waves here.
        </Invitation>
      );
  }
}

const root = document.querySelector("main");
if (root) connect((view) => render(<Guarded view={view} />, root));
