// What the page and the engine's worker say to each other.

import type { AdaptedEncode } from "@rescale/analysis/adapt-encode";
import type { FileResult } from "@rescale/analysis/compare";
import type { Effort, PlanRequest } from "@rescale/analysis/plan";
import {
  type Metric,
  type Overview,
  type PartialMeasurement,
  type Report,
  usualMetric,
} from "@rescale/analysis/report";
import type { Container, Encoding, LossyEncoding } from "@rescale/core/media";
import { FULL_SIZE, type ModelInfo } from "@rescale/core/model";
import type { Progress } from "@rescale/core/pipeline";
import type { Damage, Size, Span, VideoInfo } from "@rescale/core/video";
import type { OptionWith, StudioRequest } from "@rescale/library/request";
import type { FrameScore } from "@rescale/metrics";

export type BackendChoice = StudioRequest["backend"];

export type AdaptedFile = AdaptedEncode<Blob> & { container: Container };

export type EncodingOption = OptionWith<{ decides: "encoder" | "rate"; in: { studio: object } }>;

/** The request, with the encoding that its options come to. */
export interface Settings extends Omit<StudioRequest, EncodingOption> {
  encoding: Encoding;
}

export interface OpenClip {
  name: string;
  /** The full-size video: the source, or what a small video restores to, before any change of depth or HDR. */
  video: VideoInfo;
  /** How the source was converted. */
  notes?: string[];
  damage?: Damage;
  decodesSlowly?: boolean;
  /** The seconds of its file that a trim has cut from its start. */
  skipped: number;
  /** False for an export and in the upscale job, where there is nothing to score against. */
  hasSource: boolean;
  /** Set in the upscale job, for a model that undoes a blur. */
  suggestedBlur?: number;
  /** Set for an export, which fixes the model and codec. */
  madeWith?: {
    model: ModelInfo;
    isYuv420: boolean;
    /** Unknown if it was adapted from somebody else's encode. */
    encoding?: Encoding;
  };
}

/** One of the files that are compared with the source. */
export type FileSide = `file-${string}`;

/** `plain` is the baseline without a network, `full` the plain encode, and `played` the small video in any player. */
export type Side = "source" | "restored" | "plain" | "full" | "played" | "rival" | FileSide;

export const isFileSide = (track: string): track is FileSide => track.startsWith("file-");

/** A package's files or its zip, or else a bare network with the files that may hold its weights. */
export interface GivenModel {
  name: string;
  files: File[];
}

/** One of the user's models. */
export interface AddedModel {
  /** What the browser keeps it under. */
  key: string;
  info: ModelInfo;
  addedAt?: number;
  notes?: string[];
}

export const isWeights = (name: string): boolean => /\.onnx[._]data$/i.test(name);

/** The library's own come with its backends, which the first screen does without. */
export const isZip = (name: string): boolean => /\.zip$/i.test(name);

export const isOnnx = (name: string): boolean => /\.onnx$/i.test(name);

export const isFullSizeModel = ({ id }: Pick<ModelInfo, "id">): boolean => id === FULL_SIZE.info.id;

/** What verdicts go by unless the user chooses. Other people's files have no `encoding`, and are taken to be lossy. */
export function leadingMetric(score?: FrameScore, encoding?: Encoding): Metric {
  if (typeof score?.vmaf === "number") return "vmaf";
  return encoding ? usualMetric(encoding) : "psnrPlaneY";
}

/** Made from the first two tracks that are asked for with it. */
export type DifferenceTrack = "difference" | "ssim";

export type Track = Side | DifferenceTrack | "small" | "pattern" | "trueBands" | "restoredBands";

export const DIFFERENCE_GAIN = 8;
/** The SSIM-Y at the hot end of the heat map. */
export const HEAT_MAP_WORST = 0.5;

/** How much the hidden pattern and the detail bands are amplified. */
export const PATTERN_GAIN = 8;
export const BAND_GAIN = 4;

/** A model's progress while it learns the clip. */
export interface Learning {
  /** In dB over the plain upscale, at each checkpoint so far. */
  gains: number[];
  /** Of the latest weights. */
  bytes: number;
}

export interface Series extends PartialMeasurement {
  /** Unknown while a baseline's is searched for. */
  encoding?: Encoding;
  label: string;
  isRival?: boolean;
}

/** All that is by frame counts from the start of `span`. */
export interface Results {
  /** The frames that are worked on: all, or a sample. */
  span: Span;
  small: Size;
  /** The small video keeps one frame in this many. */
  temporalFactor: number;
  /** The chosen model, its baselines, and last the rival. Empty for an export. */
  series: Series[];
  /** By frame: whether it has been through each stage. */
  shrunk: boolean[];
  restored: boolean[];
  /** Set if the user stopped the learning. */
  canLearnOn?: boolean;
  /** The report on the methods that are scored, once the chosen one is. */
  overview?: Overview;
  /** Every frame has its scores, and every series its bytes. */
  complete: boolean;
}

export type FitRequest = Pick<PlanRequest, "target" | "audience" | "metric" | "settings"> & { effort: Effort };

export interface SweepRequest {
  /** By name. */
  models: string[];
  encodings: LossyEncoding[];
  range: Span;
  vmaf?: boolean;
}

/** A sweep's points so far. */
export interface Curves extends Overview {
  range: Span;
  pointsLeft: number;
  secondsLeft: number;
}

/** The page's tabs. The work for the one that is open comes first. */
export type Tab = "play" | "compare" | "hidden" | "profile" | "curves";

export interface Status {
  activity: "working" | "done" | "cancelled" | "failed";
  progress?: Progress;
  /** For all the work that is under way. */
  secondsLeft?: number;
  /** While a sample is tried: what the whole clip would take. */
  wholeSeconds?: number;
  error?: string;
  /** What went wrong and has been mended. */
  recovery?: string;
  /** Why `auto` passed over a faster backend than the one that runs. */
  fallbacks?: string[];
  /** What the open clip's exports leave out or convert. */
  exportNotes?: string[];
  backend?: { name: string; device: string };
  learning?: Learning;
  results?: Results;
  curves?: Curves;
  compared?: Compared;
}

/** The tracks at one frame. One that is not made yet is absent. */
export interface ViewerBitmaps {
  frame: number;
  bitmaps: Partial<Record<Track, ImageBitmap>>;
  /** These frames were encoded on their own, to show something before the whole clip is. */
  preview: boolean;
}

/** One row of pixels over time, for each side: a line for each frame of `span`, clear where it is not made yet. */
export interface Profiles {
  span: Span;
  bitmaps: Partial<Record<Side, ImageBitmap>>;
}

/** `web` is the small video in a codec that browsers play. */
export type VideoExport = "small" | "web" | "restored.mp4" | "restored.mkv" | "restored.y4m";

/** A file as it plays, or as it restores. */
export interface EncodeState {
  side: FileSide;
  label: string;
  as: FileResult["as"];
  /** The source's frames that have a partner in it. Unknown until it is aligned. */
  frames?: number[];
  /** By the source's frames, with gaps. */
  scores: (FrameScore | undefined)[];
  notes: string[];
  /** Set once every frame is scored. */
  result?: FileResult;
}

export interface FileState {
  id: number;
  name: string;
  /** The one in use. Undefined while it is searched for. */
  offset?: number;
  /** From 0, for the best. Set once every file has been scored, unless this one is not ranked. */
  rank?: number;
  encodes: EncodeState[];
}

/** The files that are compared with the source. */
export interface Compared {
  files: FileState[];
  notes: string[];
  /** Set once every file is scored. */
  summary?: string;
  complete: boolean;
}

/** What the queue made of a clip: its small video with the scores, a fit, or without a source the restored video. */
export interface Processed {
  file: Blob;
  /** Set for a fit. */
  reason?: string;
  report?: Report;
  damage?: Damage;
  notes?: string[];
}
