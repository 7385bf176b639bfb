import type { ComponentChildren } from "preact";

import type { Slider } from "../preview/protocol";
import { Inline } from "./formula";

const STEPS = 200;

interface SliderRowProps {
  slider: Slider;
  value: number;
  onChange: (value: number) => void;
  children?: ComponentChildren;
}

/** A slider, and a box that takes any number, also one outside the slider's range. */
export function SliderRow({ slider, value, onChange, children }: SliderRowProps) {
  const [low, high] = slider.range;
  const step = slider.whole ? 1 : 10 ** Math.floor(Math.log10((high - low) / STEPS));
  const onGrid = (number: number) => Number((Math.round(number / step) * step).toPrecision(12));
  const read = (event: Event) => {
    const typed = (event.currentTarget as HTMLInputElement).valueAsNumber;
    if (Number.isFinite(typed)) onChange(slider.whole ? Math.round(typed) : typed);
  };
  return (
    <div class="slider">
      <span class="name">
        {children}
        <Inline math={slider.label} />
      </span>
      <input
        type="range"
        aria-label={slider.name}
        min={onGrid(low)}
        max={onGrid(high)}
        step={step}
        value={value}
        onInput={read}
      />
      <input
        type="number"
        aria-label={slider.name}
        step="any"
        value={slider.whole ? Math.round(value) : Number(value.toPrecision(4))}
        onChange={read}
      />
    </div>
  );
}
