// What the studio's page and its own server say to each other about an encode. docs/privacy.md describes the exchange.

import { z } from "zod";
import { MAX_FRAME_SIDE } from "../video/clip.ts";
import { COLOUR_FIELDS } from "../video/hdr-metadata.ts";
import { CHROMA_FORMATS, PRESETS, RATE_MODES, TUNES } from "./encoders.ts";
import { faultIn } from "./encoding.ts";

export const ENCODER_PATH = "/encoder";
export const SERVED_CODECS = ["hevc", "h264"] as const;

const count = z.int().positive();
const side = count.max(MAX_FRAME_SIDE);

/** All of it ends up among ffmpeg's arguments, so it holds only numbers and known words. `params` could name files. */
export const encodeOrderSchema = z.object({
  encoding: z
    .strictObject({
      codec: z.enum(SERVED_CODECS),
      preset: z.enum(PRESETS),
      chroma: z.enum(CHROMA_FORMATS),
      tune: z.enum(TUNES).exclude(["none"]).optional(),
      keyint: z.number().positive().optional(),
      maxrate: z.number().positive().optional(),
      wideSearch: z.boolean().optional(),
      rate: z.object({ mode: z.enum(RATE_MODES), value: z.number().nonnegative() }),
    })
    .refine((encoding) => !faultIn(encoding), "the encoder does not take these settings"),
  video: z.object({
    format: z.object({
      width: side,
      height: side,
      layout: z.enum(["yuv420p", "yuv444p"]),
      depth: z.literal([8, 10]),
      ...COLOUR_FIELDS,
    }),
    timing: z.object({ timescale: count, start: z.int(), runs: z.array(z.tuple([count, count])).min(1) }),
    pixelAspect: z.tuple([z.number().positive(), z.number().positive()]),
    keyFrames: z.array(z.int().nonnegative()).optional(),
  }),
  /** It reaches ffmpeg in a file. */
  comment: z.string().optional(),
  /** A second pass reads what the first one on the same connection has left. */
  pass: z.literal([1, 2]).optional(),
});

/** `taken` answers each frame. The file's bytes come before `done`. */
export type EncodeReply = { kind: "taken" | "done" } | { kind: "failed"; message: string };
