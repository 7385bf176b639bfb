/** A system, and a card for each of its solutions. The card at the cursor holds the plot. */

import { useEffect, useRef } from "preact/hooks";

import type { Preview, Search, Solution, Verdict } from "../preview/protocol";
import { Explorer } from "./explorer";
import { badge, Facts } from "./facts";
import { Display } from "./formula";
import { Found } from "./found";
import { tell } from "./host";
import { Invitation } from "./invitation";
import { Problem } from "./problem";

interface SystemProps {
  uri: string;
  preview: Preview;
  verdicts: (Verdict | null)[] | null;
  search: Search | null;
}

export function System({ uri, preview, verdicts, search }: SystemProps) {
  const { name, facts, equations, problem, solutions, selected } = preview;
  const plotted = selected ?? solutions.findIndex(({ math }) => math);
  const atEquations = selected === null;
  useEffect(() => {
    if (atEquations) scrollTo(0, 0);
  }, [uri, preview.line, atEquations]);
  return (
    <>
      <header class="system">
        <h1>{name ?? "System"}</h1>
        <Facts facts={facts} />
        {equations && <Display math={equations} />}
        {problem && <Problem text={problem} />}
      </header>
      {solutions.map((solution, index) => (
        <Card
          key={`${uri} ${name ?? ""} ${index}`}
          index={index}
          solution={solution}
          verdict={verdicts?.[index]}
          plotted={index === plotted}
          atCursor={index === selected}
          context={JSON.stringify([equations, facts])}
        />
      ))}
      {solutions.length === 0 && !problem && <NextStep solvable={equations !== null} />}
      {search && search.families.length > 0 && <Found key={`${uri} ${name ?? ""}`} search={search} />}
    </>
  );
}

function NextStep({ solvable }: { solvable: boolean }) {
  return solvable ? (
    <Invitation button={["Solve", "solve"]}>No solutions are written below this system yet.</Invitation>
  ) : (
    <Invitation>
      Type an equation, such as <code>u'[n] = (1 - u[n]^2)*(u[n+1] - u[n-1])</code>
    </Invitation>
  );
}

interface CardProps {
  index: number;
  solution: Solution;
  verdict: Verdict | null | undefined;
  plotted: boolean;
  atCursor: boolean;
  /** Changes when the system does. */
  context: string;
}

function Card({ index, solution, verdict, plotted, atCursor, context }: CardProps) {
  const { label, line, math, facts, problem } = solution;
  const card = useRef<HTMLElement>(null);
  const bringIntoView = () => {
    if (atCursor) card.current?.scrollIntoView({ block: "nearest" });
  };
  useEffect(bringIntoView, [atCursor]);
  const reveal = () => tell({ type: "reveal", line });
  return (
    <section ref={card} class={plotted ? "card plotted" : "card"} onClick={plotted ? undefined : reveal}>
      <h2>
        <button class="title" title="Go to this solution" onClick={plotted ? reveal : undefined}>
          Solution {index + 1} <span class="label">{label}</span>
        </button>
        {!problem && <span class={`badge ${verdict?.status ?? ""}`}>{verdict ? badge(verdict) : "Checking…"}</span>}
      </h2>
      {math && <Display math={math} />}
      <Facts facts={[...facts, verdict?.reality]} />
      {problem && <Problem text={problem} />}
      {verdict && verdict.status !== "proved" && <Problem text={verdict.message} tone={verdict.status} />}
      {plotted && math && (
        <Explorer solution={index} content={JSON.stringify([context, math, facts])} onDrawn={bringIntoView} />
      )}
    </section>
  );
}
