/** Running the programs that discovery considers. No shell is involved, so a path may hold any character. */

import { execFile } from "node:child_process";
import { promisify } from "node:util";

import type { Candidate, Finding } from "./discovery";

const PROBE_TIMEOUT_MS = 60_000;

/** Valid in every Python, so that an old one can say its version. */
const INSPECT = `
import sys
if sys.version_info < (3, 11):
    print("too-old %d.%d" % sys.version_info[:2])
else:
    import importlib.util
    print("has-package" if importlib.util.find_spec("tanhwave") else "lacks-package")
`;

/**
 * Python imports from its working directory, and Windows looks for programs there. So everything runs in the
 * extension's own folder, never in the workspace.
 */
export const SAFE_DIRECTORY = __dirname;

export async function run(executable: string, args: string[], signal?: AbortSignal): Promise<string> {
  const { stdout } = await promisify(execFile)(executable, args, { cwd: SAFE_DIRECTORY, signal, windowsHide: true });
  return stdout;
}

/** The arguments that make the candidate act as `tanhwave ...args`. */
export function tanhwaveArguments(candidate: Candidate, ...args: string[]): string[] {
  return candidate.kind === "python" ? ["-m", "tanhwave", ...args] : args;
}

export async function probe(candidate: Candidate): Promise<Finding> {
  const signal = AbortSignal.timeout(PROBE_TIMEOUT_MS);
  try {
    if (candidate.kind === "python") {
      const [state, python = ""] = lastLine(await run(candidate.executable, ["-c", INSPECT], signal)).split(" ");
      if (state === "too-old") return { state, python };
      if (state === "lacks-package") return { state };
      if (state !== "has-package") return { state: "broken", reason: "it is not a Python" };
    }
    const answer = lastLine(await run(candidate.executable, tanhwaveArguments(candidate, "--version"), signal));
    return { state: "ready", version: answer.replace(/^tanhwave /, "") };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR") return { state: "missing" };
    return { state: "broken", reason: signal.aborted ? "it does not answer" : reason(error) };
  }
}

/** All that a program said as it failed. */
export function complaint(error: unknown): string {
  const { stdout = "", stderr = "", message } = error as Partial<Record<"stdout" | "stderr" | "message", string>>;
  return `${stdout}\n${stderr}`.trim() || (message ?? String(error));
}

/** Why a program failed, in one line. Python ends with the cause; pip marks it, and may add hints below. */
export function reason(error: unknown): string {
  if ((error as NodeJS.ErrnoException).code === "EACCES") return "it is not an executable file";
  const said = complaint(error);
  return [...said.matchAll(/^error: (.*)/gim)].at(-1)?.[1] ?? lastLine(said);
}

function lastLine(text: string): string {
  return text.trim().split(/\r?\n/).at(-1) ?? "";
}
