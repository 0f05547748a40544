import { type Backend, exactFormatOf, type Group, groupAtDepth } from "@rescale/core/backend";
import { type FrameFormat, forDisplay, type Span } from "@rescale/core/video";
import type { FrameScore } from "@rescale/metrics";
import type { Findings } from "../report/quality.ts";
import { type Measures, PlaneComparison } from "./plane-comparison.ts";
import { WorstFrames } from "./worst-frames.ts";

export interface ScoringOptions extends Measures {
  /** The pixels that the papers' scores leave out at each edge. */
  border: number;
  /** For a report with pictures. */
  keepsWorst?: boolean;
}

/** The planes that a source's frames are compared in: its own, or 4:4:4 if it is RGB. */
export function planeFormatOf(source: FrameFormat): FrameFormat {
  return source.layout === "rgba" ? { ...source, layout: "yuv444p" } : source;
}

/** The scores of distorted frames against their reference, whoever made them. Spans may come in any order. */
export class Comparison {
  /** It takes the same frames as YUV planes, and before `add` does. */
  readonly planes: PlaneComparison;
  readonly #scores: (FrameScore | undefined)[] = [];
  readonly #worst?: WorstFrames;

  constructor(readonly options: ScoringOptions) {
    this.planes = new PlaneComparison(options);
    this.#worst = options.keepsWorst ? new WorstFrames() : undefined;
  }

  has({ start }: Span): boolean {
    return this.#scores[start] !== undefined;
  }

  /** `distorted` may be shallower than the reference, and is then scored at the reference's depth. */
  async add({ start }: Span, reference: Group, distorted: Group, backend: Backend): Promise<void> {
    const { depth } = reference.pixelFormat;
    using deepened = distorted.pixelFormat.depth === depth ? undefined : await groupAtDepth(backend, distorted, depth);
    using first = backend.toRgb(reference);
    using second = backend.toRgb(deepened ?? distorted);
    const scores = await backend.measure(first, second, this.options.border);
    for (const [frame, { psnrY }] of scores.entries()) {
      if (!this.#worst?.wants(psnrY)) continue;
      using pair = backend.gather([first, second].map((group) => ({ group, frame })));
      const format = { ...exactFormatOf(pair), transfer: this.planes.format?.transfer };
      const [wanted, seen] = (await backend.download(pair, format)).map((rgba) => forDisplay(rgba, format));
      this.#worst.add(start + frame, psnrY, wanted, seen, pair);
    }
    for (const [frame, score] of scores.entries()) this.#scores[start + frame] = score;
  }

  /** With a gap for each of the `count` frames that is not scored yet. */
  byFrame(count = this.#scores.length): (FrameScore | undefined)[] {
    return Array.from({ length: count }, (_, frame) => {
      const score = this.#scores[frame];
      return score && { ...score, ...this.planes.scoresAt(frame) };
    });
  }

  /** Of the frames scored so far. */
  findings(): Findings {
    const scores = this.byFrame().filter((score) => score !== undefined);
    return { ...this.planes.findings(), scores, worst: this.#worst?.frames };
  }
}
