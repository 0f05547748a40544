// What a small video restores to: what its tag says, or without one the same clip enlarged.

import { codedFormat } from "../media/coded-format.ts";
import { atRate, DEFAULT_ENCODER_SETTINGS, DEFAULT_QP, type Encoding, isLossy, LOSSLESS } from "../media/encoding.ts";
import { encodingFrom } from "../media/encoding-fields.ts";
import { checkRestorer, isUpscaler, type ModelInfo } from "../model/model.ts";
import { linksOf } from "../model/name.ts";
import { RescaleError } from "../support/errors.ts";
import { type Clip, checkFrameSize, type VideoInfo } from "../video/clip.ts";
import { type FrameFormat, rgbaFormat, type Size, sameSize, scaleSize } from "../video/frame.ts";
import { frameCount, splitTiming } from "../video/timing.ts";
import { readTag, type Tag, tagNames } from "./tag.ts";
import { smallFrameCount, smallSize } from "./windows.ts";

export interface Origin {
  original: VideoInfo;
  /** How the clip's frames are to be read. */
  stored: FrameFormat;
  /** The part of them that is picture, and no padding. */
  picture: Size;
  /** What the small video went through. */
  encoding: Encoding;
  /** Set unless `encoding` only stands for somebody else's. */
  isOwnEncoding: boolean;
  /** Set if it tells how this model restores the clip. */
  tag?: Tag;
}

/** For a video that somebody else has encoded. */
const ASSUMED_ENCODING = atRate(DEFAULT_ENCODER_SETTINGS, "qp", DEFAULT_QP);

/** A plainly scaled export suits any model that expects one of that scale. */
export function canRestore(tag: Tag, info: ModelInfo): boolean {
  if (tag.noRestorer) return false;
  const isPlain = !tag.after && ["lanczos", "bicubic", "full-size"].includes(tag.downscaler ?? tag.model.id);
  return (
    tagNames(tag, info) ||
    (isPlain &&
      !isUpscaler(info) &&
      info.temporalFactor === 1 &&
      info.shrinker.fillsTo === 1 &&
      info.scale === tag.model.scale)
  );
}

export function whyNotRestorable(clip: Clip): string {
  const tag = readTag(clip);
  if (!tag) return `${clip.name} has no Rescale tag`;
  const names = linksOf(tag).map(({ id, version }) => `${id} version ${version}`);
  const cause = tag.noRestorer ? "which only shrinks and has no restorer" : "and only that model restores it";
  return `${clip.name} was made by ${names.join(" and ")} at ×${tag.model.scale}, ${cause}`;
}

export function originOf(clip: Clip, info: ModelInfo): Origin {
  checkRestorer(info, "restoring");
  const tag = readTag(clip);
  if (tag && canRestore(tag, info)) return fromTag(clip, info, tag);
  if (tag && !isUpscaler(info)) throw new RescaleError("not-restorable", whyNotRestorable(clip));
  const { format, timing } = clip.video;
  const size = Number.isInteger(info.scale)
    ? scaleSize(format, info.scale)
    : smallSize(format, { scale: 1 / info.scale });
  checkFrameSize(`${clip.name}, enlarged ${info.scale} times,`, size);
  return {
    original: {
      ...clip.video,
      format: { ...format, ...size, layout: "rgba" },
      timing: splitTiming(timing, info.temporalFactor),
    },
    stored: format,
    picture: scaleSize(format, 1),
    encoding: clip.lossless ? LOSSLESS : ASSUMED_ENCODING,
    isOwnEncoding: false,
  };
}

function fromTag({ name, video, damage, lossless, lacksMatrix }: Clip, info: ModelInfo, tag: Tag): Origin {
  const { width, height, frames, matrix, fullRange, primaries, transfer, timing, pixelAspect } = tag.source;
  const { masteringDisplay, contentLight } = tag.source;
  const format = {
    ...video.format,
    ...rgbaFormat({ width, height }, video.format.depth),
    matrix,
    fullRange,
    primaries,
    transfer,
    masteringDisplay,
    contentLight,
  };
  const { codec, foreign } = tag;
  const exported = codec ? encodingFrom(codec) : ASSUMED_ENCODING;
  // The user has put a lossless export through an encoder of their own.
  const isOwnEncoding = !foreign && (isLossy(exported) || video.format.layout === "rgba");
  const encoding = isOwnEncoding || lossless ? exported : ASSUMED_ENCODING;
  const picture = foreign ?? smallSize(format, info);
  const size = foreign ?? codedFormat(picture, format, exported);
  const fits =
    sameSize(size, video.format) ||
    (!isOwnEncoding && sameSize(codedFormat(picture, format, ASSUMED_ENCODING), video.format));
  const count = smallFrameCount(frames, info);
  // Editors keep a file's comment while they trim or resize its video. Damage loses frames too, but may be ignored.
  if (!fits || (count !== frameCount(video.timing) && !damage)) {
    throw new RescaleError(
      damage ? "damaged-export" : "not-restorable",
      `${name} was cut off or edited after its export: its tag describes ${count} frames of ` +
        `${size.width}×${size.height}, but it holds ${frameCount(video.timing)} of ` +
        `${video.format.width}×${video.format.height}`,
    );
  }
  // Unless it is told otherwise, ffmpeg turns RGB into BT.601 at any size, and does not say so.
  const assumed = foreign ? matrix : "bt601";
  const stored: FrameFormat = !isOwnEncoding && lacksMatrix ? { ...video.format, matrix: assumed } : video.format;
  return { original: { format, timing, pixelAspect }, stored, picture, encoding, isOwnEncoding, tag };
}
