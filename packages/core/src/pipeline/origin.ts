// What a small video restores to: what its tag says, or for an upscaler the same clip enlarged.

import { type CodecSettings, codedFormat } from "../codec.ts";
import { InputError } from "../errors.ts";
import type { Model } from "../model/model.ts";
import { DEFAULT_LOSSY } from "../settings.ts";
import { type Clip, checkFrameSize, type VideoInfo } from "../video/clip.ts";
import { rgbaFormat, sameSize, scaleSize } from "../video/frame.ts";
import { frameCount } from "../video/timing.ts";
import { smallSize } from "./stages.ts";
import { makersOf, readTag, type Tag } from "./tag.ts";
import { smallFrameCount } from "./windows.ts";

interface Origin {
  original: VideoInfo;
  /** What the small video went through. */
  settings: CodecSettings;
}

const inOrder = ({ after, model }: Pick<Tag, "after" | "model">): Tag["model"][] => (after ? [after, model] : [model]);

export function isMakerOf(tag: Tag | undefined, model: Model): tag is Tag {
  const keyOf = (makers: Tag["model"][]): string => makers.map(({ id, hash, scale }) => [id, hash, scale]).join();
  return tag !== undefined && keyOf(inOrder(tag)) === keyOf(inOrder(makersOf(model)));
}

export function whyNotRestorable(clip: Clip): string {
  const tag = readTag(clip);
  if (!tag) return `${clip.name} has no Rescale tag, and a rescaler restores only its own unedited exports`;
  const names = inOrder(tag).map(({ id, version }) => `${id} version ${version}`);
  return `${clip.name} was made by ${names.join(" and ")} at ×${tag.model.scale}, and only that model restores it`;
}

export function originOf(clip: Clip, model: Model): Origin {
  const tag = readTag(clip);
  if (isMakerOf(tag, model)) return fromTag(clip, model, tag);
  if (model.info.job === "rescale") throw new InputError(whyNotRestorable(clip));
  const size = scaleSize(clip.video.format, model.info.spatialFactor);
  checkFrameSize(`${clip.name}, enlarged ${model.info.spatialFactor} times,`, size);
  return {
    original: { ...clip.video, format: { ...clip.video.format, ...size, layout: "rgba" } },
    // A stranger's QP is unknown, so a usual one stands for it.
    settings: clip.lossless ? { codec: "lossless" } : { codec: "h264", ...DEFAULT_LOSSY },
  };
}

function fromTag({ name, video }: Clip, { info }: Model, tag: Tag): Origin {
  const { width, height, frames, matrix, fullRange, ...rest } = tag.source;
  const format = { ...rgbaFormat({ width, height }), matrix, fullRange };
  const size = codedFormat(smallSize(format, info), format, tag.codec);
  const count = smallFrameCount(frames, info);
  // Editors keep a file's comment while they trim or resize its video.
  if (!sameSize(size, video.format) || count !== frameCount(video.timing)) {
    throw new InputError(
      `${name} was cut off or edited after its export: its tag describes ${count} frames of ` +
        `${size.width}×${size.height}, but it holds ${frameCount(video.timing)} of ` +
        `${video.format.width}×${video.format.height}`,
    );
  }
  return { original: { ...rest, format }, settings: tag.codec };
}
