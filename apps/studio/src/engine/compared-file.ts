import { type Encode, encodesOf, FileComparison, findOffset } from "@rescale/analysis/compare";
import type { Catalogue, Model } from "@rescale/core/model";
import { type Bytes, type Clip, toRgba } from "@rescale/core/video";
import type { CachedSource } from "./cached-source.ts";
import type { CachedFrame } from "./frame-cache.ts";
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
  /** Set once the offset is known. */
  comparison?: FileComparison;
}

let files = 0;

/** Somebody's encode of the source: its offset, its scores and its pictures. */
export class ComparedFile implements AsyncDisposable {
  readonly id = files++;
  /** An export has two: as played, and as restored. */
  readonly versions: Version[];
  offset?: number;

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

  /** An offset counts from the source's first frame, so it does not outlast a trim. */
  follow(scoring: Scoring): void {
    const [before, now] = [this.scoring, scoring].map(({ source }) => JSON.stringify(source.clip.range));
    if (scoring.source === this.scoring.source && scoring.vmaf === this.scoring.vmaf) return;
    this.scoring = scoring;
    this.align(before === now ? this.offset : undefined);
  }

  /** Starts the scores afresh. Without an offset, one is searched for. One that pairs no frames changes nothing. */
  align(offset: number | undefined): void {
    const { source, vmaf } = this.scoring;
    const comparisons = this.versions.map(({ encode }) =>
      offset === undefined
        ? undefined
        : new FileComparison(source, encode, offset, { border: 0, vmaf, keepsWorst: true }),
    );
    for (const [index, version] of this.versions.entries()) version.comparison = comparisons[index];
    this.offset = offset;
  }

  /** The very frame that is scored against the source's. */
  picture({ side, comparison }: Version, frame: number): CachedFrame | undefined {
    const partner = comparison?.partnerOf(frame);
    return partner === undefined ? undefined : this.scoring.source.pictures.get(side, partner);
  }

  /** What the viewer lacks at the playhead. */
  viewerTask(playhead: number): Task | undefined {
    const { scoring } = this;
    if (this.offset === undefined)
      return {
        progress: { task: `Finding the offset: ${this.clip.name}`, done: 0, total: 1 },
        run: async (context) => {
          const found = await findOffset(scoring.source.clip, this.clip, context);
          context.signal.throwIfAborted();
          this.align(found);
        },
      };
    for (const { side, forViewer, comparison } of this.versions) {
      const partner = comparison?.partnerOf(playhead);
      if (partner === undefined || scoring.source.pictures.has(side, partner)) continue;
      return {
        progress: { task: `Reading: ${forViewer.label}`, done: 0, total: 1 },
        run: async (context) => this.#keep(side, partner, await forViewer.read(partner, context)),
      };
    }
    return undefined;
  }

  scoringTask(): Task | undefined {
    const { side, comparison } = this.versions.find((version) => !version.comparison?.isComplete) ?? {};
    if (!side || !comparison) return undefined;
    const { encode, span, done } = comparison;
    return {
      progress: { task: `Scoring: ${encode.label}`, done, total: span.count },
      run: async (context) => {
        this.#keep(side, comparison.partnerOf(span.start + done) ?? 0, await comparison.scoreNext(context));
        if (comparison.isComplete) await encode[Symbol.asyncDispose]();
      },
    };
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const { encode, forViewer } of this.versions)
      await Promise.all([encode[Symbol.asyncDispose](), forViewer[Symbol.asyncDispose]()]);
  }

  #keep(side: FileSide, partner: number, frame: Bytes): void {
    const { pictures, clip } = this.scoring.source;
    const { format } = clip.video;
    pictures.set(side, partner, { width: format.width, height: format.height, data: toRgba(frame, format) });
  }
}
