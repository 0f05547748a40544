// Adds adapted weights to anyone's encode of a source, and changes none of its packets.

import { isEightBitSdr } from "@rescale/core/media";
import { type ModelInfo, withSettings } from "@rescale/core/model";
import { type MediaContext, SourceVideo, writeRetagged } from "@rescale/core/pipeline";
import { firstError, RescaleError } from "@rescale/core/support";
import {
  type Clip,
  ClipReader,
  convertClip,
  type FrameFormat,
  frameCount,
  type MediaFile,
  MisleadingIndex,
  samePlanes,
  sameSize,
} from "@rescale/core/video";
import { type Carried, restoringFor } from "../adapt/carried.ts";
import { fitNetwork } from "../adapt/fine-tuning.ts";
import { converter } from "../compare/conform.ts";
import { slopeOfLuma } from "../plan/request.ts";
import { type AdaptFigures, bestPlainEncode, figuresOf } from "./figures.ts";
import { pairUp } from "./pair.ts";
import type { AdaptRequest } from "./request.ts";

/** Plain data. */
export interface AdaptedEncode<File> extends AdaptFigures {
  file: File;
  /** What restores it. */
  model: ModelInfo;
  adaptation: Carried;
}

/** The source's pictures alone, in the planes that the network is to give. It is still scored at its own depth. */
function inPlanesOf({ layout, matrix, fullRange, depth }: FrameFormat, source: Clip, context: MediaContext): Clip {
  const from = source.video.format;
  const format = { ...from, layout, matrix, fullRange };
  const convert = converter(from, format);
  async function* frames(start: number): ReturnType<Clip["frames"]> {
    for await (const frame of source.frames(start)) yield samePlanes(from, format) ? frame : convert(frame, context);
  }
  return convertClip({ name: source.name, video: { ...source.video, format }, frames }, { depth: depth > 8 ? 10 : 8 });
}

/** A remux can lose what only the old container knew, such as a crop, a rotation or an edit list. */
async function showsTheSame(encode: Clip, copy: Clip): Promise<boolean> {
  const [own, copied] = [encode, copy].map(({ video }) => video);
  if (copy.damage || !sameSize(own.format, copied.format) || frameCount(own.timing) !== frameCount(copied.timing))
    return false;
  await using before = new ClipReader(encode);
  await using after = new ClipReader(copy);
  const [[first], [second]] = await Promise.all([before.pick([0]), after.pick([0])]);
  return first.length === second.length && first.every((byte, at) => byte === second[at]);
}

async function adapt<File extends MediaFile>(
  given: Clip,
  encode: Clip,
  request: AdaptRequest,
  context: MediaContext<File>,
): Promise<AdaptedEncode<File>> {
  const { media, onNote } = context;
  const { network, container, effort } = request;
  const stored = encode.file as File | undefined;
  if (!stored) throw new RescaleError("invalid-input", `${encode.name} is a folder of frames, and no encode`);
  const { model, ...pair } = await pairUp(given, encode, stored, network, context);
  const retagging = { ...pair, container };

  // The network learns from the very file that it will restore, and a container that will not do shows before the wait.
  const cannotHold = (why: string): RescaleError =>
    new RescaleError(
      "invalid-option",
      `an .${container} cannot hold the video of ${encode.name} (${why}): write an .${container === "mp4" ? "mkv" : "mp4"}`,
    );
  const picture = await writeRetagged(
    encode,
    stored,
    { ...retagging, info: model.info },
    { ...context, onNote: undefined },
  ).catch((error: unknown) =>
    Promise.reject(error instanceof RescaleError && error.code === "ffmpeg-failed" ? cannotHold(error.message) : error),
  );
  if (!(await showsTheSame(encode, await media.open(picture, encode.name))))
    throw cannotHold("its crop, rotation or timing would be lost");

  const clip = inPlanesOf(pair.original.format, given, context);
  const [stream, { isUpright }] = await Promise.all([media.fingerprint(picture), media.streams(picture)]);
  // It comes first, since its slope is the price of the weights' bytes.
  const rival = await bestPlainEncode(clip, picture, stream.bytes, request, context);
  const slope = typeof rival === "string" ? undefined : slopeOfLuma(rival.slope, request.metric);
  await using source = new SourceVideo(clip);
  const adapting = withSettings(model, { adapt: true });
  const { best } = await fitNetwork(source, picture, adapting, { ...context, effort }, { slope });
  const { info, weights } = restoringFor(model, best);
  const file = await writeRetagged(encode, stored, { ...retagging, info, weights, stream }, context);

  const { format } = encode.video;
  if (container !== "mp4" || !isUpright || !isEightBitSdr(format) || format.layout !== "yuv420p")
    onNote?.("The web player will show it unrestored, since that needs an upright 8-bit 4:2:0 MP4");
  const written = { file, picture, videoBytes: stream.bytes };
  const rated =
    best.choice === "none" ? { ...written, model: restoringFor(model, best) } : { ...written, model, adaptation: best };
  const figures = await figuresOf(clip, rated, rival, request, context);
  return { ...figures, file, model: info, adaptation: { choice: best.choice, bytes: best.bytes } };
}

export function adaptEncode<File extends MediaFile>(
  source: Clip,
  encode: Clip,
  request: AdaptRequest,
  context: MediaContext<File>,
): Promise<AdaptedEncode<File>> {
  return adapt(source, encode, request, context).catch((thrown: unknown) => {
    const error = firstError(thrown);
    // A caller starts again on the clip that such an error gives, as its source.
    if (!(error instanceof MisleadingIndex) || error.clip.file === source.file) throw thrown;
    throw new RescaleError("invalid-input", error.clip.damage?.message ?? `${encode.name} changes its format midway`);
  });
}
