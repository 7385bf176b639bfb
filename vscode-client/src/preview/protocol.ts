/**
 * What passes between the server, the extension and the panel. The server's side is `tanhwave/lsp/preview/`.
 * A `Latex` string is typeset; every other string is shown as text.
 */

export type Latex = string;
export type Interval = [low: number, high: number];

/** The answer to `tanhwave/preview`: the system at a position. */
export interface Preview {
  name: string | null;
  line: number;
  /** Its variables, parameters and assumptions. */
  facts: Fact[];
  equations: Latex | null;
  /** Why the system is not shown whole. */
  problem: string | null;
  solutions: Solution[];
  /** The solution that holds the position. */
  selected: number | null;
}

export interface Fact {
  words: string;
  math: Latex;
}

export interface Solution {
  label: string;
  line: number;
  /** Null where there is a problem. */
  math: Latex | null;
  /** Its conditions and constants. */
  facts: Fact[];
  problem: string | null;
}

/** An item of the answer to `tanhwave/verdicts`: one for each solution, and null where it cannot be read. */
export interface Verdict {
  status: "proved" | "unproved" | "wrong";
  /** For which values of its constants it has passed. */
  domain: "complex" | "real" | null;
  message: string;
  /** When the solution is real, if that is known. */
  reality: Fact | null;
}

/** What `tanhwave/wave` takes, besides the position. What is left out, the server chooses. */
export interface WaveQuery {
  solution: number;
  lowerSign: boolean;
  /** Pairs, because pygls renames a key such as `lambda`. */
  values: [name: string, value: number][];
  time: number;
  window: Interval | null;
}

export type WaveAnswer = Wave | { problem: string };

export interface Wave {
  axis: Latex;
  window: Interval;
  positions: number[];
  /** Empty off a lattice. */
  sites: number[];
  curves: Curve[];
  sliders: Slider[];
  /** The values that have no slider: those that the conditions fix, and complex ones. */
  fixed: Latex;
  time: Slider | null;
  signed: boolean;
}

/** A function, or its real or imaginary part. A value is null at a pole. */
export interface Curve {
  label: Latex;
  function: number;
  imaginary: boolean;
  /** The range of the values, without the flanks of poles. */
  extent: Interval;
  values: (number | null)[];
  points: (number | null)[];
}

export interface Slider {
  name: string;
  label: Latex;
  value: number;
  range: Interval;
  /** A lattice variable takes whole numbers only. */
  whole: boolean;
}

export type View =
  | { kind: "no-model" | "starting" | "no-server" | "failed" }
  | { kind: "system"; uri: string; preview: Preview; verdicts: (Verdict | null)[] | null };

export type ToPanel = { type: "view"; view: View } | { type: "wave"; id: number; answer: WaveAnswer };

export type Press = "solve" | "new-model" | "start-server" | "show-log";

export type FromPanel =
  { type: "ready" | Press } | { type: "reveal"; line: number } | { type: "wave"; id: number; query: WaveQuery };
