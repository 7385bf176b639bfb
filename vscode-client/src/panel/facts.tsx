/** What is said of a system or a solution, besides its formulas. */

import type { Fact, Verdict } from "../preview/protocol";
import { Inline } from "./formula";

const BADGES = { proved: "✓ Proved", unproved: "? Not proved", wrong: "✕ Wrong" };

export function badge({ status, domain }: Pick<Verdict, "status" | "domain">) {
  return status === "proved" && domain === "real" ? `${BADGES.proved} for real constants` : BADGES[status];
}

export function Facts({ facts }: { facts: (Fact | null | undefined)[] }) {
  return (
    <ul class="facts">
      {facts.map(
        (fact) =>
          fact && (
            <li key={fact.words}>
              {fact.words} <Inline math={fact.math} />
            </li>
          ),
      )}
    </ul>
  );
}

export function Sentence({ parts }: { parts: Fact[] }) {
  return <p class="sentence">{parts.map(({ words, math }) => [words, math && <Inline math={math} />])}</p>;
}
