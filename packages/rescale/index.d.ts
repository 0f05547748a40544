// The public interface of `rescale-studio`. All of it is permanent, so add little. The implementation is type-checked
// against this file.

/** A path in Node, and a `Blob` in a browser. */
export type Input = string | Blob;

export interface Progress {
  /** What is being done, in words. They may change between releases. */
  task: string;
  /** Frames of this task, unless `unit` says otherwise. */
  done: number;
  total: number;
  unit?: "steps";
}

export interface CommonOptions {
  /** `auto` by default. `native` is for Node alone. */
  backend?: "auto" | "webgpu" | "ort-webgpu" | "native" | "wasm";
  /** For `md-avsr`: the σ of a Gaussian blur. */
  blur?: number;
  /** Overwrite files that exist. */
  force?: boolean;
  /** Restore what is left of a damaged export, in place of refusing it. Any other damaged input resolves with `damage` either way. */
  ignoreDamage?: boolean;
  /** Stops the work. The promise then rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

export type Preset =
  | "ultrafast"
  | "superfast"
  | "veryfast"
  | "faster"
  | "fast"
  | "medium"
  | "slow"
  | "slower"
  | "veryslow"
  | "placebo"
  | `${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12 | 13}`;

/** Bits a second, or text such as `800k`. */
export type Bitrate = number | string;

export interface EncoderOptions {
  codec?: "lossless" | "hevc" | "h264" | "av1";
  /** AV1 also takes SVT-AV1's own numbers, 0 to 13. */
  preset?: Preset | number;
  tune?: "none" | "psnr" | "ssim";
  chroma?: "420" | "444";
}

/** A name such as `mimo-vrn`, `mimo-vrn@1` or `tvrn+selfc-codec`; or a package or a plain ONNX network, by its path or as a file. */
export type ModelOption = string | Blob;

export interface WritingOptions extends CommonOptions, EncoderOptions {
  /** The scale of `live`, `bicubic` and `lanczos`; or in its place the height of the result, as in `720` or `"720p"`. */
  scale?: number;
  height?: number | string;
  /** At most one of these three rate controls. */
  qp?: number;
  crf?: number;
  bitrate?: Bitrate;
  /** `copy`, `none`, or the bitrate of AAC. */
  audio?: Bitrate;
  /** Keep where the clip was recorded. It is left out otherwise. */
  keepLocation?: boolean;
}

export interface ShrinkOptions extends WritingOptions {
  /** `auto`, the default for an MP4, chooses the scale and the model, and adapts where that pays unless `adapt` is false. */
  model?: ModelOption;
  /** Let `live` learn the clip, and carry what it learnt in the file if that is worth its bytes. */
  adapt?: boolean;
  /** The most that the file may take: bytes, or text such as `8MB`. */
  size?: number | string;
  /** Whether the picture should be best after restoring, or in any player. The latter is the default with `size`. */
  for?: "restored" | "any-player";
  /** What `size` and the model `auto` choose by. */
  metric?: "psnr-plane-y" | "psnr-y" | "vmaf" | "vmaf-neg";
  /** The part of the clip to keep, in seconds or as text such as `1:30.5`. */
  start?: number | string;
  end?: number | string;
}

export interface RestoreOptions extends WritingOptions {
  /** An upscaler; the model for a file without a tag; or the package that made the file if it is not a shipped one. */
  model?: ModelOption;
  seed?: number;
}

export interface ScoringOptions {
  /** What the verdict and the charts go by. Either kind of VMAF adds both to the scores. */
  metric?: "psnr-plane-y" | "psnr-y" | "psnr-rgb" | "ssim-y" | "ms-ssim-y" | "vmaf" | "vmaf-neg";
  /** Also measure tOF and warping error. */
  temporal?: boolean;
  /** In Node: also write the scores to this path. */
  csv?: string;
  /** In Node: also write the whole report, as one page, to this path. */
  html?: string;
}

export interface CompareOptions extends Omit<CommonOptions, "blur">, ScoringOptions {
  /** Added to a source frame's number to find it in a file: one for all files, or one for each. Null finds it, as by default. */
  offset?: number | (number | null)[];
}

export interface EvaluateOptions extends CommonOptions, EncoderOptions, ScoringOptions {
  model?: ModelOption | ModelOption[];
  scale?: number | number[];
  height?: number | string | (number | string)[];
  /** At most one of these three rate controls. */
  qp?: number | number[];
  crf?: number | number[];
  bitrate?: Bitrate | Bitrate[];
  /** The first and the last frame, counted from 0: `[30, 59]` or `"30-59"`. */
  frames?: [first: number, last: number] | string;
  seed?: number;
  adapt?: boolean;
  /** Encode the baselines to the first model's bytes, within 3%, and not at its QP, CRF or bitrate. */
  equalBytes?: boolean;
  /** In Node: also write a table of the methods to this path, as `.txt`, `.csv`, `.json`, `.md` or `.tex`. */
  table?: string;
  /** In Node: also draw the curves to this path. */
  svg?: string;
}

/** A lossy one has just one of `qp`, `crf` and `bitrate`, which is in bits a second. */
export type Encoding =
  | { codec: "lossless" }
  | {
      codec: "hevc" | "h264" | "av1";
      qp?: number;
      crf?: number;
      bitrate?: number;
      preset: Preset;
      chroma: "420" | "444";
      tune?: "psnr" | "ssim";
      /** Set for AV1 from a browser's own encoder. */
      encoder?: "webcodecs";
    };

/** What is wrong with an input that is cut off or damaged, but still gave frames. */
export interface Damage {
  message: string;
  frames: number;
  /** Null if the file does not say. */
  expectedFrames: number | null;
}

export interface Written<In extends Input> {
  /** In Node the output's path, and in a browser the file itself. */
  file: In extends string ? string : File;
  bytes: number;
  /** The model's exact name, as in `selfc-codec@1`. */
  model: string;
  label: string;
  backend: string;
  /** Check this before you delete a source. */
  damage: Damage | null;
  /** What the user should be told, such as how the source was converted. */
  notes: string[];
}

/** What came of adapting: the network that restores the file, and the bytes of its weights. */
export interface Adaptation {
  choice: "adapted" | "generic" | "none";
  bytes: number;
}

export interface ShrinkResult<In extends Input = Input> extends Written<In> {
  /** `copy` if the source's video stream was within `size` as it is. */
  codec: Encoding | { codec: "copy" };
  /** With `size`, `adapt` or the model `auto`: what was chosen, and why. */
  reason?: string;
  adaptation?: Adaptation;
}

export interface RestoreResult<In extends Input = Input> extends Written<In> {
  width: number;
  height: number;
  frames: number;
}

export interface Scores {
  psnrY: number;
  psnrRgb: number;
  /** Null where the frames are too small for it. */
  ssimY: number | null;
  msSsimY: number | null;
  /** Of the Y plane as it is stored: the same as `psnrPlanes.y`. */
  psnrPlaneY?: number;
  /** Only if `metric` asks for VMAF. */
  vmaf?: number | null;
  vmafNeg?: number | null;
}

export type Planes = Record<"y" | "u" | "v", number>;

/** A clip's scores. */
export interface Quality extends Scores {
  psnrPlanes: Planes;
  spread: number;
  pooled: Partial<Record<keyof Scores, { harmonicMean: number; worst1: number; worst5: number }>>;
  temporal: { tOf: number; warpingError: number; flow: string } | null;
}

/** One model at one encoding. */
export interface Result extends Quality {
  name: string;
  model: string;
  label: string;
  version: number;
  hash: string | null;
  seed: number | null;
  blur: number | null;
  adaptation: Adaptation | null;
  scale: number;
  temporalFactor: number;
  codec: Encoding;
  border: number;
  bytes: number;
  bitsPerPixel: number;
  kbitPerSecond: number;
  played: Pick<Quality, "psnrPlanes" | "vmaf" | "vmafNeg">;
  between: Scores | null;
  exact: boolean;
  smallVideo: { psnrY: number; psnrRgb: number } | null;
  frames: (Scores & {
    frame: number;
    time: number;
    kept: boolean;
    counted: boolean;
    bytes: number;
    key: boolean;
    psnrPlanes: Planes;
  })[];
}

interface Delta {
  quality: number | null;
  rate: number | null;
  note: string | null;
}

/** What `rescale eval --json` prints. docs/formats.md explains its fields. */
export interface Report {
  format: number;
  clip: { name: string; width: number; height: number; firstFrame: number; frames: number; seconds: number };
  damage: Damage | null;
  complete: boolean;
  exactFrames: number;
  notes: string[];
  backend: { name: string; device: string };
  encoder: string;
  results: Result[];
  comparisons: {
    name: string;
    model: string;
    scale: number;
    baseline: string;
    baselineName: string;
    /** The PSNR that `bdPsnr` and `bdRate` go by. */
    metric: "psnrPlaneY" | "psnrY";
    bdPsnr: number | null;
    bdRate: number | null;
    note: string | null;
    otherMetrics: Record<"psnrY" | "psnrRgb" | "ssimY" | "msSsimY", Delta> & Partial<Record<"vmaf" | "vmafNeg", Delta>>;
  }[];
  hull: number[];
  metric: keyof Scores;
  summary: string | null;
}

/** One file against the source. One of our own exports has two results. */
export type FileResult = FileFacts & (Quality | NoScores);

/** For a file that does not look like the source. */
export type NoScores = { [Name in keyof Scores]: null } & {
  psnrPlanes: Record<keyof Planes, null>;
  spread: null;
  pooled: Quality["pooled"];
  temporal: null;
};

export interface FileFacts {
  name: string;
  label: string;
  as: "played" | "restored";
  width: number;
  height: number;
  /** That of its first frames. Each slip changes it. */
  offset: number;
  /** At source frame `frame` and its own frame `partner`, it lacks `lost` frames, and repeats or adds `extra` ones. */
  slips: { frame: number; partner: number; lost: number; extra: number }[];
  border: number;
  /** The part of the source's frames that is scored. */
  area: { x: number; y: number; width: number; height: number };
  /** Null if the summary ranks it, or else why it does not. */
  unranked: string | null;
  /** These three are null for a folder of frames. */
  bytes: number | null;
  bitsPerPixel: number | null;
  kbitPerSecond: number | null;
  damage: Damage | null;
  /** What was done to pair its frames with the source's, and what may make its scores mislead. */
  notes: string[];
  frames: (Scores & { frame: number; partner: number; time: number; counted: boolean; psnrPlanes: Planes })[];
}

/** What `rescale compare --json` prints. */
export interface FileReport
  extends Pick<Report, "format" | "clip" | "damage" | "exactFrames" | "notes" | "backend" | "metric" | "summary"> {
  results: FileResult[];
}

export interface ModelDescription {
  /** What the `model` option takes for this very version, as in `mimo-vrn@1`. */
  name: string;
  id: string;
  version: number;
  /** Null for a method without weights. */
  hash: string | null;
  label: string;
  summary: string;
  score: string | null;
  job: "rescale" | "upscale";
  spatialFactor: number;
  temporalFactor: number;
  trainedFor: "lossless" | "lossy" | "both" | null;
  parameters: number;
  macsPerPixel: { down: number; up: number };
}

/** docs/library.md explains each. Later releases may add codes. */
export type ErrorCode =
  | "invalid-option"
  | "input-not-found"
  | "invalid-input"
  | "output-exists"
  | "unwritable-output"
  | "unknown-model"
  | "invalid-model"
  | "missing-weights"
  | "not-restorable"
  | "damaged-export"
  | "newer-format"
  | "unreachable-size"
  | "backend-unavailable"
  | "unsupported-graph"
  | "backend-lost"
  | "download-failed"
  | "ffmpeg-failed"
  | "internal";

/** What every function rejects with, unless its signal stopped it. */
export class RescaleError extends Error {
  private constructor();
  readonly code: ErrorCode;
}

/** Writes the small video. `output` ends in `.mp4` or `.mkv`: a path in Node, and the file's name in a browser. */
export function shrink<In extends Input>(input: In, output: string, options?: ShrinkOptions): Promise<ShrinkResult<In>>;

/** Restores a small video, or upscales any, to `.mp4`, lossless `.mkv` or `.y4m`; in Node also to a folder (`name/`) of PNGs. */
export function restore<In extends Input>(
  input: In,
  output: string,
  options?: RestoreOptions,
): Promise<RestoreResult<In>>;

/** Shrinks, encodes, restores and scores a clip, beside the baselines. */
export function evaluate(input: Input, options?: EvaluateOptions): Promise<Report>;

/** Scores any encodes of a source against it. */
export function compare(source: Input, files: Input[], options?: CompareOptions): Promise<FileReport>;

/** The newest version of each model, or with `all` every version. */
export function listModels(options?: { all?: boolean }): Promise<ModelDescription[]>;
