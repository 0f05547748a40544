import { z } from "zod";
import { MAX_QP } from "../media/encoding.ts";
import { sha256 } from "../support/sha256.ts";
import { parseVersioned } from "../support/versioned-json.ts";
import { MAX_FRAME_SIDE } from "../video/clip.ts";

export const MAX_SCALE = 8;
/** In frames: of a group, and on each side of it. */
export const MAX_GROUP = 32;
export const MAX_CONTEXT = 16;
/** The first format whose graphs may have a `tile`. */
export const TILE_FORMAT = 5;
/** The σ of a Gaussian blur, in pixels of the large video. */
export const MAX_BLUR = 3;
export const modelIdSchema = z.string().regex(/^[a-z0-9][a-z0-9._-]{0,63}$/);

const tileSideSchema = z.int().min(1).max(MAX_FRAME_SIDE);

const graphSchema = z.object({
  // A bare name, so that a package cannot point outside itself.
  file: z.string().regex(/^\w[\w.-]*\.onnx$/),
  sha256: z.string().regex(/^[0-9a-f]{64}$/),
  /** Set if it takes frames of this size only. */
  tile: z.object({ width: tileSideSchema, height: tileSideSchema }).optional(),
});

/** `light` is the same network up to its light exit. */
const exitsSchema = graphSchema.extend({ light: graphSchema.optional() });

const placeSchema = z.int().nonnegative();
const qpSchema = z.int().min(0).max(MAX_QP);
const reachSchema = z.int().nonnegative();

export const blurSchema = z.number().min(0).max(MAX_BLUR);

const adaptationSchema = z.object({
  /** The patches in a step, and their side in cells. */
  batch: z.int().min(1).max(64),
  patch: z.int().min(16).max(128),
  /**
   * The float32 weights that may change: where they lie in each `up` graph's file, and what a change is multiplied by.
   * Those of the light exit come first, with their places in its graph.
   */
  tensors: z
    .array(
      z.object({
        offset: placeSchema,
        lightOffset: placeSchema.optional(),
        count: z.int().min(1).max(1e6),
        gain: z.number(),
      }),
    )
    .min(1)
    .max(100),
});

const manifestSchema = z
  .looseObject({
    format: z.int(),
    id: modelIdSchema,
    version: z.int().positive(),
    name: z.string().min(1).max(80),
    summary: z.string().max(400),
    /** How well it does, in words for the model picker. Null if nobody has measured it. */
    score: z.string().max(200).nullable().default(null),
    family: z.string(),
    configuration: z.enum(["compact", "paper", "custom"]),
    /** An upscaler has only `up`, and enlarges any small video. A shrinker has only `down`. */
    job: z.enum(["rescale", "upscale", "shrink"]),
    spatialFactor: z.int().min(1).max(MAX_SCALE),
    /** With `yuv420-cells`, Lanczos scales both ways, and `up` corrects the planes of each enlarged frame. */
    pixels: z.enum(["rgb", "yuv420-cells"]).default("rgb"),
    /** For cells: the user chooses the scale, up to this one. */
    maxScale: z.number().min(1).max(MAX_SCALE).optional(),
    adaptation: adaptationSchema.optional(),
    /** At 2, every other frame is dropped, and both graphs also take the next group's first frame. */
    temporalFactor: z.literal([1, 2]),
    framesPerGroup: z.int().min(1).max(MAX_GROUP),
    /** `up` also takes this many small frames before a group, and as many after it. */
    contextFrames: z.int().min(0).max(MAX_CONTEXT).default(0),
    /** The graphs need the small video's sides to be multiples of this. */
    cell: z.int().min(1).max(64).default(1),
    /** The codec that the model was trained for. With both, a QP of 0 tells it of lossless storage. */
    trainedFor: z.enum(["lossless", "lossy", "both"]),
    /** Set if the graphs take the QP. A QP outside this range is moved to its end. */
    qpRange: z.tuple([qpSchema, qpSchema]).nullable().default(null),
    /** Set if an upscaler takes the σ of a Gaussian blur, in large pixels. */
    blurRange: z.tuple([blurSchema, blurSchema]).nullable().default(null),
    /** Set if `up` takes standard normal noise, to draw a sample with. Zeros give the mean. */
    noiseChannels: z.int().min(0).max(256).default(0),
    /** How far a cell's output sees to each side, in pixels of the small video. Null if it sees the whole frame. */
    receptiveField: z.object({ down: reachSchema, up: reachSchema, refine: reachSchema.optional() }).nullable(),
    /** Set if its results stay within one level when a GPU stores its tensors in f16. */
    halfPrecision: z.boolean().default(false),
    parameters: z.int().nonnegative(),
    macsPerPixel: z.object({ down: z.number().nonnegative(), up: z.number().nonnegative() }),
    /** Without `down`, a rescaler's frames are encoded as they are. */
    graphs: z.object({
      down: graphSchema.optional(),
      up: exitsSchema.optional(),
      /** With this, `up` takes one frame alone, and this graph takes its results for the frame and its context. */
      refine: graphSchema.optional(),
      /** For cells: what takes `up`'s place at small scales, in rising order. */
      ranges: z
        .array(exitsSchema.extend({ upTo: z.number() }))
        .max(16)
        .default([]),
      step: graphSchema.optional(),
    }),
  })
  .refine(({ job, graphs }) => job === "shrink" || graphs.up, 'a model needs an up graph, unless its job is "shrink"')
  .refine(
    ({ job, format, temporalFactor, graphs: { down, up, refine } }) =>
      job !== "shrink" || (format >= 4 && temporalFactor === 1 && down && !up && !refine),
    "a model that only shrinks needs format 4, drops no frames, and has only a down graph",
  )
  .refine(
    ({ pixels, job, graphs, spatialFactor, framesPerGroup, receptiveField }) =>
      pixels === "rgb" || (job === "rescale" && !graphs.down && spatialFactor * framesPerGroup === 1 && receptiveField),
    "a model of cells is a rescaler of single frames, with a spatialFactor of 1, a receptiveField and no down graph",
  )
  .refine(
    ({ pixels, adaptation, graphs }) => !adaptation || (pixels !== "rgb" && graphs.step),
    "only a model of cells can adapt, and it needs a step graph",
  )
  .refine(
    ({ job, graphs, spatialFactor, temporalFactor }) =>
      job === "upscale" || graphs.down || spatialFactor * temporalFactor === 1,
    "a model that scales needs a down graph",
  )
  .refine(
    ({ job, graphs, temporalFactor }) => job !== "upscale" || (!graphs.down && temporalFactor === 1),
    "an upscaler has no down graph, and drops no frames",
  )
  .refine(
    ({ graphs, format, pixels, framesPerGroup, receptiveField }) =>
      !graphs.refine ||
      (format >= 3 && pixels === "rgb" && framesPerGroup === 1 && receptiveField?.refine !== undefined),
    "a refine graph needs format 3, RGB pixels, a framesPerGroup of 1 and a receptiveField of its own",
  )
  .refine(
    ({ graphs: { up, ranges }, format, pixels }) =>
      ranges.every(({ light }) => !light === !up?.light) && (!up?.light || (format >= 4 && pixels !== "rgb")),
    "a light exit needs format 4 and a model of cells, and every range of scales must have one",
  )
  .refine(
    ({ graphs: { down, up, refine }, format, pixels, cell, spatialFactor }) =>
      [down, up, refine].every((graph) => {
        const unit = graph === up ? cell : cell * spatialFactor;
        const tile = graph?.tile;
        return (
          !tile || (format >= TILE_FORMAT && pixels === "rgb" && tile.width % unit === 0 && tile.height % unit === 0)
        );
      }),
    "a tile needs format 5 and RGB pixels, and its sides must be whole cells",
  )
  .refine(({ job, blurRange }) => job === "upscale" || !blurRange, "only an upscaler takes a blur")
  .refine(
    ({ qpRange, blurRange }) => [qpRange, blurRange].every((range) => !range || range[0] <= range[1]),
    "a range must name its lower end first",
  )
  .refine(
    ({ framesPerGroup, temporalFactor }) => framesPerGroup % temporalFactor === 0,
    "framesPerGroup must be a multiple of temporalFactor",
  );

type Fields = z.infer<typeof manifestSchema>;

/** Of a package that restores. */
export type Manifest = Fields & { job: "rescale" | "upscale"; graphs: { up: z.infer<typeof exitsSchema> } };

export type AnyManifest = Manifest | (Fields & { job: "shrink"; pixels: "rgb" });

export type GraphFile = z.infer<typeof graphSchema>;

/** Reads one of a package's graphs, and checks it against its hash. */
export type GraphReader = (graph: GraphFile) => Promise<Uint8Array<ArrayBuffer>>;

export function parseManifest(bytes: Uint8Array, what: string): AnyManifest {
  // The schema's refinements prove the narrower type.
  return parseVersioned(
    decodeText(bytes),
    { readers: Array.from({ length: TILE_FORMAT }, () => manifestSchema), invalid: "invalid-model" },
    what,
  ) as AnyManifest;
}

/** What a tag names a package's weights by. */
export function hashOf({ graphs }: Pick<Fields, "graphs">): Promise<string> {
  const lights = [graphs.up, ...graphs.ranges].map((graph) => graph?.light);
  const hashes = [graphs.down, graphs.up, graphs.refine, ...graphs.ranges, ...lights].map((graph) => graph?.sha256);
  return sha256(new TextEncoder().encode(hashes.join("")));
}

/** Windows tools save UTF-16, or put a mark before UTF-8. The decoder drops the mark. */
function decodeText(bytes: Uint8Array): string {
  const mark = (bytes[0] << 8) | bytes[1];
  return new TextDecoder({ 65534: "utf-16le", 65279: "utf-16be" }[mark] ?? "utf-8").decode(bytes);
}
