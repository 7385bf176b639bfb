/** Which values the plot's vertical axis shows. */

import type { Interval, Wave } from "../preview/protocol";

/** The range of the values, with some air, leaving out the spikes of poles. */
export function extent({ curves }: Pick<Wave, "curves">): Interval {
  const ranges = curves.flatMap(({ values }) => {
    const sorted = values.filter((value) => value !== null).sort((a, b) => a - b);
    // The server breaks a curve at each pole.
    const skipped = values.includes(null) ? Math.floor(sorted.length * 0.06) : 0;
    return [sorted.at(skipped), sorted.at(-1 - skipped)].filter((value) => value !== undefined);
  });
  if (ranges.length === 0) return [-1, 1];
  const [low, high] = [Math.min(...ranges), Math.max(...ranges)];
  const size = Math.max(Math.abs(low), Math.abs(high));
  const air = high - low > 1e-9 * size ? 0.12 * (high - low) : size || 1;
  return [low - air, high + air];
}

/** An axis that grows to hold what is needed and never shrinks, so that it stands still while a slider moves. */
export function widened(axis: Interval, [low, high]: Interval): Interval {
  const slack = 0.06 * (high - low);
  return [low + slack < axis[0] ? low : axis[0], high - slack > axis[1] ? high : axis[1]];
}
