import { type Clip, frameCount, resampler, type Size, sameSize } from "@rescale/core/video";
import { CachedSource } from "./cached-source.ts";
import type { CachedFrame } from "./frame-cache.ts";
import type { SecondClip } from "./protocol.ts";

/** Another file of the open clip. Its frames are paired with the clip's by their numbers. */
export class SecondFile implements AsyncDisposable {
  /** Added to the clip's frame number. */
  offset = 0;
  readonly #source: CachedSource;

  constructor(clip: Clip) {
    this.#source = new CachedSource(clip);
  }

  describe(): SecondClip {
    const { name, video } = this.#source.clip;
    return { name, width: video.format.width, height: video.format.height, frames: frameCount(video.timing) };
  }

  /** Undefined past its ends. A file of another size is scaled, as a player would. */
  async picture(frame: number, { width, height }: Size): Promise<CachedFrame | undefined> {
    const own = frame + this.offset;
    if (own < 0 || own >= this.describe().frames) return undefined;
    const picture = await this.#source.picture(own);
    if (sameSize(picture, { width, height })) return picture;
    return { width, height, data: resampler(picture, { width, height }, "lanczos")(picture.data) };
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#source[Symbol.asyncDispose]();
  }
}
