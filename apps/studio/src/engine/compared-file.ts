import {
  type Alignment,
  atOffset,
  commonArea,
  type Encode,
  encodesOf,
  FileComparison,
  findAlignment,
} from "@rescale/analysis/compare";
import type { Catalogue, Model } from "@rescale/core/model";
import type { Bytes, Clip, Rect } from "@rescale/core/video";
import type { CachedSource } from "./cached-source.ts";
import { type CachedFrame, pictureOf } from "./frame-cache.ts";
import type { Task } from "./job.ts";
import type { FileSide } from "./protocol.ts";

/** What files are scored against, and how. */
export interface Scoring {
  source: CachedSource;
  vmaf: boolean;
}

interface Version {
  side: FileSide;
  encode: Encode;
  /** The scoring and the viewer move through the file apart, so each has a decoder. */
  forViewer: Encode;
  /** Set once the file is aligned. */
  comparison?: FileComparison;
}

let files = 0;

/** Somebody's encode of the source: its alignment, its scores and its pictures. */
export class ComparedFile implements AsyncDisposable {
  readonly id = files++;
  /** An export has two: as played, and as restored. */
  readonly versions: Version[];
  /** What the search has found. */
  found?: Alignment;
  /** The offset that the user has set. */
  #asked?: number;
  /** The part of the source's frames that every file holds. */
  #area?: Rect;

  static async open(clip: Clip, scoring: Scoring, catalogue: Catalogue): Promise<ComparedFile> {
    const open = () => encodesOf(clip, scoring.source.clip.video.format, catalogue);
    return new ComparedFile(clip, scoring, await open(), await open());
  }

  private constructor(
    readonly clip: Clip,
    private scoring: Scoring,
    encodes: Encode[],
    forViewer: Encode[],
  ) {
    this.versions = encodes.map((encode, index) => ({
      side: `file-${this.id}-${encode.as}`,
      encode,
      forViewer: forViewer[index],
    }));
  }

  get models(): Model[] {
    return this.versions.flatMap(({ encode }) => encode.model ?? []);
  }

  /** The one in use. Undefined while it is searched for. */
  get offset(): number | undefined {
    return this.#asked ?? this.found?.offset;
  }

  /** An alignment counts from the source's first frame, so it does not outlast a trim. */
  follow(scoring: Scoring): void {
    const [before, now] = [this.scoring, scoring].map(({ source }) => JSON.stringify(source.clip.range));
    if (scoring.source === this.scoring.source && scoring.vmaf === this.scoring.vmaf) return;
    this.scoring = scoring;
    if (before !== now) this.found = undefined;
    this.align(before === now ? this.#asked : undefined);
  }

  /** Starts the scores afresh. Without an offset, the one that was found holds. One that pairs no frames changes nothing. */
  align(offset: number | undefined): void {
    const { source, vmaf } = this.scoring;
    const { found } = this;
    const alignment = found && atOffset(found, offset ?? found.offset, source.clip);
    const options = { border: 0, vmaf, keepsWorst: true, area: this.#area };
    const comparisons = this.versions.map(
      ({ encode }) => alignment && new FileComparison(source, encode, alignment, options),
    );
    for (const [index, version] of this.versions.entries()) version.comparison = comparisons[index];
    this.#asked = offset;
  }

  /** Scores it on the picture that all the aligned files hold. */
  shareAreaWith(alignments: Alignment[]): void {
    const area = commonArea(this.scoring.source.clip.video.format, alignments);
    if (JSON.stringify(area) === JSON.stringify(this.#area)) return;
    this.#area = area;
    this.align(this.#asked);
  }

  /** The very frame that is scored against the source's. */
  picture({ side, comparison }: Version, frame: number): CachedFrame | undefined {
    const partner = comparison?.partners[frame];
    return partner === undefined ? undefined : this.scoring.source.pictures.get(side, partner);
  }

  /** What the viewer lacks at the playhead. */
  viewerTask(playhead: number): Task | undefined {
    const { source } = this.scoring;
    if (!this.found)
      return {
        progress: { task: `Aligning: ${this.clip.name}`, done: 0, total: 1 },
        run: async (context) => {
          const found = await findAlignment(source.clip, this.versions[0].encode.toAlign, context, this.#asked);
          context.signal.throwIfAborted();
          const asked = this.#asked;
          this.found = found;
          // If the offset that was set meanwhile pairs no frames, the one that was found stays.
          this.align(undefined);
          this.align(asked);
        },
      };
    for (const { side, forViewer, comparison } of this.versions) {
      const partner = comparison?.partners[playhead];
      if (!comparison || partner === undefined || source.pictures.has(side, partner)) continue;
      return {
        progress: { task: `Reading: ${forViewer.label}`, done: 0, total: 1 },
        run: async (context) =>
          this.#keep(
            side,
            comparison,
            partner,
            await comparison.conform(await forViewer.read(partner, context), context),
          ),
      };
    }
    return undefined;
  }

  scoringTask(): Task | undefined {
    const { side, comparison } = this.versions.find((version) => !version.comparison?.isComplete) ?? {};
    if (!side || !comparison) return undefined;
    const { encode, frames, partners, done } = comparison;
    return {
      progress: { task: `Scoring: ${encode.label}`, done, total: frames.length },
      run: async (context) => {
        this.#keep(side, comparison, partners[frames[done]] ?? 0, await comparison.scoreNext(context));
        if (comparison.isComplete) await encode[Symbol.asyncDispose]();
      },
    };
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const { encode, forViewer } of this.versions)
      await Promise.all([encode[Symbol.asyncDispose](), forViewer[Symbol.asyncDispose]()]);
  }

  #keep(side: FileSide, { format }: FileComparison, partner: number, frame: Bytes): void {
    this.scoring.source.pictures.set(side, partner, pictureOf(frame, format));
  }
}
