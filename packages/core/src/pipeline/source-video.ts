import type { Group } from "../backend/group.ts";
import { type Clip, numbersIn, type Span } from "../video/clip.ts";
import { ClipReader } from "../video/clip-reader.ts";
import { frameCount } from "../video/timing.ts";
import type { Context } from "./context.ts";
import { channelsFor, type Method, shrinkGroup } from "./stages.ts";
import { framesToShrink } from "./windows.ts";

/** The shrinking side: a full-size clip, read in groups. */
export class SourceVideo implements AsyncDisposable {
  readonly #reader: ClipReader;

  constructor(readonly clip: Clip) {
    this.#reader = new ClipReader(clip);
  }

  /** In RGB. */
  async read(span: Span, { backend }: Context): Promise<Group> {
    return backend.upload(await this.#reader.pick(numbersIn(span)), this.clip.video.format);
  }

  /** The small frames of a span, before they are encoded. */
  async shrink(method: Method, span: Span, context: Context): Promise<Group> {
    const { format, timing } = this.clip.video;
    const frames = await this.#reader.pick(framesToShrink(span, frameCount(timing), method.model.info));
    using group = context.backend.upload(frames, format, channelsFor(method, "down"));
    return await shrinkGroup(group, method, context, span.count);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#reader[Symbol.asyncDispose]();
  }
}
