import type { Backend, Group } from "@rescale/core/backend";
import type { Span } from "@rescale/core/video";
import type { FrameScore } from "@rescale/metrics";

/** The scores of distorted frames against their reference, whoever made them. Spans may come in any order. */
export class Comparison {
  /** By the span's first frame. */
  readonly #scores = new Map<number, FrameScore[]>();

  /** `border` is the pixels left out at each edge. */
  constructor(readonly border: number) {}

  has({ start }: Span): boolean {
    return this.#scores.has(start);
  }

  async add({ start }: Span, reference: Group, distorted: Group, backend: Backend): Promise<void> {
    using first = backend.toRgb(reference);
    using second = backend.toRgb(distorted);
    this.#scores.set(start, await backend.measure(first, second, this.border));
  }

  /** Of the frames scored so far, in their order. */
  scores(): FrameScore[] {
    return [...this.#scores].sort(([a], [b]) => a - b).flatMap(([, scores]) => scores);
  }

  /** With a gap for each of the `count` frames that is not scored yet. */
  byFrame(count: number): (FrameScore | undefined)[] {
    const all = Array<FrameScore | undefined>(count).fill(undefined);
    for (const [start, scores] of this.#scores) all.splice(start, scores.length, ...scores);
    return all;
  }
}
