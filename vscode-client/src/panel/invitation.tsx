import type { ComponentChildren } from "preact";

import type { Press } from "../preview/protocol";
import { tell } from "./host";

interface InvitationProps {
  children: ComponentChildren;
  button?: [title: string, press: Press];
}

/** What stands in the place of something that cannot be shown yet, with the next step. */
export function Invitation({ children, button }: InvitationProps) {
  return (
    <div class="invitation">
      <p>{children}</p>
      {button && (
        <button class="primary" onClick={() => tell({ type: button[1] })}>
          {button[0]}
        </button>
      )}
    </div>
  );
}
