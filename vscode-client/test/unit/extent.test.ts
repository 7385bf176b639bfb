import assert from "node:assert/strict";
import { test } from "node:test";

import { extent, widened } from "../../src/panel/extent";

function check(values: (number | null)[], expected: number[]) {
  const range = extent({ curves: [{ label: "u", function: 0, imaginary: false, values, points: [] }] });
  assert.deepEqual(
    range.map((end) => Number(end.toFixed(2))),
    expected,
  );
}

const flat = Array<number>(100).fill(0);

test("a narrow soliton is shown whole", () => check([...flat, 1, ...flat], [-0.12, 1.12]));

test("a pole does not flatten the rest", () => check([...flat, -1e6, null, 1e6, ...flat.map(() => 1)], [-0.12, 1.12]));

test("a constant has room", () => {
  check([2, 2], [0, 4]);
  check([0, 0], [-1, 1]);
  check([null], [-1, 1]);
});

test("an axis grows only when the wave would leave it", () => {
  assert.deepEqual(widened([-1, 1], [-0.5, 1.01]), [-1, 1]);
  assert.deepEqual(widened([-1, 1], [-0.5, 3]), [-1, 3]);
});
