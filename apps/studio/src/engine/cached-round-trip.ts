import { type FitContext, restoringFor, type Watcher } from "@rescale/analysis/adapt";
import { RoundTrip, type RoundTripOptions } from "@rescale/analysis/measure";
import type { Plan } from "@rescale/analysis/plan";
import { labelWithScale } from "@rescale/analysis/text";
import type { FrameIn, Group } from "@rescale/core/backend";
import { atRate, isLossy, lossyEncoderOf, nearestLevel } from "@rescale/core/media";
import { framesPerGroup, type ModelInfo, withSettings } from "@rescale/core/model";
import {
  type Context,
  conditionsOf,
  type MediaContext,
  type Method,
  restoreGroup,
  SmallVideoWriter,
  SourceVideo,
  smallFrameAt,
  smallSize,
  usualLevel,
  windowToRestore,
} from "@rescale/core/pipeline";
import {
  durationSeconds,
  excerpt,
  frameCount,
  numbersIn,
  type Span,
  spansOf,
  type VideoInfo,
} from "@rescale/core/video";
import type { CachedSource } from "./cached-source.ts";
import type { CachedFrame, FrameCache } from "./frame-cache.ts";
import type { Series } from "./protocol.ts";

type Stage = "small" | "restored";

/** Only the chosen model's file is exported, and needs the audio; only those in the viewer need pictures. */
export type Role = "chosen" | "shown" | "scored";

/** What a model has learnt on one stream, whatever audio and tags its file gets. */
export interface Learnt {
  plan?: Plan<Blob>;
  /** The latest weights, if the user stopped the learning. */
  stoppedAt?: string;
}

let roundTrips = 0;

/** A round trip that keeps its frames for the viewer, and can preview a span before the clip is encoded. */
export class CachedRoundTrip extends RoundTrip<Blob> {
  readonly #id = roundTrips++;
  readonly #pictures: FrameCache;

  constructor(
    override readonly source: CachedSource,
    method: Method,
    options: RoundTripOptions<Blob>,
    readonly role: Role,
    readonly learnt: Learnt,
  ) {
    super(source, method, {
      ...options,
      keepsWorst: true,
      withExtras: role === "chosen",
      bypassLossless: true,
    });
    this.#pictures = source.pictures;
  }

  get info(): ModelInfo {
    return this.method.info;
  }

  get label(): string {
    return labelWithScale(this.info);
  }

  get series(): Series {
    return { ...this.soFar(), encoding: this.method.encoding, label: this.label };
  }

  get isMeasured(): boolean {
    const { packets, scores } = this.soFar();
    return packets !== undefined && scores.every(Boolean);
  }

  get isShown(): boolean {
    return this.role !== "scored";
  }

  get wasStopped(): boolean {
    return this.learnt.plan !== undefined && this.learnt.stoppedAt !== undefined;
  }

  /** A preview stays in view until the frame of the whole encode takes its place. */
  picture(stage: Stage, frame: number): CachedFrame | undefined {
    const place = stage === "small" ? smallFrameAt(frame, this.info) : frame;
    return (
      this.#pictures.get(this.#cacheName(stage), place) ?? this.#pictures.get(this.#cacheName(stage, false), place)
    );
  }

  /** The best that can be had so far. */
  hasPicture(frame: number): boolean {
    return this.#pictures.has(this.#cacheName("restored"), frame);
  }

  showsPreview(frame: number): boolean {
    return (
      !this.#pictures.has(this.#cacheName("restored", true), frame) &&
      this.#pictures.has(this.#cacheName("restored", false), frame)
    );
  }

  override async restore(span: Span, context: Context): Promise<Group> {
    const restored = await super.restore(span, context);
    await this.#keep(() => this.small(span, context), restored, span, context);
    return restored;
  }

  async recallOrRestore(span: Span, context: Context): Promise<Group> {
    return this.#pictures.recall(this.#cacheName("restored"), span, context.backend) ?? this.restore(span, context);
  }

  /** Sends one span through the codec on its own. The whole clip codes differently, so this is never scored. */
  async preview(span: Span, context: MediaContext<Blob>): Promise<void> {
    const { source, method } = this;
    if (!isLossy(method.encoding) && !this.info.restorer.takes.interpolation)
      return this.#previewWithoutCodec(span, context);
    // A dropped frame at the span's end needs the kept one after it.
    const count = Math.min(
      span.count + Math.sign(this.info.restorer.neighbours.after - this.info.restorer.neighbours.before),
      frameCount(source.clip.video.timing) - span.start,
    );
    await using piece = new SourcePiece(source, { ...span, count });
    await using roundTrip = new RoundTrip<Blob>(piece, forPreview(method, source.clip.video), {
      border: this.options.border,
    });
    await roundTrip.encode({ ...context, onProgress() {}, onNote() {} });
    const whole = { start: 0, count: span.count };
    using restored = await roundTrip.restore(whole, context);
    await this.#keep(() => roundTrip.small(whole, context), restored, span, context);
  }

  protected override async adapt(context: FitContext<Blob>): Promise<Plan<Blob>> {
    const { source, method, learnt } = this;
    const { plan } = learnt;
    if (plan?.method?.adaptation) {
      const { encoding, adaptation } = plan.method;
      const writer = new SmallVideoWriter(source, method, context);
      return { ...plan, file: await writer.export(plan.file, encoding, restoringFor(method, adaptation)) };
    }
    const { watch } = context;
    let stoppedAt: string | undefined;
    const showing = (watcher: Watcher): Watcher => {
      let weights: string | undefined;
      return {
        startsFrom: learnt.stoppedAt,
        wantsToStop: watcher.wantsToStop,
        onCheckpoint: async (latest, restore) => {
          const { playhead } = source;
          using restored = await restore({ start: playhead, count: 1 });
          await this.#pictures.keep(this.#cacheName("restored"), playhead, restored, context.backend);
          await watcher.onCheckpoint(latest, restore);
          weights = latest.weights;
        },
        [Symbol.dispose]() {
          if (watcher.wantsToStop()) stoppedAt = weights;
          watcher[Symbol.dispose]();
        },
      };
    };
    const made = await super.adapt({ ...context, watch: watch && (() => showing(watch())) });
    Object.assign(learnt, { plan: made, stoppedAt });
    return made;
  }

  /** The lossless codec would give back the frames that went in. */
  async #previewWithoutCodec(span: Span, context: Context): Promise<void> {
    const { source, method, info } = this;
    const { format, timing } = source.clip.video;
    const spans = spansOf(frameCount(timing), framesPerGroup(info));
    const perSpan = framesPerGroup(info) / info.temporalFactor;
    const shrunk = new Map<number, Group>();
    try {
      const frames: FrameIn[] = [];
      for (const wanted of numbersIn(windowToRestore(span, info))) {
        const index = Math.min(Math.max(Math.floor(wanted / perSpan), 0), spans.length - 1);
        const group = shrunk.get(index) ?? (await source.shrink(method, spans[index], context));
        shrunk.set(index, group);
        frames.push({ group, frame: Math.min(Math.max(wanted - index * perSpan, 0), group.count - 1) });
      }
      using window = context.backend.gather(frames);
      using restored = await restoreGroup(window, { ...format, count: span.count }, method, context, {
        // A frame that repeats at the clip's end keeps its number, and so is restored once.
        frames: frames.map(({ group, frame }) => frames.findIndex((one) => one.group === group && one.frame === frame)),
      });
      await this.#keep(() => source.shrink(method, span, context), restored, span, context);
    } finally {
      for (const group of shrunk.values()) group[Symbol.dispose]();
    }
  }

  async #keep(readSmall: () => Promise<Group>, restored: Group, { start }: Span, { backend }: Context): Promise<void> {
    using small = this.role === "chosen" ? await readSmall() : undefined;
    if (small) await this.#pictures.keep(this.#cacheName("small"), smallFrameAt(start, this.info), small, backend);
    if (this.isShown) await this.#pictures.keep(this.#cacheName("restored"), start, restored, backend);
  }

  #cacheName(stage: Stage, isFinal = this.canRestore): string {
    return `${this.#id}/${isFinal ? "final" : "preview"}/${stage}`;
  }
}

/** A few frames have nothing to teach, and their key frame takes all of a bitrate. They get the level that usually gives it. */
function forPreview(method: Method, { format, timing }: VideoInfo): Method {
  const model = withSettings(method, { adapt: false });
  const { encoding } = method;
  if (!isLossy(encoding) || encoding.rate.mode !== "bitrate") return model;
  const { width, height } = smallSize(format, model.info);
  const bitsPerPixel = (encoding.rate.value * durationSeconds(timing)) / (width * height * frameCount(timing));
  const encoder = lossyEncoderOf(encoding);
  const { qp } = conditionsOf(method);
  const level = nearestLevel(usualLevel(encoding, bitsPerPixel), encoder);
  return { ...model, encoding: atRate(encoding, encoder.search.mode, level), qp: Number(qp) };
}

/** A stretch of a source as a clip of its own. The whole source shrinks its frames, and so keeps them for later. */
class SourcePiece extends SourceVideo {
  constructor(
    private readonly whole: SourceVideo,
    private readonly place: Span,
  ) {
    super(excerpt(whole.clip, place));
  }

  override get cuts(): number[] {
    const { start, count } = this.place;
    return this.whole.cuts.map((cut) => cut - start).filter((cut) => cut > 0 && cut < count);
  }

  override shrink(method: Method, { start, count }: Span, context: Context): Promise<Group> {
    return this.whole.shrink(method, { start: this.place.start + start, count }, context);
  }
}
