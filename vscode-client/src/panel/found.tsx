/** The families of the last search that have no card. There may be a hundred, so each is typeset when it comes near. */

import { useEffect, useRef, useState } from "preact/hooks";

import type { Family, Search } from "../preview/protocol";
import { Explorer } from "./explorer";
import { badge, Facts, Sentence } from "./facts";
import { Display } from "./formula";
import { tell } from "./host";
import { countKinds, ofKind } from "./kinds";
import { Problem } from "./problem";

export function Found({ search: { summary, total, families } }: { search: Search }) {
  const [chosen, setChosen] = useState<string | null>(null);
  const [plotted, setPlotted] = useState<string | null>(null);
  const kinds = countKinds(families);
  const shown = ofKind(families, chosen);
  return (
    <section class="found">
      <h2>{families.length < total ? `${families.length} more from the last search` : "From the last search"}</h2>
      <p class="summary">{summary}</p>
      {kinds.length > 1 && (
        <div class="kinds" role="group" aria-label="Show one kind of wave">
          {kinds.map(([kind, count]) => (
            <button key={kind} aria-pressed={kind === chosen} onClick={() => setChosen(kind === chosen ? null : kind)}>
              {kind} <span class="count">{count}</span>
            </button>
          ))}
        </div>
      )}
      {shown.map((family) => (
        <Entry
          key={family.text}
          family={family}
          plotted={family.text === plotted}
          onPlot={() => setPlotted(family.text === plotted ? null : family.text)}
        />
      ))}
    </section>
  );
}

function Entry({ family, plotted, onPlot }: { family: Family; plotted: boolean; onPlot: () => void }) {
  const { text, kind, shape, label, math, facts, reality, problem, status } = family;
  const [entry, isNear] = useNearness<HTMLElement>();
  return (
    <article ref={entry} class={isNear ? "family" : "family far"}>
      <header>
        <h3>
          {kind} <span class="ansatz">{label}</span> <span class={`standing ${status}`}>{badge(family)}</span>
        </h3>
        {math && (
          <button aria-pressed={plotted} onClick={onPlot}>
            Plot
          </button>
        )}
        <Placement family={family} />
      </header>
      {isNear && math && <Display math={math} />}
      {isNear && <Sentence parts={shape} />}
      {isNear && <Facts facts={[...facts, reality]} />}
      {problem && <Problem text={problem} />}
      {plotted && (
        <Explorer solution={text} content={text} onDrawn={() => entry.current?.scrollIntoView({ block: "nearest" })} />
      )}
    </article>
  );
}

function Placement({ family: { text, line, held } }: { family: Family }) {
  if (line !== null) return <button onClick={() => tell({ type: "reveal", line })}>Go to Line {line + 1}</button>;
  if (held) return <span class="held">In the file</span>;
  return <button onClick={() => tell({ type: "insert", family: text })}>Insert</button>;
}

/** A reference to give to an element, and whether that has ever been within a screen of the part on show. */
function useNearness<T extends HTMLElement>() {
  const element = useRef<T>(null);
  const [isNear, setNear] = useState(false);
  useEffect(() => {
    const observer = new IntersectionObserver(
      (entries) => entries.some(({ isIntersecting }) => isIntersecting) && setNear(true),
      { root: document, rootMargin: "100% 0px" },
    );
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return [element, isNear] as const;
}
