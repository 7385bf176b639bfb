import assert from "node:assert/strict";
import { test } from "node:test";

import { countKinds, ofKind } from "../../src/panel/kinds";

const FAMILIES = ["pulse", "front", "pulse", "complex"].map((kind, place) => ({ kind, place }));

test("kinds are counted in the order of the families", () => {
  assert.deepEqual(countKinds(FAMILIES), [
    ["pulse", 2],
    ["front", 1],
    ["complex", 1],
  ]);
});

test("choosing a kind keeps its families in their order", () => {
  assert.deepEqual(ofKind(FAMILIES, "pulse"), [FAMILIES[0], FAMILIES[2]]);
});

test("no choice, or one that nothing matches any more, shows all", () => {
  assert.deepEqual(ofKind(FAMILIES, null), FAMILIES);
  assert.deepEqual(ofKind(FAMILIES, "periodic"), FAMILIES);
});
