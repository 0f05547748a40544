// What a small video restores to: what its tag says, or for an upscaler the same clip enlarged.

import {
  atQp,
  codedFormat,
  DEFAULT_ENCODER_SETTINGS,
  DEFAULT_QP,
  type Encoding,
  encodingFrom,
  LOSSLESS,
} from "../media/encoding.ts";
import type { Model } from "../model/model.ts";
import { linksOf } from "../model/name.ts";
import { RescaleError } from "../support/errors.ts";
import { type Clip, checkFrameSize, type VideoInfo } from "../video/clip.ts";
import { rgbaFormat, sameSize, scaleSize } from "../video/frame.ts";
import { frameCount } from "../video/timing.ts";
import { smallSize } from "./stages.ts";
import { readTag, type Tag, tagNames } from "./tag.ts";
import { smallFrameCount } from "./windows.ts";

interface Origin {
  original: VideoInfo;
  /** What the small video went through. */
  encoding: Encoding;
  /** Set if this model made the clip. */
  tag?: Tag;
}

export function whyNotRestorable(clip: Clip): string {
  const tag = readTag(clip);
  if (!tag) return `${clip.name} has no Rescale tag, and a rescaler restores only its own unedited exports`;
  const names = linksOf(tag).map(({ id, version }) => `${id} version ${version}`);
  return `${clip.name} was made by ${names.join(" and ")} at ×${tag.model.scale}, and only that model restores it`;
}

export function originOf(clip: Clip, model: Model): Origin {
  const tag = readTag(clip);
  if (tag && tagNames(tag, model.info)) return fromTag(clip, model, tag);
  if (model.info.kind === "rescaler") throw new RescaleError("not-restorable", whyNotRestorable(clip));
  const size = scaleSize(clip.video.format, model.info.scale);
  checkFrameSize(`${clip.name}, enlarged ${model.info.scale} times,`, size);
  return {
    original: { ...clip.video, format: { ...clip.video.format, ...size, layout: "rgba" } },
    // A stranger's QP is unknown, so a usual one stands for it.
    encoding: clip.lossless ? LOSSLESS : atQp(DEFAULT_ENCODER_SETTINGS, DEFAULT_QP),
  };
}

function fromTag({ name, video, damage }: Clip, { info }: Model, tag: Tag): Origin {
  const { width, height, frames, matrix, fullRange, ...rest } = tag.source;
  const format = { ...rgbaFormat({ width, height }), matrix, fullRange };
  const encoding = encodingFrom(tag.codec);
  const size = codedFormat(smallSize(format, info), format, encoding);
  const count = smallFrameCount(frames, info);
  // Editors keep a file's comment while they trim or resize its video. Damage loses frames too, but may be ignored.
  if (!sameSize(size, video.format) || (count !== frameCount(video.timing) && !damage)) {
    throw new RescaleError(
      damage ? "damaged-export" : "not-restorable",
      `${name} was cut off or edited after its export: its tag describes ${count} frames of ` +
        `${size.width}×${size.height}, but it holds ${frameCount(video.timing)} of ` +
        `${video.format.width}×${video.format.height}`,
    );
  }
  return { original: { ...rest, format }, encoding, tag };
}
