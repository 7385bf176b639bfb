import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";

import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

import source from "../../syntaxes/dde.tmLanguage.json";

const grammar = new Registry({
  onigLib: readFile(require.resolve("vscode-oniguruma/release/onig.wasm"))
    .then(loadWASM)
    .then(() => ({ createOnigScanner, createOnigString })),
  loadGrammar: () => Promise.resolve(parseRawGrammar(JSON.stringify(source), "dde.json")),
}).loadGrammar("source.dde");

/** Compares the pieces of the line that have each of the given scopes. */
async function check(line: string, expected: Record<string, string[]>) {
  const tokens = (await grammar)?.tokenizeLine(line, INITIAL).tokens ?? [];
  const pieces = (scope: string) =>
    tokens
      .filter(({ scopes }) => scopes.at(-1)?.startsWith(scope))
      .map(({ startIndex, endIndex }) => line.slice(startIndex, endIndex).trim());
  assert.deepEqual(Object.fromEntries(Object.keys(expected).map((scope) => [scope, pieces(scope)])), expected);
}

test("a header has a keyword, a name and perhaps a comment", () =>
  check("system toda 2d  # sinh(x)", {
    keyword: ["system"],
    entity: ["toda 2d"],
    comment: ["# sinh(x)"],
    support: [],
  }));

test("a keyword counts in any case and at any indentation", () =>
  check("\t PARAMETERS alpha, beta", { keyword: ["PARAMETERS"], variable: ["alpha", "beta"] }));

test("a keyword counts only as the whole first word", async () => {
  await check("system_t = where + lattices", { "keyword.control": [], "keyword.other": [] });
  await check("wherever = 1", { "keyword.other": [] });
});

test("an ansatz is not a function", () =>
  check("ansatz tanh, sech", { "support.type": ["tanh", "sech"], "support.function": [] }));

test("built-in functions are known in every spelling", () =>
  check("u = 2tanh(x) + Sech[x] + arctanh(x) + sn(x, m) + cosh^2(x)", {
    "support.function": ["tanh", "Sech", "arctanh", "sn", "cosh"],
  }));

test("nothing is found inside a name", () =>
  check("a10*mytanh(x) + c_1 + spin + dn", {
    support: [],
    constant: [],
    variable: ["a10", "mytanh", "x", "c_1", "spin", "dn"],
  }));

test("numbers", () =>
  check("0.1 + 1e-3*u^2 - .5 + 2e + v²", { "constant.numeric": ["0.1", "1e-3", "2", ".5", "2", "²"] }));

test("primes and signs, plain and typographic", () =>
  check("u''[n] = ±α·v′ ∓ π", {
    "keyword.operator.derivative": ["''", "′"],
    "keyword.other.sign": ["±", "∓"],
    "constant.language": ["π"],
    variable: ["u", "n", "α", "v"],
  }));
