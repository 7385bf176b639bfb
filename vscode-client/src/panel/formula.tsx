/** Typeset mathematics. KaTeX builds elements, never markup, and is not allowed links or styles from its input. */

import katex from "katex";
import { useLayoutEffect, useRef } from "preact/hooks";

import type { Latex } from "../preview/protocol";
import { useWidth } from "./width";

/** A formula too wide for the panel shrinks this far, and then scrolls. */
const SMALLEST_SCALE = 0.72;

function useTypeset<T extends HTMLElement>(math: Latex, displayMode: boolean) {
  const element = useRef<T>(null);
  useLayoutEffect(() => {
    if (!element.current) return;
    try {
      katex.render(math, element.current, { displayMode, fleqn: true, trust: false, strict: "ignore", maxExpand: 1e5 });
    } catch {
      element.current.textContent = math;
    }
  }, [math, displayMode]);
  return element;
}

export function Inline({ math }: { math: Latex }) {
  return <span ref={useTypeset<HTMLSpanElement>(math, false)} />;
}

export function Display({ math }: { math: Latex }) {
  const formula = useTypeset<HTMLDivElement>(math, true);
  const [frame, room] = useWidth<HTMLDivElement>();
  useLayoutEffect(() => {
    const fit = () => {
      if (!formula.current || !room) return;
      formula.current.style.fontSize = "";
      const scale = (room - 4) / formula.current.offsetWidth;
      if (scale < 1) formula.current.style.fontSize = `${Math.max(SMALLEST_SCALE, scale)}em`;
    };
    fit();
    // Fonts load when a formula first needs them, and change its width.
    void document.fonts.ready.then(fit);
  }, [formula, math, room]);
  return (
    <div class="display" ref={frame}>
      <div ref={formula} />
    </div>
  );
}
