import {
  type Context,
  excerpt,
  frameCount,
  type Group,
  type GroupScores,
  type Measurement,
  type Method,
  type Model,
  type Packet,
  packetsByFrame,
  restore,
  SmallVideo,
  type Span,
  scoreGroup,
  smallFrameAt,
  writeSmallVideo,
} from "@rescale/core";
import type { CachedFrame } from "./frame-cache.ts";
import type { Series } from "./protocol.ts";
import type { Source } from "./source.ts";

type Stage = "small" | "restored";

let trials = 0;

/** One model through one codec setting, worked off span by span in any order. */
export class Trial implements AsyncDisposable {
  readonly #id = trials++;
  /** By the span's first frame. */
  readonly #scores = new Map<number, GroupScores>();
  #encoded?: { file: Blob; packets: Packet[]; video?: SmallVideo };

  constructor(
    private readonly source: Source,
    readonly method: Method,
    readonly border: number,
    /** Only the chosen model's file is exported, and needs the audio; only tracks in the viewer need pictures. */
    readonly role: "chosen" | "shown" | "scored",
    /** The small video, if an earlier trial has written it. */
    public file?: Blob,
  ) {}

  get model(): Model {
    return this.method.model;
  }

  get isEncoded(): boolean {
    return this.#encoded !== undefined;
  }

  get isShown(): boolean {
    return this.role !== "scored";
  }

  get canRestore(): boolean {
    return this.isEncoded || !this.#needsFile;
  }

  /** A lossless file gives back the very frames that went in, so a group that stands alone need not wait for it. */
  get #needsFile(): boolean {
    const { contextFrames, framesAhead } = this.model.info;
    return this.method.settings.codec !== "lossless" || contextFrames + framesAhead.up > 0;
  }

  hasScored({ start }: Span): boolean {
    return this.#scores.has(start);
  }

  /** Until the clip is encoded, this is a preview. */
  picture(stage: Stage, frame: number): CachedFrame | undefined {
    return this.source.pictures.get(
      this.#cacheName(stage),
      stage === "small" ? smallFrameAt(frame, this.model.info) : frame,
    );
  }

  async encode(context: Context<Blob>): Promise<Blob> {
    if (!this.#encoded) {
      const { source, method } = this;
      const clip = this.role === "chosen" ? source.clip : { ...source.clip, file: undefined };
      this.file ??= await writeSmallVideo(clip, method, context, (span) => source.shrink(method, span, context));
      const { file } = this;
      const video = this.#needsFile ? await this.#open(file, context) : undefined;
      this.#encoded = { file, video, packets: packetsByFrame(await context.codec.packets(file), this.model.info) };
    }
    return this.#encoded.file;
  }

  /** Restores and scores a span of the source's `frames`, and keeps its pictures. */
  async process(span: Span, frames: Group, context: Context): Promise<void> {
    using small = await this.#receive(span, context, frames);
    using restored = await this.#restore(small, span, context);
    if (this.hasScored(span)) return;
    this.#scores.set(
      span.start,
      await scoreGroup({ source: frames, small, restored }, this.model, this.border, context),
    );
  }

  /** Sends one span through the codec on its own. The whole clip codes differently, so this is never scored. */
  async preview(span: Span, context: Context<Blob>): Promise<void> {
    const { source, method } = this;
    const make = ({ start, count }: Span): Promise<Group> =>
      source.shrink(method, { start: span.start + start, count }, context);
    const quiet = { ...context, onProgress() {} };
    // A dropped frame at the span's end needs the kept one after it.
    const count = Math.min(
      span.count + Math.sign(this.model.info.framesAhead.up),
      frameCount(source.clip.video.timing) - span.start,
    );
    const file = await writeSmallVideo(excerpt(source.clip, { ...span, count }), method, quiet, make);
    await using smallVideo = await this.#open(file, context);
    const whole = { start: 0, count: span.count };
    using small = await smallVideo.read(whole, context);
    using restored = await smallVideo.restore(whole, context);
    await this.#keep(small, restored, span, context);
  }

  async restored(span: Span, context: Context): Promise<Group> {
    const cached = this.source.pictures.recall(this.#cacheName("restored"), span, context.backend);
    if (cached) return cached;
    using small = await this.#receive(span, context);
    return await this.#restore(small, span, context);
  }

  series(): Series {
    const scores: Series["scores"] = Array(frameCount(this.source.clip.video.timing)).fill(undefined);
    const groups = [...this.#scores].sort(([a], [b]) => a - b);
    for (const [start, group] of groups) scores.splice(start, group.scores.length, ...group.scores);
    const fidelity = groups.flatMap(([, group]) => group.fidelity);
    return { model: this.model.info, scores, fidelity, packets: this.#encoded?.packets };
  }

  measurement(): Measurement {
    const { scores, packets, ...rest } = this.series();
    if (!packets || !scores.every((score) => score !== undefined)) throw new Error("the scores are not complete yet");
    return { ...rest, scores, packets, settings: this.method.settings, border: this.border };
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#encoded?.video?.[Symbol.asyncDispose]();
  }

  #receive(span: Span, context: Context, frames?: Group): Promise<Group> {
    return this.#encoded?.video?.read(span, context) ?? this.source.shrink(this.method, span, context, frames);
  }

  async #restore(small: Group, span: Span, context: Context): Promise<Group> {
    const restored = await (this.#encoded?.video?.restore(span, context) ??
      restore(small, this.source.clip.video.format, span.count, this.method, context));
    await this.#keep(small, restored, span, context);
    return restored;
  }

  async #keep(small: Group, restored: Group, { start }: Span, { backend }: Context): Promise<void> {
    const { pictures } = this.source;
    if (this.role === "chosen")
      await pictures.keep(this.#cacheName("small"), smallFrameAt(start, this.model.info), small, backend);
    if (this.isShown) await pictures.keep(this.#cacheName("restored"), start, restored, backend);
  }

  async #open(file: Blob, { codec }: Context<Blob>): Promise<SmallVideo> {
    return new SmallVideo(await codec.open(file, "the small video"), this.model);
  }

  #cacheName(stage: Stage): string {
    return `${this.#id}/${this.canRestore ? "final" : "preview"}/${stage}`;
  }
}
