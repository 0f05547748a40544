import { ChevronsLeftRight } from "lucide-react";
import type { KeyboardEvent, PointerEvent, ReactNode } from "react";
import { clamp, useView } from "../../stores/view.ts";

const KEY_STEPS: Partial<Record<string, number>> = {
  ArrowLeft: -0.02,
  ArrowDown: -0.02,
  ArrowRight: 0.02,
  ArrowUp: 0.02,
  Home: -1,
  End: 1,
};

export function SplitHandle(): ReactNode {
  const split = useView((view) => view.split);

  function drag({ currentTarget, pointerId, clientX }: PointerEvent<HTMLElement>): void {
    const viewer = currentTarget.parentElement?.getBoundingClientRect();
    if (viewer && currentTarget.hasPointerCapture(pointerId))
      useView.setState({ split: clamp((clientX - viewer.left) / viewer.width) });
  }

  function nudge(event: KeyboardEvent): void {
    const by = KEY_STEPS[event.key];
    if (by === undefined || event.shiftKey) return;
    event.preventDefault();
    useView.setState({ split: clamp(split + by) });
  }

  return (
    <div
      className="split"
      style={{ left: `${100 * split}%` }}
      role="slider"
      tabIndex={0}
      aria-label="A/B slider"
      aria-valuemin={0}
      aria-valuemax={100}
      aria-valuenow={Math.round(100 * split)}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={drag}
      onKeyDown={nudge}
    >
      <ChevronsLeftRight size={28} aria-hidden />
    </div>
  );
}
