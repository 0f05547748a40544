import { z } from "zod";
import { codecSettingsSchema } from "../codec.ts";
import { parseVersioned } from "../json.ts";
import { blurSchema, MAX_SCALE, modelIdSchema } from "../model/manifest.ts";
import type { Model } from "../model/model.ts";
import { MAX_FRAME_SIDE } from "../video/clip.ts";
import { frameCount } from "../video/timing.ts";

const FORMAT = 1;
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

const tagSchema = z
  .object({
    format: z.literal(FORMAT),
    model: modelSchema,
    /** In a chain, the model that dropped frames before `model` took the rest. */
    after: modelSchema.optional(),
    /** What an upscaler's source was blurred with. */
    blur: blurSchema.optional(),
    codec: codecSettingsSchema,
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
export type Tag = z.infer<typeof tagSchema>;

/** How a tag names a model, or the two of a chain. */
export function makersOf(model: Model): Pick<Tag, "model" | "after"> {
  const name = ({ info: { id, version, hash, spatialFactor } }: Model) => ({ id, version, hash, scale: spatialFactor });
  return model.parts ? { model: name(model.parts[1]), after: name(model.parts[0]) } : { model: name(model) };
}

export function formatTag(tag: Omit<Tag, "format">): string {
  return PREFIX + JSON.stringify({ format: FORMAT, ...tag });
}

/** Undefined for a clip that is no export of ours. */
export function readTag({ comment, name }: { comment?: string; name: string }): Tag | undefined {
  if (!comment?.startsWith(`${PREFIX}{`)) return undefined;
  return parseVersioned(comment.slice(PREFIX.length), tagSchema, FORMAT, `the tag of ${name}`);
}
