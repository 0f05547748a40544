// Plans a ladder and makes its rungs. Each step is a job of its own, and whatever is on the shelf is not done again.

import { type MediaContext, SourceVideo } from "@rescale/core/pipeline";
import type { Clip, MediaFile } from "@rescale/core/video";
import { makeCapRung } from "./cap.ts";
import { chooseKeyFrames } from "./key-frames.ts";
import { type LadderRequest, nameOfStep, once, type Shelf, type Step } from "./request.ts";
import { finishRung, type Rung } from "./rung.ts";
import { downToLowEnough, outlineOf, roundBitrate } from "./steps.ts";
import { describeMissedVmaf, encodeRung, encodeTopRung } from "./stream.ts";

/** The clip's pictures alone, starting at 0. */
function picturesOf(clip: Clip): Clip {
  const { format, timing } = clip.video;
  // Chrome ignores a matrix and a range that come without the other two tags.
  const { primaries = "bt709", transfer = "bt709" } = format;
  const video = { ...clip.video, format: { ...format, primaries, transfer }, timing: { ...timing, start: 0 } };
  return { ...clip, video, file: undefined, range: undefined, comment: undefined };
}

export class Ladder<File extends MediaFile> implements AsyncDisposable {
  static async open<File extends MediaFile>(
    clip: Clip,
    request: LadderRequest,
    shelf: Shelf,
    context: MediaContext<File>,
  ): Promise<Ladder<File>> {
    const pictures = picturesOf(clip);
    const keyFrames = await once(shelf, "key-frames", async () => ({
      keyFrames: await chooseKeyFrames(pictures, request, context),
    }));
    return new Ladder(
      new SourceVideo({ ...pictures, video: { ...pictures.video, ...keyFrames } }),
      request,
      shelf,
      context,
    );
  }

  private constructor(
    private readonly source: SourceVideo,
    private readonly request: LadderRequest,
    private readonly shelf: Shelf,
    private readonly context: MediaContext<File>,
  ) {}

  /** From the top down. */
  async steps(): Promise<Step[]> {
    const { bitrates, scales } = this.request;
    const { steps, note } = bitrates
      ? { steps: bitrates.map((bitrate, place) => ({ bitrate, scale: scales?.[place] })), note: undefined }
      : await once(this.shelf, "plan", () => this.#plan());
    if (note) this.context.onNote?.(note);
    return steps;
  }

  async unfinished(): Promise<Step[]> {
    const steps: Step[] = [];
    for (const step of await this.steps()) if (!(await this.shelf.recall(`${nameOfStep(step)}.done`))) steps.push(step);
    return steps;
  }

  /** The top step of a ladder that we chose may give a second rung, for viewers who restore. */
  async make(step: Step): Promise<Rung<File>[]> {
    const { source, request, shelf, context } = this;
    const name = nameOfStep(step);
    const stream = await once(shelf, `${name}.stream`, () => encodeRung(source, step, request, context));
    const own = await once(shelf, `${name}.weights`, async () => ({
      ...(await finishRung(source, stream, request, context)),
      file: undefined,
    }));
    const rung = { ...own, file: stream.file };
    const [top, next] = await this.steps();
    const mayCap = step.bitrate === top.bitrate && !request.bitrates && !request.scales;
    const cap = await once<Rung<File> | object>(
      shelf,
      `${name}.done`,
      async () => (mayCap && (await makeCapRung(source, rung, next?.bitrate ?? 0, request, context))) || {},
    );
    return "file" in cap ? [rung, cap] : [rung];
  }

  async makeAll(): Promise<Rung<File>[]> {
    const rungs: Rung<File>[] = [];
    for (const step of await this.steps()) rungs.push(...(await this.make(step)));
    return rungs;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.source[Symbol.asyncDispose]();
  }

  /** The lower rungs follow the top one, so its stream is made here. */
  async #plan(): Promise<{ steps: Step[]; note?: string }> {
    const { source, request, shelf, context } = this;
    const { scales, targetVmaf } = request;
    const outline = await outlineOf(source.clip, request, context);
    const top = await encodeTopRung(source, outline, request, context);
    await shelf.keep(`${nameOfStep(top)}.stream`, top);
    const all = [...new Set([top.bitrate, ...outline.shares.map((share) => roundBitrate(share * top.bitrate))])];
    const steps = (scales ? all : downToLowEnough(all)).map((bitrate, place) => ({ bitrate, scale: scales?.[place] }));
    return { steps, note: describeMissedVmaf(top, targetVmaf) };
  }
}
