import { z } from "zod";
import { isStrip } from "../media/coded-format.ts";
import { type Encoding, isLossy, MAX_QP } from "../media/encoding.ts";
import { encodingFieldsSchema, tagFieldsOf } from "../media/encoding-fields.ts";
import { statesItsQp } from "../media/quantiser.ts";
import { blurSchema, MAX_SCALE, modelIdSchema } from "../model/manifest.ts";
import { hasRestorer, hasWeights, type ModelInfo } from "../model/model.ts";
import { chainOf, joinLinks } from "../model/name.ts";
import { parseVersioned } from "../support/versioned-json.ts";
import { type Clip, MAX_FRAME_SIDE, type VideoInfo } from "../video/clip.ts";
import { holdsCoordinates } from "../video/coordinates.ts";
import type { FrameFormat, Size } from "../video/frame.ts";
import { COLOUR_FIELDS } from "../video/hdr-metadata.ts";
import { frameCount } from "../video/timing.ts";
import { hdrOf } from "../video/tone-map.ts";
import type { Method } from "./method.ts";
import { packRuns, unpackRuns } from "./packed-runs.ts";
import { TAG_PREFIX, tagJsonIn } from "./tag-prefix.ts";
import { smallSize } from "./windows.ts";

/** No longer than the muxer's name, which a copy leaves out. So the copy is no larger than its source. */
const COPY_MARK = `${TAG_PREFIX}copy`;
const FORMAT_1_PRESETS = /fast|^(medium|slow)$/;

const side = z.int().min(1).max(MAX_FRAME_SIDE);
const positive = z.int().positive();

const modelSchema = z.object({
  id: modelIdSchema,
  version: positive,
  hash: z.hash("sha256").nullable(),
  scale: z.number().min(1).max(MAX_SCALE),
});

const runsSchema = z.array(z.tuple([positive, positive]));

/** A later format is only for what a reader of an earlier one would get wrong: see `needsFormat2` and `needsFormat3`. Format 4 has adapted weights in sets, or is `foreign`. */
const tagSchema = z
  .looseObject({
    model: modelSchema,
    /** In a chain, the model that dropped frames before `model` took the rest. */
    after: modelSchema.optional(),
    /** What an upscaler's source was blurred with. */
    blur: blurSchema.optional(),
    codec: encodingFieldsSchema.optional(),
    /** In place of `codec`, for somebody else's encode: its size, all of which is stretched to the source's. */
    foreign: z.object({ width: side, height: side }).optional(),
    /** What the model is told, unless `codec` states it. */
    qp: z.number().min(0).max(MAX_QP).optional(),
    /** Of the small video's packets. */
    stream: z.object({ bytes: z.int().nonnegative(), sha256: z.hash("sha256") }).optional(),
    /** Set if `model` has no network that shrinks, so that other models can restore the file too. */
    downscaler: z.literal("lanczos").optional(),
    /** Set if `model` only shrinks, which a reader can then say without having its package. */
    noRestorer: z.boolean().optional(),
    /** Set if colours outside RGB go around the model's network. Exports without it restore them clipped. */
    unclipped: z.boolean().optional(),
    /** What the model has learnt from this clip. */
    weights: z.string().optional(),
    /** The source's own, whose place the tag has taken. */
    comment: z.string().optional(),
    /** The first frame of each new shot. */
    cuts: z.array(positive).optional(),
    source: z.object({
      width: side,
      height: side,
      frames: positive,
      pixelAspect: z.tuple([positive, positive]),
      ...COLOUR_FIELDS,
      timing: z.object({ timescale: positive, start: z.int(), runs: z.preprocess(unpackRuns, runsSchema) }),
    }),
  })
  .refine(({ source }) => frameCount(source.timing) === source.frames, "its timing and frame count disagree")
  .refine(({ codec, foreign }) => codec ?? foreign, "it names no codec");

/** All that restoring needs beside the small video's pictures. */
export type Tag = z.infer<typeof tagSchema>;

type Tagged = Pick<Method, "info" | "qp"> & Partial<Pick<Method, "encoding">>;

/** The filter that made a network's small video, if any model of that scale can restore it. */
export function downscalerOf(info: ModelInfo): Tag["downscaler"] {
  return hasWeights(info) && info.shrinker.filter === "lanczos" ? "lanczos" : undefined;
}

/** A reader of format 2 takes every small video to 8-bit SDR before it restores. */
function needsFormat3(source: FrameFormat): boolean {
  return source.depth > 8 || hdrOf(source) !== undefined;
}

function needsFormat2(info: ModelInfo, encoding: Encoding, size: Size): boolean {
  const hasNewEncoding = isLossy(encoding) && !(statesItsQp(encoding) && FORMAT_1_PRESETS.test(encoding.preset));
  const hasNewModel = downscalerOf(info) !== undefined || !Number.isInteger(info.scale);
  return hasNewEncoding || hasNewModel || isStrip(smallSize(size, info), encoding);
}

export function formatTag(
  method: Tagged,
  { format, timing, pixelAspect }: VideoInfo,
  {
    stream,
    comment,
    weights,
    foreign,
    cuts = [],
  }: Pick<Tag, "stream" | "comment" | "weights" | "foreign" | "cuts"> = {},
): string {
  const { info, encoding, qp } = method;
  const named = ({ id, version, hash, scale }: ModelInfo): Tag["model"] => ({ id, version, hash, scale });
  const { width, height, matrix, fullRange, primaries, transfer, masteringDisplay, contentLight } = format;
  const runs = packRuns(timing.runs);
  const isNewer = cuts.length > 0 || runs !== timing.runs || (encoding && needsFormat2(info, encoding, format));
  const tag = {
    format: weights !== undefined || foreign ? 4 : needsFormat3(format) ? 3 : isNewer ? 2 : 1,
    model: named(info),
    after: info.after && named(info.after),
    blur: info.settings.blur,
    downscaler: downscalerOf(info),
    noRestorer: !hasRestorer(info) || undefined,
    unclipped: (encoding && isLossy(encoding) && info.restorer.channels === "rgb") || undefined,
    codec: encoding && tagFieldsOf(encoding),
    foreign,
    qp,
    stream,
    comment,
    cuts: cuts.length > 0 ? cuts : undefined,
    source: {
      width,
      height,
      frames: frameCount(timing),
      matrix,
      fullRange,
      pixelAspect,
      primaries,
      transfer,
      masteringDisplay,
      contentLight,
      timing: { ...timing, runs },
    },
    weights,
  };
  return TAG_PREFIX + JSON.stringify(tag);
}

/** What adapted weights add to a file. */
export function bytesOfWeights(weights: string): number {
  return `,"weights":"${weights}"`.length;
}

/** Undefined for a clip that is no export of ours. */
export function readTag({ comment, name }: { comment?: string; name: string }): Tag | undefined {
  const json = tagJsonIn(comment);
  if (!json) return undefined;
  return parseVersioned(
    json,
    { readers: [tagSchema, tagSchema, tagSchema, tagSchema], invalid: "not-restorable" },
    `the tag of ${name}`,
  );
}

/** Whether the clip is an export that holds its source's own stream, so that there is nothing to restore. */
export function isCopy({ comment }: Pick<Clip, "comment">): boolean {
  return comment?.split("\n")[0] === COPY_MARK;
}

/** The comment of such an export, with the source's own. */
export function formatCopyMark(comment: string | undefined): string {
  return comment ? `${COPY_MARK}\n${comment}` : COPY_MARK;
}

/** The comment that a person gave a clip. An export keeps it in its tag, unless that cannot be read. */
export function ownComment(clip: Pick<Clip, "comment" | "name">): string | undefined {
  if (isCopy(clip)) return clip.comment?.slice(COPY_MARK.length + 1) || undefined;
  try {
    return (readTag(clip) ?? clip).comment;
  } catch {
    return undefined;
  }
}

/** What an export may hold of a person's comment. */
export function commentToKeep(comment: string | undefined, keepLocation = false): string | undefined {
  return keepLocation || !holdsCoordinates(comment ?? "") ? comment : undefined;
}

/** Whether this very model made the export. Weights go by their hash alone, since a network's id is its file's name. */
export function tagNames(tag: Tag, info: ModelInfo): boolean {
  const weightsOf = ({ id, hash, scale }: Tag["model"]): string => [hash ?? id, scale].join();
  return joinLinks(tag, weightsOf) === joinLinks(chainOf(info), weightsOf);
}
