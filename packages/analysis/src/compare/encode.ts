// Any encode of a source, in each of the ways that it can be watched.

import type { Packet } from "@rescale/core/media";
import type { Catalogue, Model } from "@rescale/core/model";
import { framesPerGroup } from "@rescale/core/model";
import { bytesOfWeights, chooseRestorer, type MediaContext, readTag, SmallVideo } from "@rescale/core/pipeline";
import { hasCode, messageOf } from "@rescale/core/support";
import {
  type Bytes,
  type Clip,
  ClipReader,
  type FrameFormat,
  type Rect,
  type Size,
  sameSize,
  type VideoInfo,
} from "@rescale/core/video";
import { labelWithScale } from "../text/labels.ts";
import { cutOut, resized, wholeOf, windowScaler } from "./areas.ts";
import { scoringFormat } from "./common-range.ts";

export interface Encode extends AsyncDisposable {
  /** The file. */
  clip: Clip;
  label: string;
  /** One of our own exports is there twice. */
  as: "played" | "restored";
  /** Of the frames that it gives. */
  video: VideoInfo;
  /** What is aligned with the source: the file, but without an export's padding. A file's encodes share it. */
  toAlign: Clip;
  /** Set if its frames show an export's padding: the part of them that is picture. */
  picture?: Rect;
  /** What restores it, which a backend must be able to run. */
  model?: Model;
  /** Set for an export whose weights are not there to restore it. */
  lacksWeights?: boolean;
  /** What was done to its frames. */
  notes: string[];
  read(frame: number, context: MediaContext): Promise<Bytes>;
}

/** The same clip with each frame changed. */
function mapped(clip: Clip, size: Size, change: (frame: Bytes) => Bytes): Clip {
  return {
    ...clip,
    video: { ...clip.video, format: resized(clip.video.format, size) },
    async *frames(start) {
      for await (const frame of clip.frames(start)) yield change(frame);
    },
  };
}

export function played(clip: Clip, source: FrameFormat, notes: string[] = []): Encode {
  // An encoder that is not told the matrix leaves it as it was, whatever the new size would suggest.
  const inherits = clip.lacksMatrix && source.layout !== "rgba" && clip.video.format.matrix !== source.matrix;
  const format = inherits ? { ...clip.video.format, matrix: source.matrix } : clip.video.format;
  const reader = new ClipReader(clip);
  const assumed = inherits ? ["It names no colour matrix, so it is read with the source's"] : [];
  // A clip's notes take it for the source.
  const conversions = (clip.notes ?? []).map((note) => note.replace(/^The source\b/, "The file"));
  return {
    clip,
    label: clip.name,
    as: "played",
    video: { ...clip.video, format },
    toAlign: clip,
    notes: [...notes, ...conversions, ...assumed],
    read: async (frame) => (await reader.pick([frame]))[0],
    [Symbol.asyncDispose]: () => reader[Symbol.asyncDispose](),
  };
}

function restored(small: SmallVideo, model: Model, source: FrameFormat, toAlign: Clip): Encode {
  const { clip, original, spans } = small;
  const format = { ...original.format, layout: source.layout };
  let last: { start: number; frames: Bytes[] } | undefined;
  return {
    clip,
    model,
    toAlign,
    label: `${clip.name}, restored`,
    as: "restored",
    video: { ...original, format },
    notes: [`It was restored by ${labelWithScale(model.info)}`],
    async read(frame, context) {
      await small.check(context);
      const span = spans[Math.floor(frame / framesPerGroup(model.info))];
      if (last?.start !== span.start) last = { start: span.start, frames: await small.frames(span, format, context) };
      return last.frames[frame - span.start];
    },
    [Symbol.asyncDispose]: () => small[Symbol.asyncDispose](),
  };
}

export function encodesOfExport(file: Clip, model: Model, source: FrameFormat): Encode[] {
  const small = new SmallVideo(file, model);
  const { format: large, timing } = small.original;
  const { scale, temporalFactor } = model.info;
  const { format } = file.video;
  // Frames that only fill the last group stand for none of the source's.
  const clip = temporalFactor > 1 ? file : { ...file, video: { ...file.video, timing } };
  const picture = wholeOf(small.picture);

  // Another tool may have rounded the small sides up to even ones.
  const isSmall =
    sameSize(source, format) || (source.width <= picture.width + 1 && source.height <= picture.height + 1);
  if (scale > 1 && isSmall && !sameSize(source, large)) {
    const unpadded = sameSize(source, format) ? clip : mapped(clip, picture, (frame) => cutOut(frame, format, picture));
    return [played(unpadded, source, ["The source is no larger than its small frames, so it is not restored"])];
  }

  // At a whole scale, the last pixel of a side may stand for padding too.
  const window = Number.isInteger(scale)
    ? wholeOf({ width: large.width / scale, height: large.height / scale })
    : picture;
  const toAlign = mapped(clip, large, windowScaler(format, window, large));
  const padding = sameSize(window, format)
    ? []
    : ["It is padded at its right or bottom edge, and a player shows that too"];
  return [
    {
      ...played(clip, source, padding),
      label: `${clip.name}, as played`,
      toAlign,
      picture: padding.length > 0 ? window : undefined,
    },
    restored(small, model, source, toAlign),
  ];
}

/** A file as it plays, and one of our own exports also as it restores. */
export async function encodesOf(clip: Clip, original: FrameFormat, catalogue: Catalogue): Promise<Encode[]> {
  const source = scoringFormat(original, clip.video.format);
  const onlyPlayed = (reason: string): Encode =>
    played(clip, source, [`It is scored only as it plays, since ${reason}`]);
  try {
    if (!readTag(clip)) return [played(clip, source)];
    if (clip.damage) return [onlyPlayed("a damaged export restores to wrong pictures")];
    return encodesOfExport(clip, (await chooseRestorer(clip, catalogue, {})).model, source);
  } catch (error) {
    return [{ ...onlyPlayed(messageOf(error)), lacksWeights: hasCode(error, "missing-weights") }];
  }
}

/** Undefined for a folder of frames. Adapted weights count with the first. */
export async function packetsWithWeights(
  { clip, model }: Encode,
  { media }: MediaContext,
): Promise<Packet[] | undefined> {
  const packets = clip.file && (await media.packets(clip.file));
  const weights = model && readTag(clip)?.weights;
  return packets && weights
    ? packets.with(0, { ...packets[0], bytes: packets[0].bytes + (clip.weightBytes ?? bytesOfWeights(weights)) })
    : packets || undefined;
}
