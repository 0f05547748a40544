// Anybody's encode of a source, with its frames brought to the source's size and colours.

import type { Packet } from "@rescale/core/media";
import { type Catalogue, filterModel, type Model } from "@rescale/core/model";
import {
  bytesOfWeights,
  type Context,
  chooseRestorer,
  type MediaContext,
  readTag,
  SmallVideo,
} from "@rescale/core/pipeline";
import { messageOf } from "@rescale/core/support";
import {
  type Bytes,
  type Clip,
  ClipReader,
  type FrameFormat,
  planeResampler,
  samePlanes,
  sameSize,
  type VideoInfo,
} from "@rescale/core/video";
import { labelWithScale } from "../text/labels.ts";

/** Shapes this near differ only by the rounding of a side. */
const SAME_SHAPE = 0.02;

export interface Encode extends AsyncDisposable {
  /** The file. */
  clip: Clip;
  label: string;
  /** One of our own exports is there twice. */
  as: "played" | "restored";
  /** Of its frames before they are brought to the source's format. */
  video: VideoInfo;
  /** What restores it, which a backend must be able to run. */
  model?: Model;
  /** What was done to its frames. */
  notes: string[];
  /** In the source's format. */
  read(frame: number, context: MediaContext): Promise<Bytes>;
}

const describeCoding = ({ matrix, fullRange }: FrameFormat): string =>
  `${matrix.replace("bt", "BT.")} in ${fullRange ? "full" : "limited"} range`;

function hasOtherCoding(from: FrameFormat, to: FrameFormat): boolean {
  return from.layout !== "rgba" && to.layout !== "rgba" && describeCoding(from) !== describeCoding(to);
}

/** With a bicubic filter, as players scale. */
function converter(from: FrameFormat, to: FrameFormat): (frame: Bytes, context: Context) => Promise<Bytes> {
  const ratio = { width: from.width / to.width, height: from.height / to.height };
  const onPlanes = samePlanes(from, to) ? planeResampler(from, to, "bicubic", ratio) : undefined;
  return async (frame, { backend }) => {
    if (onPlanes) return onPlanes(frame);
    using own = backend.upload([frame], from, "yuv");
    using scaled = sameSize(from, to) ? undefined : backend.resample(own, to, "bicubic");
    return (await backend.download(scaled ?? own, to))[0];
  };
}

function conversionNotes(from: FrameFormat, to: FrameFormat): string[] {
  const [own, wanted] = [from, to].map(({ width, height }) => `${width}×${height}`);
  const way = from.width * from.height > to.width * to.height ? "shrunk" : "enlarged";
  return [
    own !== wanted && `It is ${own}, and was ${way} to ${wanted} with a bicubic filter, as a player would`,
    Math.abs((from.width * to.height) / (from.height * to.width) - 1) > SAME_SHAPE &&
      "It has another shape than the source and was stretched, so a crop or black bars would ruin its scores",
    hasOtherCoding(from, to) &&
      `It is ${describeCoding(from)}, and was converted to the source's ${describeCoding(to)}`,
  ].filter((note) => note !== false);
}

function played(clip: Clip, source: FrameFormat, label: string, notes: string[] = []): Encode {
  // An encoder that is not told the matrix leaves it as it was, whatever the new size would suggest.
  const inherits = clip.lacksMatrix && source.layout !== "rgba" && clip.video.format.matrix !== source.matrix;
  const format = inherits ? { ...clip.video.format, matrix: source.matrix } : clip.video.format;
  const [reader, convert] = [new ClipReader(clip), converter(format, source)];
  const assumed = inherits ? ["It names no colour matrix, so it is read with the source's"] : [];
  return {
    ...{ clip, label, as: "played", video: clip.video },
    notes: [...notes, ...(clip.notes ?? []), ...assumed, ...conversionNotes(format, source)],
    read: async (frame, context) => convert((await reader.pick([frame]))[0], context),
    [Symbol.asyncDispose]: () => reader[Symbol.asyncDispose](),
  };
}

/** One of our exports, without its padding, restored or else enlarged by `filter`. */
function enlarged(clip: Clip, model: Model, source: FrameFormat, filter?: Model): Omit<Encode, "label" | "as"> {
  const video = new SmallVideo(clip, model);
  const format = { ...video.original.format, layout: source.layout };
  const convert = converter(format, source);
  let last: { start: number; frames: Bytes[] } | undefined;
  return {
    ...{ clip, video: video.original, notes: conversionNotes(format, source) },
    async read(frame, context) {
      await video.check(context);
      const span = video.spans[Math.floor(frame / model.info.framesPerGroup)];
      if (last?.start !== span.start)
        last = { start: span.start, frames: await video.frames(span, format, context, filter) };
      return convert(last.frames[frame - span.start], context);
    },
    [Symbol.asyncDispose]: () => video[Symbol.asyncDispose](),
  };
}

function restored(clip: Clip, model: Model, source: FrameFormat): Encode {
  const encode = enlarged(clip, model, source);
  const notes = [`It was restored by ${labelWithScale(model.info)}`, ...encode.notes];
  return { ...encode, model, label: `${clip.name}, restored`, as: "restored", notes };
}

function playedExport(clip: Clip, model: Model, source: FrameFormat): Encode {
  const label = `${clip.name}, as played`;
  const { scale, temporalFactor } = model.info;
  if (temporalFactor > 1) return played(clip, source, label);
  const encode = enlarged(clip, model, source, filterModel("bicubic", scale));
  const scaled = scale > 1 ? [`It was enlarged ×${scale} with a bicubic filter, as a player would`] : [];
  return { ...encode, label, as: "played", notes: [...scaled, ...encode.notes] };
}

/** A file as it plays, and one of our own exports also as it restores. */
export async function encodesOf(clip: Clip, source: FrameFormat, catalogue: Catalogue): Promise<Encode[]> {
  try {
    if (!readTag(clip)) return [played(clip, source, clip.name)];
    const { model } = await chooseRestorer(clip, catalogue, {});
    return [playedExport(clip, model, source), restored(clip, model, source)];
  } catch (error) {
    return [played(clip, source, clip.name, [`It is scored only as it plays, since ${messageOf(error)}`])];
  }
}

/** Undefined for a folder of frames. Adapted weights count with the first. */
export async function packetsOf({ clip, model }: Encode, { media }: MediaContext): Promise<Packet[] | undefined> {
  const packets = clip.file && (await media.packets(clip.file));
  const weights = model && readTag(clip)?.weights;
  return packets && weights
    ? packets.with(0, { ...packets[0], bytes: packets[0].bytes + bytesOfWeights(weights) })
    : packets || undefined;
}
