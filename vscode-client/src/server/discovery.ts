/**
 * Where the language server is. The order is: the setting, the active Python environment, PATH, and the extension's
 * own environment. A setting is never passed over: when it is wrong, that is the answer.
 */

import path from "node:path";

/** A program that may be able to run the server: a Python, or the `tanhwave` command itself. */
export interface Candidate {
  kind: "python" | "command";
  executable: string;
  /** Completes "found in …". */
  origin: string;
}

export type Finding =
  | { state: "ready"; version: string }
  | { state: "missing" }
  | { state: "too-old"; python: string }
  | { state: "lacks-package" }
  | { state: "broken"; reason: string };

export type Fault = Exclude<Finding, { state: "ready" }>;

export type Outcome =
  | { kind: "found"; server: Candidate; version: string }
  | { kind: "bad-setting"; python: string; fault: Fault }
  | { kind: "not-installed" }
  | { kind: "no-python" };

export interface Surroundings {
  trusted: boolean;
  setting: string;
  home: string;
  workspaceFolder: string | undefined;
  platform: NodeJS.Platform;
  activePython: () => Promise<string | undefined>;
  ownPython: () => Promise<string | undefined>;
  probe: (candidate: Candidate) => Promise<Finding>;
  log: (line: string) => void;
}

export async function findServer(around: Surroundings): Promise<Outcome> {
  const configured = configuredPython(around);
  if (configured) {
    const finding = await examine(configured, around);
    return finding.state === "ready"
      ? { kind: "found", server: configured, version: finding.version }
      : { kind: "bad-setting", python: configured.executable, fault: finding };
  }

  let hasPython = false;
  for await (const candidate of candidates(around)) {
    const finding = await examine(candidate, around);
    if (finding.state === "ready") return { kind: "found", server: candidate, version: finding.version };
    hasPython ||= finding.state === "lacks-package";
  }
  return { kind: hasPython ? "not-installed" : "no-python" };
}

/** A Python that can make the extension's own environment, whether or not it has the package. */
export async function findPython(around: Surroundings): Promise<string | undefined> {
  // The environment is emptied first, so it cannot make itself.
  for await (const candidate of candidates({ ...around, ownPython: () => Promise.resolve(undefined) })) {
    if (candidate.kind !== "python") continue;
    const { state } = await examine(candidate, around);
    if (state === "ready" || state === "lacks-package") return candidate.executable;
  }
  return undefined;
}

async function* candidates(around: Surroundings): AsyncGenerator<Candidate> {
  // The active environment often lies in the workspace, so running it would run the workspace's code.
  const active = around.trusted ? await around.activePython() : undefined;
  if (active) yield { kind: "python", executable: active, origin: "the active Python environment" };

  yield { kind: "command", executable: "tanhwave", origin: "PATH" };
  for (const executable of pythonNames(around.platform)) yield { kind: "python", executable, origin: "PATH" };

  const own = await around.ownPython();
  if (own) yield { kind: "python", executable: own, origin: "the extension's own environment" };
}

function pythonNames(platform: NodeJS.Platform): string[] {
  // Where the system's python3 is old, a newer one is installed beside it under its version.
  return platform === "win32"
    ? ["py", "python"]
    : ["python3", "python", "python3.14", "python3.13", "python3.12", "python3.11"];
}

function configuredPython(around: Surroundings): Candidate | undefined {
  // Windows' "Copy as path" adds the quotes.
  const setting = around.setting.trim().replace(/^"(.*)"$/, "$1");
  if (!setting) return undefined;
  if (!around.trusted) {
    around.log("The setting tanhwave.python is ignored, because the workspace is not trusted.");
    return undefined;
  }
  const paths = around.platform === "win32" ? path.win32 : path.posix;
  const folder = around.workspaceFolder ?? around.home;
  const expanded = setting.replace(/^(~|\$\{workspaceFolder\})(?=[\\/])/, (start) =>
    start === "~" ? around.home : folder,
  );
  const executable = paths.basename(expanded) === expanded ? expanded : paths.resolve(folder, expanded);
  return { kind: "python", executable, origin: "the setting tanhwave.python" };
}

async function examine(candidate: Candidate, around: Surroundings): Promise<Finding> {
  const finding = await around.probe(candidate);
  around.log(`Looking in ${candidate.origin}: ${candidate.executable} ${describe(finding)}.`);
  return finding;
}

/** Completes a sentence whose subject is the program. */
export function describe(finding: Finding): string {
  switch (finding.state) {
    case "ready":
      return `has tanhwave ${finding.version}`;
    case "missing":
      return "was not found";
    case "too-old":
      return `is Python ${finding.python}, and tanhwave needs 3.11 or later`;
    case "lacks-package":
      return "lacks the tanhwave package";
    case "broken":
      return `cannot run tanhwave (${finding.reason})`;
  }
}
