// Every option, once. The CLI's flags and help, the library's declarations, and the studio's settings and links are
// derived from this table. All that the CLI and the library take is permanent.

import { USUAL_LADDER } from "@rescale/analysis/ladder";
import { DEFAULT_QPS } from "@rescale/analysis/measure";
import { AUDIENCES, DEFAULT_EFFORT, EFFORTS, PLAN_METRICS, type PlanMetric } from "@rescale/analysis/plan";
import { METRIC_IDS, type Metric, optionOf } from "@rescale/analysis/report";
import {
  CHROMA_FORMATS,
  CODECS,
  DEFAULT_ENCODER_SETTINGS,
  DEFAULT_QP,
  LOSSY_CODECS,
  MAX_LEVEL,
  PRESETS,
  RATE_MODES,
  RESTORED_QP,
  TUNES,
} from "@rescale/core/media";
import {
  DEFAULT_FILTER_SCALE,
  DEFAULT_MODEL,
  DEFAULT_MODEL_TO_ADAPT,
  DEFAULT_UPSCALER,
  EXITS,
  MAX_BLUR,
  MAX_SEED,
  NETWORK_RANGES,
} from "@rescale/core/model";
import { BROWSER_BACKENDS, type BrowserBackend } from "../browser/backend-names.ts";
import {
  AUDIO,
  BITRATE,
  BITRATES,
  BYTES,
  choice,
  DEPTH,
  decimal,
  ENCODER_PARAMS,
  FRAME_RANGE,
  HEIGHT,
  KEYINT,
  listOf,
  MODEL,
  MODELS,
  OFFSET,
  PATH,
  PRESET,
  PROGRESS_LISTENER,
  RUNG,
  SCALE,
  SECONDS,
  SIGNAL,
  SWITCH,
  TEXT,
  type Value,
  whole,
} from "./values.ts";

/** The library's functions, and the studio. */
export type Operation = "shrink" | "restore" | "adapt" | "ladder" | "evaluate" | "compare" | "listModels" | "studio";

/**
 * The part of the work that an option decides: the source's `frames`, the `method`, the `encoder` and its `rate`, the
 * `packing` of all else into the file, the `scoring`, or the `backend` that computes it all.
 */
export type Part = "frames" | "method" | "encoder" | "rate" | "packing" | "scoring" | "backend" | "none";

/** What an operation may say of an option in its own way. */
export interface Use {
  value: Value<unknown>;
  help: string;
  /** The studio starts with it. Elsewhere it is for the help, and may be words, since it often depends on other options. */
  default?: string | number;
  /** Where the studio keeps it: in links and in the browser, or in the browser alone. */
  keptIn?: "link" | "browser";
  /** Set where text cannot give it. */
  hasNoFlag?: true;
}

export interface Option extends Use {
  decides: Part;
  /** The operations that take it. */
  in: Partial<Record<Operation, Partial<Use>>>;
}

/** x265's own default, so that `auto` is measured against what plain ffmpeg would write. */
export const AUTO_CRF = 28;

export const METRIC_OPTIONS: Map<string, Metric> = new Map(METRIC_IDS.map((id) => [optionOf(id), id]));

/** A lossy file is judged on its stored plane, by either name. */
export const PLAN_METRIC_OPTIONS: Map<string, PlanMetric> = new Map([
  ...PLAN_METRICS.map((metric) => [optionOf(metric), metric] as const),
  [optionOf("psnrY"), "psnrPlaneY"],
]);

const QP = whole(0, MAX_LEVEL);
const LEVEL = decimal(0, MAX_LEVEL);
const BROWSER_BACKEND = choice(["auto", ...(Object.keys(BROWSER_BACKENDS) as BrowserBackend[])]);

const ENCODING = { shrink: {}, restore: {}, evaluate: {} };
const SCORING = { evaluate: {}, compare: {} };
const ALL_ON_CLIPS = { ...ENCODING, adapt: {}, ladder: {}, compare: {} };
const OWN_DEPTH = { default: "the input's, and 10 for any above 8" };
const IN_LINKS = { keptIn: "link" } as const;

export const OPTIONS = {
  job: {
    value: choice(["rescale", "fit", "files", "upscale"]),
    help: "what is done with a clip; an export is restored by its own model, whichever is chosen",
    decides: "method",
    in: { studio: { ...IN_LINKS, default: "rescale" } },
  },
  model: {
    value: MODEL,
    help: "a model's name, a chain such as tvrn+selfc-codec, a package or an .onnx file; auto chooses the best method",
    decides: "method",
    in: {
      shrink: { default: `auto, or ${DEFAULT_MODEL} for an .mkv` },
      restore: {
        help: "an upscaler (ristn, md-avsr), the model for a file without a tag (live or cleanup for a plain encode), or a package",
      },
      evaluate: { value: MODELS, help: "models' names, packages or .onnx files", default: DEFAULT_MODEL },
      compare: { value: MODELS, help: "your own packages or .onnx files, to restore the exports that they made" },
      studio: { ...IN_LINKS, value: TEXT, default: DEFAULT_MODEL_TO_ADAPT },
    },
  },
  networkRange: {
    value: { ...choice(NETWORK_RANGES), placeholder: "range" },
    help: "for an .onnx file: the pixel values that it was trained on",
    default: "found by a trial run",
    decides: "method",
    in: { ...ENCODING, compare: {} },
  },
  rival: {
    value: TEXT,
    help: "a second model, to compare with",
    decides: "method",
    in: { studio: IN_LINKS },
  },
  upscaler: {
    value: TEXT,
    help: "the model of the upscale job",
    decides: "method",
    in: { studio: { ...IN_LINKS, default: DEFAULT_UPSCALER } },
  },
  scale: {
    value: SCALE,
    help: "the scale of live, bicubic and lanczos, such as 1.5",
    default: `1 for live, ${DEFAULT_FILTER_SCALE} for a filter`,
    decides: "method",
    in: { ...ENCODING, evaluate: { value: listOf(SCALE) } },
  },
  height: {
    value: HEIGHT,
    help: "in place of a scale: the small video's height, such as 720 or 720p",
    decides: "method",
    in: {
      shrink: {},
      restore: { help: "in place of a scale: the restored video's height, such as 1080 or 1080p" },
      evaluate: { value: listOf(HEIGHT), help: "in place of scales: the small video's heights, as in a ladder" },
      ladder: { value: listOf(HEIGHT), help: "the rungs' heights", default: "the best for each bitrate" },
    },
  },
  rung: {
    value: RUNG,
    help: "of a playlist: the rung of this height, or of this name, as in 720p-1500k",
    decides: "frames",
    in: { restore: { default: "the top one" }, compare: { default: "all" } },
  },
  adapt: {
    value: SWITCH,
    help: "let live learn the clip, and send its new weights if they are worth their bytes",
    decides: "method",
    in: {
      shrink: {},
      evaluate: {},
      ladder: { help: "give each rung adapted weights even at the effort fast" },
      studio: IN_LINKS,
    },
  },
  effort: {
    value: choice(EFFORTS),
    help: "how much time to spend: it sets the preset, how many methods are tried, and how long adapting runs",
    decides: "method",
    in: {
      adapt: {
        help: "how much time to spend on adapting, and on the plain encode that it is compared with",
        default: DEFAULT_EFFORT,
      },
      shrink: {},
      evaluate: {},
      ladder: { default: DEFAULT_EFFORT },
      studio: IN_LINKS,
    },
  },
  seed: {
    value: whole(0, MAX_SEED),
    help: "draw a sample of the detail, in place of its mean",
    decides: "method",
    in: { restore: {}, evaluate: {}, studio: IN_LINKS },
  },
  exit: {
    value: choice(EXITS),
    help: "for live: light is a fifth of the work, and gains less",
    decides: "method",
    in: { restore: { default: "full" } },
  },
  blur: {
    value: { ...decimal(0, MAX_BLUR), placeholder: "σ" },
    help: "for md-avsr: blur the clip before it is shrunk",
    decides: "method",
    in: {
      ...ENCODING,
      restore: { help: "for md-avsr: the blur to undo", default: "the tag's, or an estimate" },
      studio: IN_LINKS,
    },
  },

  codec: {
    value: choice(CODECS),
    help: "the video's codec",
    decides: "encoder",
    in: {
      shrink: { default: "hevc for an .mp4, lossless for an .mkv" },
      restore: { default: "h264 for an .mp4, or hevc if it is 10-bit or HDR" },
      evaluate: { default: "hevc with an encoder's option or a model made for lossy codecs, else lossless" },
      ladder: { value: choice(LOSSY_CODECS), default: USUAL_LADDER.codec },
      studio: { ...IN_LINKS, default: DEFAULT_ENCODER_SETTINGS.codec },
    },
  },
  qp: {
    value: QP,
    help: "a constant quantiser",
    decides: "rate",
    in: {
      shrink: { default: `${DEFAULT_QP} with a named model` },
      restore: { default: RESTORED_QP },
      evaluate: { value: listOf(QP), help: "quantisers", default: `${DEFAULT_QPS}, and coarser ones for full size` },
      // A point of a curve may lie between two QPs.
      studio: { ...IN_LINKS, value: LEVEL, default: DEFAULT_QP },
    },
  },
  crf: {
    value: LEVEL,
    help: "constant quality, in place of a QP",
    decides: "rate",
    in: {
      shrink: { default: `${AUTO_CRF} without a named model` },
      restore: {},
      evaluate: { value: listOf(LEVEL) },
      studio: { ...IN_LINKS, default: AUTO_CRF },
    },
  },
  bitrate: {
    value: BITRATE,
    help: "the video's average bitrate, in place of a QP: bits a second, or with a unit as in 800k",
    decides: "rate",
    in: {
      ...ENCODING,
      evaluate: { value: BITRATES },
      ladder: {
        value: BITRATES,
        help: "the rungs' average bitrates, as in 3M,1500k,800k",
        default: "chosen for the title",
      },
      studio: { ...IN_LINKS, default: 800_000 },
    },
  },
  preset: {
    value: PRESET,
    help: "the encoder's preset; numbers are for av1",
    default: DEFAULT_ENCODER_SETTINGS.preset,
    decides: "encoder",
    in: {
      ...ENCODING,
      shrink: {
        default: `the effort's, or ${DEFAULT_ENCODER_SETTINGS.preset} with a named model and no effort, size or VMAF`,
      },
      ladder: { default: "the effort's" },
      studio: { ...IN_LINKS, value: choice(PRESETS) },
    },
  },
  chroma: {
    value: choice(CHROMA_FORMATS),
    help: "chroma subsampling",
    default: DEFAULT_ENCODER_SETTINGS.chroma,
    decides: "encoder",
    in: { ...ENCODING, studio: IN_LINKS },
  },
  tune: {
    value: choice(TUNES),
    help: "what the encoder favours; none is its own tuning, for the eye; only psnr and ssim suit every codec",
    default: "none",
    decides: "encoder",
    in: { ...ENCODING, ladder: {}, studio: IN_LINKS },
  },
  keyint: {
    value: KEYINT,
    help: "the most seconds from one key frame to the next",
    decides: "encoder",
    in: {
      ...ENCODING,
      ladder: { help: "the most seconds of a GOP, and of a segment", default: USUAL_LADDER.keyint },
      studio: IN_LINKS,
    },
  },
  maxrate: {
    value: { ...BITRATE, placeholder: "2M" },
    help: "a cap on the video's bitrate; it cannot go with a QP, so the default QP becomes a CRF",
    decides: "encoder",
    in: {
      ...ENCODING,
      ladder: { help: "a cap on every rung's bitrate, beside its own of 1.5 times its average" },
      studio: IN_LINKS,
    },
  },
  wideSearch: {
    value: SWITCH,
    help: "search for motion further than the preset would; a fit tries that by itself",
    decides: "encoder",
    in: { studio: IN_LINKS },
  },
  encoderParams: {
    value: ENCODER_PARAMS,
    help: "the encoder's own parameters, as in me=umh:merange=64; not in a browser",
    decides: "encoder",
    // They can name files to read and write, so no link or saved setting may hold them.
    in: { ...ENCODING, ladder: {} },
  },
  rate: {
    value: choice(RATE_MODES),
    help: "which rate control is in use; the other two keep their values",
    decides: "rate",
    in: { studio: { ...IN_LINKS, default: "qp" } },
  },
  size: {
    value: BYTES,
    help: "the most that the file may take; a clip that fits is copied, and any other gets the best scale and bitrates",
    decides: "rate",
    in: { shrink: {} },
  },
  targetVmaf: {
    value: decimal(1, 100),
    help: "the VMAF that the whole clip should reach, in as few bytes as can be",
    decides: "rate",
    in: { shrink: {}, ladder: { help: "the top rung's VMAF, in any player", default: USUAL_LADDER.targetVmaf } },
  },
  for: {
    value: choice(AUDIENCES),
    help: "where the picture should be best",
    default: "any-player with a size, else restored",
    decides: "method",
    in: { shrink: {} },
  },
  equalBytes: {
    value: SWITCH,
    help: "encode the baselines to the first model's bytes, within 3%, as the studio does",
    decides: "rate",
    in: { evaluate: {} },
  },

  start: {
    value: SECONDS,
    help: "the start of the part to keep, as in 90 or 1:30.5",
    decides: "frames",
    in: { shrink: {}, studio: {} },
  },
  end: {
    value: SECONDS,
    help: "the end of the part to keep, as in 90 or 1:30.5",
    decides: "frames",
    in: { shrink: {}, studio: {} },
  },
  frames: {
    value: FRAME_RANGE,
    help: "only the frames from a first to a last, counted from 0",
    decides: "frames",
    in: { evaluate: {} },
  },
  depth: {
    value: DEPTH,
    help: "bits a sample; 8 dithers a deeper video, and tone-maps HDR",
    decides: "frames",
    in: {
      shrink: OWN_DEPTH,
      restore: OWN_DEPTH,
      evaluate: OWN_DEPTH,
      ladder: { default: "8 for h264, else the input's" },
      studio: IN_LINKS,
    },
  },
  sdr: {
    value: SWITCH,
    help: "tone-map HDR to BT.709; the result has 8 bits unless the depth is 10",
    decides: "frames",
    in: { ...ENCODING, ladder: {}, studio: IN_LINKS },
  },
  ignoreDamage: {
    value: SWITCH,
    help: "accept a source that is cut off or damaged; the result still says what is missing",
    decides: "frames",
    in: { ...ALL_ON_CLIPS, restore: { help: "accept a damaged input, and restore what is left of a damaged export" } },
  },

  audio: {
    value: AUDIO,
    help: "copy the audio, drop it with none, or encode it as AAC at a bitrate",
    decides: "packing",
    in: {
      shrink: { default: "copy, unless a size is tight" },
      restore: { default: "copy" },
      ladder: {
        help: "encode the audio as AAC at a bitrate, copy it if it is AAC, or drop it with none",
        default: `${USUAL_LADDER.audio / 1000}k`,
      },
      studio: IN_LINKS,
    },
  },
  keepLocation: {
    value: SWITCH,
    help: "keep where the clip was recorded, which is otherwise left out",
    decides: "packing",
    // Whether to give away a location is asked anew each visit, and never by a link.
    in: { shrink: {}, restore: {}, adapt: {}, ladder: {}, studio: {} },
  },

  metric: {
    value: choice([...METRIC_OPTIONS.keys()]),
    help: "what the verdict and the charts go by; either kind of VMAF also adds both to the scores",
    default: "psnr-plane-y",
    decides: "scoring",
    in: {
      shrink: {
        value: choice([...PLAN_METRIC_OPTIONS.keys()]),
        help: "what a size and the model auto choose by; psnr-y means psnr-plane-y here",
      },
      adapt: { value: choice([...PLAN_METRIC_OPTIONS.keys()]), help: "what the saving is counted in" },
      evaluate: { default: "psnr-plane-y, or psnr-y through the lossless codec" },
      compare: {},
    },
  },
  vmaf: {
    value: SWITCH,
    help: "also measure VMAF, and go by it",
    decides: "scoring",
    in: { studio: IN_LINKS },
  },
  temporal: {
    value: SWITCH,
    help: "also measure tOF and warping error",
    decides: "scoring",
    in: SCORING,
  },
  offset: {
    value: listOf(OFFSET),
    help: "added to a source frame's number to find it in a file; one for all files, or one for each",
    default: "found automatically",
    decides: "scoring",
    in: { compare: {} },
  },
  sample: {
    value: whole(0, Number.MAX_SAFE_INTEGER),
    help: "the frame at which a sample of a long clip is tried, in place of the whole clip",
    decides: "scoring",
    in: { studio: {} },
  },

  backend: {
    value: choice([...BROWSER_BACKEND.choices, "native"]),
    help: "what runs the model; native is for Node alone",
    default: "auto",
    decides: "backend",
    // It suits this device alone.
    in: { ...ALL_ON_CLIPS, studio: { value: BROWSER_BACKEND, keptIn: "browser" } },
  },

  csv: {
    value: PATH,
    help: "also write a row for each point to this path",
    decides: "none",
    in: { evaluate: {}, compare: { help: "also write a row for each frame of each file to this path" } },
  },
  html: {
    value: PATH,
    help: "also write the whole report, as one page with the worst frames, to this path",
    decides: "none",
    in: SCORING,
  },
  svg: {
    value: PATH,
    help: "also draw the curves to this path",
    decides: "none",
    in: { evaluate: {} },
  },
  table: {
    value: PATH,
    help: "also write the table of clips and methods to this path, as .txt, .csv, .json, .md or .tex",
    decides: "none",
    in: { evaluate: {} },
  },
  plan: {
    value: SWITCH,
    help: "only choose the rungs, and name those that are still to be made",
    decides: "none",
    in: { ladder: {} },
  },
  only: {
    value: BITRATE,
    help: "make only the rung of this bitrate, as one job of several",
    decides: "none",
    in: { ladder: {} },
  },
  force: {
    value: SWITCH,
    help: "overwrite files that exist, but never an input",
    decides: "none",
    in: ALL_ON_CLIPS,
  },
  all: {
    value: SWITCH,
    help: "list older versions too",
    decides: "none",
    in: { listModels: {} },
  },
  signal: {
    value: SIGNAL,
    help: "stops the work; the promise then rejects with the signal's reason",
    hasNoFlag: true,
    decides: "none",
    in: ALL_ON_CLIPS,
  },
  onProgress: {
    value: PROGRESS_LISTENER,
    help: "hears how far the work has come",
    hasNoFlag: true,
    decides: "none",
    in: ALL_ON_CLIPS,
  },
} satisfies Record<string, Option>;
