// What the page and the engine's worker say to each other.

import type {
  BackendChoice,
  BackendName,
  CodecSettings,
  FrameScore,
  ModelInfo,
  Packet,
  Progress,
  Size,
  VideoInfo,
} from "@rescale/core";

export interface Settings {
  model: string;
  codec: CodecSettings;
  backend: BackendChoice;
}

export interface OpenClip {
  name: string;
  /** The full-size video: the source, or what an export restores to. */
  video: VideoInfo;
  /** Set for an export, which fixes the model and codec and has no source to be scored against. */
  madeWith?: { model: ModelInfo; codec: CodecSettings };
}

export type Track = "source" | "small" | "restored" | "plain";

/** One model's results so far. */
export interface Series {
  model: ModelInfo;
  /** By frame. */
  scores: (FrameScore | undefined)[];
  /** Of the frames scored so far. */
  fidelity: FrameScore[];
  packets?: Packet[];
}

export interface Results {
  small: Size;
  /** The chosen model, and then its baselines. Empty for an export. */
  series: Series[];
  /** By frame: whether it has been through each stage. */
  shrunk: boolean[];
  restored: boolean[];
  /** Every frame has its scores, and every series its bytes. */
  complete: boolean;
}

export interface Status {
  activity: "working" | "done" | "cancelled" | "failed";
  progress?: Progress & { secondsLeft?: number };
  error?: string;
  backend?: { name: BackendName; device: string };
  results?: Results;
}

/** The tracks at one frame. One that is not made yet is absent. */
export interface Pictures {
  frame: number;
  bitmaps: Partial<Record<Track, ImageBitmap>>;
  /** These frames were encoded on their own, to show something before the whole clip is. */
  preview: boolean;
}

export type VideoExport = "small" | "restored.mp4" | "restored.mkv";
