import type { Backend, Group } from "@rescale/core/backend";
import { type Bytes, type FrameFormat, planesOf, type Span } from "@rescale/core/video";
import { type FrameScore, meanSquaredError } from "@rescale/metrics";
import type { Planes } from "../report/metrics.ts";

/** The mean squared error of each plane of two YUV frames. */
export function planeErrors(reference: Bytes, distorted: Bytes, format: FrameFormat): Planes {
  const others = planesOf(distorted, format);
  const [y, u, v] = planesOf(reference, format).map((plane, index) => meanSquaredError(plane, others[index]));
  return { y, u, v };
}

const inOrder = <T>(bySpan: Map<number, T[]>): T[] =>
  [...bySpan].sort(([a], [b]) => a - b).flatMap(([, values]) => values);

/** The scores of distorted frames against their reference, whoever made them. Spans may come in any order. */
export class Comparison {
  /** By the span's first frame. */
  readonly #scores = new Map<number, FrameScore[]>();
  readonly #errors = new Map<number, Planes[]>();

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

  /** The same frames as YUV planes, which are compared whole. */
  addPlanes({ start }: Span, reference: Bytes[], distorted: Bytes[], format: FrameFormat): void {
    this.#errors.set(
      start,
      reference.map((frame, index) => planeErrors(frame, distorted[index], format)),
    );
  }

  /** Of the frames scored so far, in their order. */
  scores(): FrameScore[] {
    return inOrder(this.#scores);
  }

  planeErrors(): Planes[] {
    return inOrder(this.#errors);
  }

  /** With a gap for each of the `count` frames that is not scored yet. */
  byFrame(count: number): (FrameScore | undefined)[] {
    const all = Array<FrameScore | undefined>(count).fill(undefined);
    for (const [start, scores] of this.#scores) all.splice(start, scores.length, ...scores);
    return all;
  }
}
