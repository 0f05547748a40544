import { drain, framesOf, type Group } from "@rescale/core/backend";
import { isLossy, LOSSLESS, listCodecs, type Packet } from "@rescale/core/media";
import { filterModel, framesPerGroup, type Model } from "@rescale/core/model";
import {
  type Context,
  isKept,
  lacksQp,
  type MediaContext,
  type Method,
  packetsByFrame,
  readTag,
  restoreGroup,
  SmallVideo,
  SmallVideoWriter,
  SourceVideo,
  shrinkGroup,
  withQpOfBitrate,
} from "@rescale/core/pipeline";
import { optionError } from "@rescale/core/support";
import {
  type Bytes,
  type Clip,
  type FrameFormat,
  frameCount,
  type MediaFile,
  type Span,
  spansOf,
} from "@rescale/core/video";
import { type Carried, carriedBy, restoringFor } from "../adapt/carried.ts";
import type { FitContext } from "../adapt/fine-tuning.ts";
import type { Effort } from "../plan/effort.ts";
import { type Plan, plan } from "../plan/plan.ts";
import type { Measurement, PartialMeasurement } from "../report/result.ts";
import type { Neighbour } from "../report/slope.ts";
import { Comparison, planeFormatOf, type ScoringOptions } from "./comparison.ts";
import { PlaneComparison } from "./plane-comparison.ts";
import { asPlayed, type FrameView, playsDifferently } from "./viewing.ts";

export interface RoundTripOptions<File> extends ScoringOptions {
  /** For a small video that will be exported. Rate counts the video stream alone, so scores need no audio or checksum. */
  withExtras?: boolean;
  /** The small video, if it has been written before. */
  file?: File;
  /** A lossless file gives back the very frames that went in, so a group that stands alone need not wait for it. */
  bypassLossless?: boolean;
  /** Leaves out what an ordinary player shows. */
  scoresAlone?: boolean;
  neighbour?: Neighbour;
  /** How long a model that adapts may learn. */
  effort?: Effort;
}

/** One method on one clip: shrinks, encodes, restores from the file, and scores. Spans may be scored in any order. */
export class RoundTrip<File extends MediaFile = MediaFile> implements AsyncDisposable {
  file?: File;
  readonly #quality: Comparison;
  /** The small frames against bicubic ones. Empty unless a network shrinks. */
  readonly #fidelity = new Comparison({ border: 0 });
  /** What an ordinary player shows. Absent where that is the result itself. */
  readonly #played?: { comparison: PlaneComparison; upscaler: Model };
  #encoded?: { packets: Packet[]; video?: SmallVideo; played?: FrameView; carried?: Carried };

  constructor(
    readonly source: SourceVideo,
    public method: Method,
    readonly options: RoundTripOptions<File>,
  ) {
    this.file = options.file;
    this.#quality = new Comparison(options);
    const { info } = method;
    if (!options.scoresAlone && playsDifferently(info))
      this.#played = {
        comparison: new PlaneComparison({ vmaf: options.vmaf }),
        upscaler: filterModel("bicubic", info.scale),
      };
  }

  get isEncoded(): boolean {
    return this.#encoded !== undefined;
  }

  get canRestore(): boolean {
    return this.isEncoded || this.#bypassesFile;
  }

  hasScored(span: Span): boolean {
    return this.#quality.has(span);
  }

  /** Nothing is shrunk before this is false. */
  get lacksQp(): boolean {
    return !this.file && lacksQp(this.method);
  }

  async findQp(context: MediaContext<File>): Promise<void> {
    if (this.lacksQp) this.method = await withQpOfBitrate(this.source.clip, this.method, context);
  }

  async encode(context: MediaContext<File>): Promise<File> {
    await this.findQp(context);
    const { source, method } = this;
    if (!this.file && method.info.settings.adapt) this.file = (await this.adapt(context)).file;
    else if (!this.file) {
      const writer = new SmallVideoWriter(source, method, context);
      const picture = await writer.encode();
      this.file = this.options.withExtras ? await writer.export(picture) : picture;
    }
    const { file } = this;
    if (this.#encoded) return file;
    const [clip, packets] = await Promise.all([
      this.#bypassesFile ? undefined : context.media.open(file, "the small video"),
      context.media.packets(file),
    ]);
    const tag = clip && method.info.settings.adapt ? readTag(clip) : undefined;
    const carried = tag && carriedBy(tag, method);
    const video = clip && new SmallVideo(clip, carried ? restoringFor(method, carried) : method, source.cuts);
    await video?.check(context);
    // The weights are needed before the first frame, and count as its bytes.
    const sent = packets.with(0, { ...packets[0], bytes: packets[0].bytes + (carried?.bytes ?? 0) });
    this.#encoded = { video, played: video && asPlayed(video), carried, packets: packetsByFrame(sent, method.info) };
    return file;
  }

  /** The small frames of a span, as the restoring side gets them. */
  small(span: Span, context: Context): Promise<Group> {
    return this.#encoded?.video?.read(span, context) ?? this.source.shrink(this.method, span, context);
  }

  async restore(span: Span, context: Context): Promise<Group> {
    if (this.#encoded?.video) return this.#encoded.video.restore(span, context);
    using small = await this.small(span, context);
    return await restoreGroup(small, { ...this.source.clip.video.format, count: span.count }, this.method, context);
  }

  /** The restored frames of a span, in `format`. `recall` gives their group, where that is needed. */
  frames(span: Span, format: FrameFormat, context: Context, recall: () => Promise<Group>): Promise<Bytes[]> {
    const video = this.#encoded?.video;
    return video ? video.frames(span, format, context, undefined, recall) : drain(context.backend, recall(), format);
  }

  /** Restores a span, and scores it against the source's frames. */
  async score(span: Span, reference: Group, context: Context): Promise<void> {
    using restored = await this.restore(span, context);
    if (this.hasScored(span)) return;
    if (this.method.info.shrinker.network) await this.#scoreFidelity(span, reference, context);
    await this.#scorePlanes(span, reference, restored, context);
    await this.#quality.add(span, reference, restored, context.backend);
  }

  /** All that is left to do, in the order of the frames. */
  async run(context: MediaContext<File>): Promise<Measurement> {
    await this.encode(context);
    const total = frameCount(this.source.clip.video.timing);
    for (const span of spansOf(total, framesPerGroup(this.method.info))) {
      context.signal.throwIfAborted();
      context.onProgress({ task: "Restoring", done: span.start, total });
      using reference = await this.source.read(span, context);
      await this.score(span, reference, context);
    }
    return this.measurement();
  }

  soFar(): PartialMeasurement {
    return {
      model: this.method.info,
      scores: this.#quality.byFrame(frameCount(this.source.clip.video.timing)),
      fidelity: this.#fidelity.findings().scores,
      packets: this.#encoded?.packets,
      adaptation: this.#encoded?.carried,
    };
  }

  measurement(): Measurement {
    const { scores, packets, ...rest } = this.soFar();
    if (!packets || !scores.every((score) => score !== undefined)) throw new Error("the scores are not complete yet");
    const played = (this.#played?.comparison ?? this.#quality.planes).findings();
    return {
      ...rest,
      ...this.#quality.findings(),
      packets,
      played,
      encoding: this.method.encoding,
      border: this.options.border,
      neighbour: this.options.neighbour,
    };
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#encoded?.video?.[Symbol.asyncDispose]();
  }

  /** Encodes the clip, and lets the model learn it. */
  protected async adapt(context: FitContext<File>): Promise<Plan<File>> {
    const { source, method } = this;
    const { encoding } = method;
    if (!isLossy(encoding)) throw optionError((option) => `${option("adapt")} needs ${listCodecs("or")}, not lossless`);
    const { effort } = this.options;
    const request = { target: encoding.rate, settings: encoding, model: method, effort, audience: "restored" } as const;
    return await plan(source, request, context);
  }

  get #bypassesFile(): boolean {
    const { info, encoding } = this.method;
    const { before, after } = info.restorer.neighbours;
    return Boolean(this.options.bypassLossless) && !isLossy(encoding) && before + after === 0;
  }

  async #scorePlanes(span: Span, reference: Group, restored: Group, context: Context): Promise<void> {
    const { backend } = context;
    const { format: own } = this.source.reference.clip.video;
    const format = planeFormatOf(own);
    const [wanted, made] = await Promise.all([
      format === own ? this.source.reference.frames(span) : backend.download(reference, format),
      this.frames(span, format, context, async () => backend.gather(framesOf(restored))),
    ]);
    await this.#quality.planes.add(span, wanted, made, format, backend);
    const played = this.#played;
    await played?.comparison.add(
      span,
      wanted,
      await this.#play(span, format, played.upscaler, context),
      format,
      backend,
    );
  }

  async #play(span: Span, format: FrameFormat, upscaler: Model, context: Context): Promise<Bytes[]> {
    if (this.#encoded?.played) return this.#encoded.played(span, format, context);
    using small = await this.small(span, context);
    using large = await restoreGroup(
      small,
      { ...format, count: span.count },
      { ...upscaler, encoding: LOSSLESS },
      context,
    );
    return await context.backend.download(large, format);
  }

  async #scoreFidelity(span: Span, reference: Group, context: Context): Promise<void> {
    const { info } = this.method;
    using kept = context.backend.gather(framesOf(reference).filter(({ frame }) => isKept(frame, info)));
    using bicubic = await shrinkGroup(kept, { ...filterModel("bicubic", info.scale), encoding: LOSSLESS }, context);
    using small = await this.small(span, context);
    await this.#fidelity.add(span, bicubic, small, context.backend);
  }
}

/** One whole round trip. */
export async function measureMethod(
  clip: Clip,
  method: Method,
  options: RoundTripOptions<MediaFile>,
  context: MediaContext,
): Promise<Measurement> {
  await using source = new SourceVideo(clip);
  await using roundTrip = new RoundTrip(source, method, options);
  return await roundTrip.run(context);
}
