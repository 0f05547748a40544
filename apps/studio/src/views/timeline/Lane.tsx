import type { Packet } from "@rescale/core/media";
import type { Span } from "@rescale/core/video";
import { type ReactNode, useMemo } from "react";

interface Props {
  name: string;
  /** The frames in view, counted as the lists below are. */
  window: Span;
  /** By frame. Without it, every frame is there. */
  done?: boolean[];
  /** By frame: those that stand out. */
  marked?: boolean[];
  packets?: Packet[];
  children?: ReactNode;
}

/** Past this many frames, the gaps between them would be thinner than a pixel. */
const MAX_SEPARATE_FRAMES = 200;

/** A bar for each frame, with heights from 0 to 1. */
export function bars(heights: number[]): string {
  const width = heights.length > MAX_SEPARATE_FRAMES ? 1 : 1 - heights.length / 800;
  return heights.map((height, frame) => (height ? `M${frame} 1h${width}v${-height}h${-width}z` : "")).join("");
}

/** Which frames of a track exist, and what each costs. */
export function Lane({ name, window, done, marked, packets, children }: Props): ReactNode {
  const [made, sizes] = useMemo(() => {
    const largest = packets?.reduce((max, { bytes }) => Math.max(max, bytes), 1) ?? 1;
    return [done && bars(done.map(Number)), bars(packets?.map(({ bytes }) => bytes / largest) ?? [])];
  }, [done, packets]);
  return (
    <div className="row lane">
      <p className="row-label">
        {name} <span>{children}</span>
      </p>
      <svg viewBox={`${window.start} 0 ${window.count} 1`} preserveAspectRatio="none" aria-hidden>
        <path className="made" d={made ?? `M${window.start} 0h${window.count}v1h${-window.count}z`} />
        <path className="sizes" d={sizes} />
        {marked && <path className="marked" d={bars(marked.map((is) => (is ? 0.3 : 0)))} />}
      </svg>
    </div>
  );
}
