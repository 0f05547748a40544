import { z } from "zod";
import { encodingFieldsSchema, fieldsOf } from "../media/encoding.ts";
import { blurSchema, MAX_SCALE, modelIdSchema } from "../model/manifest.ts";
import type { ModelInfo } from "../model/model.ts";
import { chainOf, identityOf } from "../model/name.ts";
import { parseVersioned } from "../support/versioned-json.ts";
import { MAX_FRAME_SIDE, type VideoInfo } from "../video/clip.ts";
import { frameCount } from "../video/timing.ts";
import type { Method } from "./stages.ts";

const PREFIX = "rescale:";

const side = z.int().min(1).max(MAX_FRAME_SIDE);
const positive = z.int().positive();
const colourName = z.string().regex(/^[a-z0-9-]{1,20}$/);

const modelSchema = z.object({
  id: modelIdSchema,
  version: positive,
  hash: z.hash("sha256").nullable(),
  scale: positive.max(MAX_SCALE),
});

const format1 = z
  .looseObject({
    model: modelSchema,
    /** In a chain, the model that dropped frames before `model` took the rest. */
    after: modelSchema.optional(),
    /** What an upscaler's source was blurred with. */
    blur: blurSchema.optional(),
    codec: encodingFieldsSchema,
    source: z.object({
      width: side,
      height: side,
      frames: positive,
      pixelAspect: z.tuple([positive, positive]),
      matrix: z.enum(["bt601", "bt709", "bt2020"]),
      fullRange: z.boolean(),
      primaries: colourName.optional(),
      transfer: colourName.optional(),
      timing: z.object({ timescale: positive, start: z.int(), runs: z.array(z.tuple([positive, positive])) }),
    }),
  })
  .refine(({ source }) => frameCount(source.timing) === source.frames, "its timing and frame count disagree");

/** All that restoring needs beside the small video's pictures. */
export type Tag = z.infer<typeof format1>;

export function formatTag({ model, encoding }: Method, { format, ...video }: VideoInfo): string {
  const named = ({ id, version, hash, scale }: ModelInfo): Tag["model"] => ({ id, version, hash, scale });
  const { after, blur } = model.info;
  const { width, height, matrix, fullRange } = format;
  const tag: Tag = {
    format: 1,
    model: named(model.info),
    after: after && named(after),
    blur,
    codec: fieldsOf(encoding),
    source: { width, height, frames: frameCount(video.timing), matrix, fullRange, ...video },
  };
  return PREFIX + JSON.stringify(tag);
}

/** Undefined for a clip that is no export of ours. */
export function readTag({ comment, name }: { comment?: string; name: string }): Tag | undefined {
  if (!comment?.startsWith(`${PREFIX}{`)) return undefined;
  return parseVersioned(
    comment.slice(PREFIX.length),
    { readers: [format1], invalid: "not-restorable" },
    `the tag of ${name}`,
  );
}

/** Whether this very model made the export. */
export function tagNames(tag: Tag, info: ModelInfo): boolean {
  return identityOf(tag) === identityOf(chainOf(info));
}
