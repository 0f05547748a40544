import { StoredFrames } from "../backend/frames.ts";
import { RescaleError } from "../support/errors.ts";
import { type Clip, numbersIn, type Span } from "../video/clip.ts";
import { ClipReader } from "../video/clip-reader.ts";
import type { Size } from "../video/frame.ts";

async function close(opening: Promise<ClipReader> | undefined): Promise<void> {
  await (await opening?.catch(() => undefined))?.[Symbol.asyncDispose]();
}

/** A clip at twice its frame rate, by a pass of ffmpeg's motion interpolation that starts when it is first read. */
export class InterpolatedVideo implements AsyncDisposable {
  #pass?: { reader: Promise<ClipReader>; signal: AbortSignal };

  constructor(
    private readonly clip: Clip,
    private readonly picture: Size,
  ) {}

  async read(span: Span, signal: AbortSignal): Promise<StoredFrames> {
    const { name, interpolated } = this.clip;
    if (!interpolated) throw new RescaleError("not-restorable", `${name} is no video file, which minterpolate needs`);
    // A cancel ends the pass for good.
    if (this.#pass?.signal !== signal) {
      const opening = close(this.#pass?.reader).then(() => interpolated(signal));
      this.#pass = { reader: opening.then((clip) => new ClipReader(clip)), signal };
    }
    const reader = await this.#pass.reader;
    return new StoredFrames(await reader.pick(numbersIn(span)), reader.clip.video.format, this.picture);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await close(this.#pass?.reader);
    this.#pass = undefined;
  }
}
