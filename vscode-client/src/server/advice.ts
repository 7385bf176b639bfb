/** What to tell someone whose server was not found, and which remedies to offer. */

import { describe, type Outcome } from "./discovery";

export type Remedy = "Install" | "Install There" | "Get Python" | "Open Setting" | "Try Again" | "Show Log";

export interface Advice {
  /** An offer is the ordinary first run; anything else is a fault. */
  severity: "offer" | "error";
  message: string;
  remedies: Remedy[];
}

export function advise(outcome: Exclude<Outcome, { kind: "found" }>): Advice {
  switch (outcome.kind) {
    case "not-installed":
      return {
        severity: "offer",
        message:
          "The tanhwave server is not installed yet. Install it into an environment of its own? " +
          "pip will download its dependencies, and your Python stays as it is.",
        remedies: ["Install", "Open Setting"],
      };
    case "no-python":
      return {
        severity: "error",
        message:
          "tanhwave needs Python 3.11 or later, and found none. Install one, or name yours in the setting tanhwave.python.",
        remedies: ["Get Python", "Open Setting", "Try Again"],
      };
    case "bad-setting": {
      const problem = `${outcome.python} ${describe(outcome.fault)}.`;
      return outcome.fault.state === "lacks-package"
        ? {
            severity: "error",
            message: `${problem} Install it there, or clear the setting tanhwave.python to get an environment of its own.`,
            remedies: ["Install There", "Open Setting", "Try Again"],
          }
        : {
            severity: "error",
            message: `${problem} Set tanhwave.python to the path of a Python 3.11 or later, or clear it.`,
            remedies: ["Open Setting", "Try Again"],
          };
    }
  }
}
