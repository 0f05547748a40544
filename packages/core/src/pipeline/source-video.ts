import type { Group } from "../backend/group.ts";
import { type Clip, numbersIn, type Span } from "../video/clip.ts";
import { ClipReader } from "../video/clip-reader.ts";
import type { Bytes, FrameFormat } from "../video/frame.ts";
import { frameCount } from "../video/timing.ts";
import type { Context } from "./context.ts";
import { findCuts, mindsCuts } from "./cuts.ts";
import { channelsFor, type Method, shrinkGroup } from "./stages.ts";
import { framesToShrink } from "./windows.ts";

/** The shrinking side: a full-size clip, read in groups. */
export class SourceVideo implements AsyncDisposable {
  readonly #reader: ClipReader;
  readonly #frames: number;
  readonly #cuts = new Set<number>();

  constructor(readonly clip: Clip) {
    this.#reader = new ClipReader(clip);
    this.#frames = frameCount(clip.video.timing);
  }

  /** The first frame of each new shot, in what has been shrunk so far by a model that `mindsCuts`. */
  get cuts(): number[] {
    return [...this.#cuts].sort((a, b) => a - b);
  }

  /** As they are stored. */
  frames(span: Span): Promise<Bytes[]> {
    return this.#reader.pick(numbersIn(span));
  }

  /** In another layout, of the same size and colour coding. */
  async framesIn(format: FrameFormat, span: Span, context: Context): Promise<Bytes[]> {
    if (format.layout === this.clip.video.format.layout) return this.frames(span);
    using group = await this.read(span, context);
    return await context.backend.download(group, format);
  }

  /** In RGB. */
  async read(span: Span, { backend }: Context): Promise<Group> {
    return backend.upload(await this.frames(span), this.clip.video.format);
  }

  /** The small frames of a span, before they are encoded. */
  async shrink(method: Method, span: Span, context: Context): Promise<Group> {
    const { format } = this.clip.video;
    const { info } = method.model;
    const frames = await this.#reader.pick(framesToShrink(span, this.#frames, info));
    if (mindsCuts(info)) {
      for (const cut of findCuts(frames.slice(0, this.#frames - span.start), format)) this.#cuts.add(span.start + cut);
    }
    using group = context.backend.upload(frames, format, channelsFor(method, "down"));
    return await shrinkGroup(group, method, context, span.count);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#reader[Symbol.asyncDispose]();
  }
}
