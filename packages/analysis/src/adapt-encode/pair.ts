// Whether a file is an encode of a source that a network can learn from, and what it then restores to.

import { type Encoding, encodingFrom } from "@rescale/core/media";
import type { Model } from "@rescale/core/model";
import { canRestore, type MediaContext, readTag, videoBytesOf } from "@rescale/core/pipeline";
import { RescaleError } from "@rescale/core/support";
import {
  type Clip,
  ClipReader,
  describeDepth,
  type FrameFormat,
  frameCount,
  hdrOf,
  type MediaFile,
  type Size,
  sameSize,
  unroundTiming,
  type VideoInfo,
} from "@rescale/core/video";
import { findAlignment } from "../compare/alignment.ts";
import { converter } from "../compare/conform.ts";
import { type Encode, encodesOfExport, played } from "../compare/encode.ts";
import { MismatchDetector } from "../compare/mismatch.ts";
import { partnersOf, slipsOf } from "../compare/pairing.ts";
import { STRETCHING } from "../plan/candidates.ts";

/** An encoder's sides are even, which can take a small picture this far past a scale. */
const ROUNDING = 2;
/** An encode in an older codec may take this many times its source's bytes. */
const OLDER_CODEC = 3;
const CHECKED_FRAMES = 6;

export interface Pair {
  /** At the encode's scale. */
  model: Model;
  /** The source's size in the encode's own planes, which are what the network corrects. */
  original: VideoInfo;
  /** Known for an export of ours. */
  encoding?: Encoding;
}

const sizeWords = ({ width, height }: Size): string => `${width}×${height}`;

function refuse(cause: string): never {
  throw new RescaleError("invalid-input", cause);
}

function checkFormats(source: Clip, encode: Clip): void {
  const [wanted, own] = [source, encode].map(({ video }) => video.format);
  if (encode.damage) refuse(`${encode.damage.message}. Use another copy`);
  if (own.layout === "rgba") refuse(`${encode.name} is RGB, and the network corrects YUV planes`);
  if (hdrOf(own) !== hdrOf(wanted))
    refuse(
      `${encode.name} is ${describeDepth(own)} and ${source.name} is ${describeDepth(wanted)}: ` +
        "give the source as the encoder got it",
    );
}

/** Undefined unless the file is an intact export of a clip of the source's size. Tools copy a tag into other encodes. */
async function exportOf(source: Clip, encode: Clip, file: MediaFile, network: Model, { media }: MediaContext) {
  const tag = readTag(encode);
  if (!tag?.codec || !sameSize(tag.source, source.video.format)) return undefined;
  if (tag.stream?.sha256 !== (await media.fingerprint(file)).sha256) return undefined;
  const { scale, id } = tag.model;
  const model = scale <= (network.info.maxScale ?? 0) ? network.atScale?.(scale) : undefined;
  if (model && canRestore(tag, model.info)) return { model, encoding: encodingFrom(tag.codec) };
  return refuse(`${encode.name} was made by ${tag.after?.id ?? id} at ×${scale}, and only that model restores it`);
}

/** Each side is stretched by its own factor, and the network is told their mean. */
function modelFor(source: Clip, encode: Clip, { info, atScale }: Model): Model {
  const [large, small] = [source, encode].map(({ video }) => video.format);
  const { maxScale = 1 } = info;
  const sizes = `${encode.name} is ${sizeWords(small)} and ${source.name} is ${sizeWords(large)}`;
  if (small.width > large.width || small.height > large.height) {
    const isTurned = small.width > small.height !== large.width > large.height;
    refuse(`${sizes}: ${isTurned ? "one of them is turned" : "name the source first, and no encode that is larger"}`);
  }
  if (!atScale || (["width", "height"] as const).some((side) => small[side] + ROUNDING < large[side] / maxScale))
    refuse(`${sizes}: ${info.id} enlarges by at most ${maxScale}`);
  const across = large.width / small.width;
  const down = large.height / small.height;
  const mean = Math.min(maxScale, Number(Math.sqrt(across * down).toFixed(4)));
  if (!Number.isInteger(mean) || (across === mean && down === mean)) return atScale(mean);
  return atScale(mean === 1 ? mean + STRETCHING : mean - STRETCHING);
}

/** At one size, only the bytes tell which of the two is the source. */
async function checkOrder(source: Clip, encode: Clip, file: MediaFile, context: MediaContext): Promise<void> {
  if (!source.file || source.lossless || !sameSize(source.video.format, encode.video.format)) return;
  const files = [source.file, file];
  const [wanted, own] = await Promise.all(files.map((one) => videoBytesOf(one, context)));
  const [first, second] = await Promise.all(files.map((one) => context.media.streams(one)));
  if (own >= (first.codec === second.codec ? 1 : OLDER_CODEC) * wanted)
    refuse(`the video of ${encode.name} is no smaller than that of ${source.name}: name the source first`);
}

async function mismatchOf(
  source: Clip,
  { toAlign }: Encode,
  own: FrameFormat,
  pairs: number[][],
  context: MediaContext,
) {
  const { format } = source.video;
  const detector = new MismatchDetector(format);
  const conform = converter({ ...toAlign.video.format, matrix: own.matrix }, format);
  await using reference = new ClipReader(source);
  await using distorted = new ClipReader(toAlign);
  const step = Math.ceil(pairs.length / CHECKED_FRAMES);
  for (const [frame, partner] of pairs.filter((_, place) => place % step === 0)) {
    const [[wanted], [seen]] = await Promise.all([reference.pick([frame]), distorted.pick([partner])]);
    detector.add(wanted, await conform(seen, context));
  }
  return detector;
}

async function checkFrames(source: Clip, encode: Encode, context: MediaContext): Promise<void> {
  const { toAlign, clip, video } = encode;
  const { timing } = source.video;
  const own = toAlign.video.timing;
  const alignment = await findAlignment(source, toAlign, context);
  const partners = partnersOf(alignment, timing, own);
  const pairs = partners.flatMap((partner, frame) => (partner === undefined ? [] : [[frame, partner]]));
  const { isUnrelated, wrongRange } = await mismatchOf(source, encode, video.format, pairs, context);
  const differs = `${clip.name} is not frame for frame an encode of ${source.name}`;
  if (alignment.registration) refuse(`${differs}: its picture is cropped, padded or shifted`);
  if (isUnrelated || pairs.length === 0) refuse(`${differs}: it shows other pictures`);
  if (alignment.offset !== 0) refuse(`${differs}: its frame ${pairs[0][1]} shows the source's frame ${pairs[0][0]}`);
  if (frameCount(own) !== frameCount(timing))
    refuse(`${differs}: it has ${frameCount(own)} frames, and the source has ${frameCount(timing)}`);
  const [slip] = slipsOf(alignment, partners);
  if (slip) refuse(`${differs}: it loses or repeats frames, first at frame ${slip.frame}`);
  if (wrongRange) refuse(`${clip.name} has another contrast than ${source.name}: its range is tagged wrongly`);
}

/** Refuses, with the cause, a file that is no encode of every frame of the source. */
export async function pairUp(
  source: Clip,
  encode: Clip,
  file: MediaFile,
  network: Model,
  context: MediaContext,
): Promise<Pair> {
  checkFormats(source, encode);
  const { format, pixelAspect } = source.video;
  const exported = await exportOf(source, encode, file, network, context);
  const model = exported?.model ?? modelFor(source, encode, network);
  await using view = exported ? encodesOfExport(encode, model, format)[0] : played(encode, format);
  await checkFrames(source, view, context);
  await checkOrder(source, encode, file, context);
  const { width, height } = format;
  // What the encode leaves unsaid of its colours is as in the source.
  const { primaries = format.primaries, transfer = format.transfer } = view.video.format;
  const original = {
    format: { ...view.video.format, width, height, primaries, transfer },
    timing: unroundTiming(encode.video.timing),
    pixelAspect,
  };
  return { model, original, encoding: exported?.encoding };
}
