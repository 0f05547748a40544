// The public interface of `rescale-studio/player`. All of it is permanent, so add little.

/** Why the plain video is shown. Later releases may add reasons. */
export type PlainReason =
  | "loading"
  | "switched-off"
  | "no-webgpu"
  | "device-lost"
  | "gpu-error"
  | "cross-origin"
  | "unsupported-model"
  | "unsupported-video"
  | "bad-tag"
  | "plain-rung"
  | "unknown-rung"
  | "bad-stream"
  | "too-slow"
  | "outside-page";

/** Where the network is left. The light exit takes a fifth of the work. A model with one exit calls it `full`. */
export type Exit = "light" | "full";

/** The `detail` of a `restorationchange` event. */
export interface RestorationState {
  /** Whether the picture on screen is the restored one. */
  restoring: boolean;
  reason: PlainReason | null;
  /** The exit that restored the picture on screen. Null while the plain video is shown. */
  exit: Exit | null;
  /** In words, which may change between releases. */
  message: string;
}

/** An instance of hls.js, a Shaka `Player`, or the URL of a master playlist. */
export type Stream = { levels: unknown } | { getAssetUri(): string | null } | string | URL;

export interface RestorationOptions {
  /** What feeds the video with HLS, so that each rung gets its own weights. Give it before it loads its first segment. */
  stream?: Stream | null;
  /** How much a video without a tag is enlarged, from 1 to 4. The default is 1. */
  scale?: number;
  /** True by default. */
  enabled?: boolean;
}

export interface Restoration extends Required<RestorationOptions> {
  readonly state: RestorationState;
  /** Holds the restored frame, at its full size. */
  readonly canvas: HTMLCanvasElement;
  /** Since the source was loaded. */
  readonly framesRestored: number;
  /** Frames that played unrestored, or were left out, because the GPU or the page was behind. */
  readonly framesSkipped: number;
  /** From submitting a recent frame until the GPU had finished it. Null before the first. */
  readonly gpuMilliseconds: number | null;
  /** Leaves the video as it was found. */
  detach(): void;
}

/** Restores what an existing `<video>` plays. The video then fires `restorationchange`. */
export function restoreVideo(video: HTMLVideoElement, options?: RestorationOptions): Restoration;

/** `<rescale-video>`. Beside a video's attributes it takes `scale`, and `plain`, which switches restoring off. */
export interface RescaleVideoElement extends HTMLVideoElement {
  readonly nativeEl: HTMLVideoElement;
  /** Null while the element is not in a document. */
  readonly restoration: Restoration | null;
  /** The instance of hls.js that plays a playlist, once that is loaded. */
  readonly hls: object | null;
  plain: boolean;
}

declare global {
  interface HTMLElementTagNameMap {
    "rescale-video": RescaleVideoElement;
  }
  interface HTMLMediaElementEventMap {
    restorationchange: CustomEvent<RestorationState>;
  }
}
