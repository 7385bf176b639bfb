/** The plot of one solution, with its sliders. */

import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";

import type { Slider, Wave, WaveAnswer, WaveQuery } from "../preview/protocol";
import { Inline } from "./formula";
import { sampleWave } from "./host";
import { type Hidden, Legend } from "./legend";
import { Plot } from "./plot";
import { Problem } from "./problem";
import { SliderRow } from "./slider";

/** How long the wave takes to cross the plot when it plays. */
const CROSSING_MS = 5000;

type Choices = Omit<WaveQuery, "solution">;
const DEFAULTS: Choices = { lowerSign: false, values: [], time: 0, window: null };

interface ExplorerProps {
  solution: WaveQuery["solution"];
  /** Changes when the solution or its system does. */
  content: string;
  onDrawn: () => void;
}

export function Explorer({ solution, content, onDrawn }: ExplorerProps) {
  const [choices, setChoices] = useState(DEFAULTS);
  const [playing, setPlaying] = useState(false);
  const [hidden, setHidden] = useState<Hidden>(new Set());
  const { wave, fitted, problem } = useWave(solution, choices);
  const reset = () => {
    setPlaying(false);
    setHidden(new Set());
    setChoices({ ...DEFAULTS });
  };
  useChange(content, reset);
  useEffect(onDrawn, [wave !== undefined]);
  usePlayback(playing ? fitted?.time : null, (step) => setChoices((old) => ({ ...old, time: step(old.time) })));

  if (!wave || !fitted) return problem ? <Problem text={problem} /> : <div class="explorer waiting" />;

  // Everything else is pinned, axes too, so that the plot shows what this one change does.
  const change = (changes: Partial<Choices>) => {
    const first = fitted.sliders.map(({ name, value }): [string, number] => [name, value]);
    setChoices((old) => ({
      ...old,
      window: fitted.window,
      ...changes,
      values: [...new Map([...first, ...old.values, ...(changes.values ?? [])])],
    }));
  };
  const play = () => {
    change({});
    setPlaying(!playing);
  };
  return (
    <div class="explorer">
      <div class="toolbar">
        <Legend curves={wave.curves} hidden={hidden} onChange={setHidden} />
        {wave.signed && (
          <div class="signs" role="group" aria-label="The sign of ±">
            {[false, true].map((lowerSign) => (
              <button
                title={lowerSign ? "Lower signs" : "Upper signs"}
                aria-pressed={choices.lowerSign === lowerSign}
                onClick={() => change({ lowerSign })}
              >
                {lowerSign ? "−" : "+"}
              </button>
            ))}
          </div>
        )}
        <button title="Fit the axes to the wave" onClick={() => change({ window: null, time: 0 })}>
          Fit
        </button>
        <button title="Go back to the first values" onClick={reset}>
          Reset
        </button>
      </div>
      <Plot wave={wave} fitted={fitted} hidden={hidden} stale={problem !== undefined} />
      <div class="sliders">
        {fitted.sliders.map((slider) => (
          <SliderRow
            key={slider.name}
            slider={slider}
            value={new Map(choices.values).get(slider.name) ?? slider.value}
            onChange={(value) => change({ values: [[slider.name, value]] })}
          />
        ))}
        {fitted.time && (
          <SliderRow
            slider={fitted.time}
            value={choices.time}
            onChange={(time) => {
              setPlaying(false);
              change({ time });
            }}
          >
            <button class="play" title={playing ? "Pause" : "Play"} onClick={play}>
              <svg viewBox="0 0 12 12" aria-hidden="true">
                <path d={playing ? "M2 1h3v10H2zM7 1h3v10H7z" : "M2.5 1l8 5-8 5z"} />
              </svg>
            </button>
          </SliderRow>
        )}
      </div>
      {wave.fixed && (
        <p class="fixed">
          with <Inline math={wave.fixed} />
        </p>
      )}
      {problem && <Problem text={problem} />}
    </div>
  );
}

interface Samples {
  /** The last wave that could be drawn. */
  wave?: Wave;
  /** The last wave whose window the server chose. It sets the axes and the ranges of the sliders. */
  fitted?: Wave;
  problem?: string;
}

/** Asks for one wave at a time, and then for the newest choices, so that a drag never builds up a queue. */
function useWave(solution: WaveQuery["solution"], choices: Choices): Samples {
  const [samples, setSamples] = useState<Samples>({});
  const [answered, setAnswered] = useState<Choices>();
  const busy = useRef(false);
  useEffect(() => {
    if (busy.current || answered === choices) return;
    busy.current = true;
    void sampleWave({ solution, ...choices }).then((answer) => {
      busy.current = false;
      setSamples((old) => updated(old, answer, choices));
      setAnswered(choices);
    });
  }, [solution, choices, answered]);
  return samples;
}

function updated(old: Samples, answer: WaveAnswer, { window, values }: Choices): Samples {
  if (!("problem" in answer)) return { wave: answer, fitted: window ? old.fitted : answer };
  // After a bad value the sliders stay, so that it can be taken back.
  return window || values.length > 0 ? { ...old, ...answer } : answer;
}

function usePlayback(time: Slider | null | undefined, advance: (step: (time: number) => number) => void): void {
  // A plain effect would stop one frame late, and that frame would move the time after Reset.
  useLayoutEffect(() => {
    if (!time) return;
    const [low, high] = time.range;
    let before = performance.now();
    let frame = requestAnimationFrame(function tick() {
      const now = performance.now();
      const elapsed = ((now - before) / CROSSING_MS) * (high - low);
      advance((old) => (old + elapsed > high ? low : old + elapsed));
      before = now;
      frame = requestAnimationFrame(tick);
    });
    return () => cancelAnimationFrame(frame);
  }, [time]);
}

function useChange(value: string, changed: () => void): void {
  const previous = useRef(value);
  useEffect(() => {
    if (previous.current !== value) changed();
    previous.current = value;
  });
}
