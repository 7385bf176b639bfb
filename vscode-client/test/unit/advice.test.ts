import assert from "node:assert/strict";
import { test } from "node:test";

import { explainInstallation } from "../../src/server/advice";

function check(said: { stdout?: string; stderr?: string }, expected: RegExp) {
  assert.match(explainInstallation(Object.assign(new Error("Command failed"), said)), expected);
}

test("Debian's Python without its venv package", () =>
  check(
    {
      stdout:
        "The virtual environment was not created successfully because ensurepip is not\navailable.\n\nFailing command: python3\n",
    },
    /install the package python3-venv\.$/,
  ));

test("a Python that the system manages", () =>
  check(
    { stderr: "error: externally-managed-environment\n\nhint: See PEP 668 for the detailed specification.\n" },
    /belongs to the system\. Clear the setting/,
  ));

test("an environment without pip", () => check({ stderr: "/env/python: No module named pip\n" }, /has no pip/));

const NO_MATCH = "ERROR: No matching distribution found for pygls\n";

test("no network", () =>
  check(
    { stderr: `WARNING: Retrying after connection broken by 'NewConnectionError'\n${NO_MATCH}` },
    /Check the network/,
  ));

test("any other failure is given in pip's words, without its hints", () =>
  check(
    { stdout: "Processing tanhwave.whl\n", stderr: `${NO_MATCH}\n[notice] A new release of pip is available\n` },
    /could not be installed: No matching distribution found for pygls$/,
  ));

test("a program that fails in silence", () => check({ stdout: "", stderr: "" }, /: Command failed$/));
