// Restores the frames of one source, as the video presents them.

import type { PlainReason } from "../index.d.ts";
import type { PlayerDevice } from "./gpu/device.ts";
import { hasPlanes } from "./gpu/intake.ts";
import { FramePacer } from "./pace.ts";
import { Obstacle, type Showing } from "./reasons.ts";
import type { Restorer, Route } from "./restorer.ts";

/** In seconds. Firefox gives a frame neither planes nor a true timestamp, which shows in how far that is from the video's time. */
const TRUE_TIMESTAMP = 0.25;

export interface FrameCounts {
  framesRestored: number;
  framesSkipped: number;
  gpuMilliseconds: number | null;
}

interface Parts {
  video: HTMLVideoElement;
  gpu: PlayerDevice;
  context: GPUCanvasContext;
  restorer: Restorer;
  counts: FrameCounts;
  signal: AbortSignal;
  isEnabled(): boolean;
  /** An exit, once the canvas holds the video's frame. */
  onState(showing: Showing, detail?: string): void;
  onFault(error: unknown): void;
}

/** A frame in hand, and how it is restored. */
interface Work extends Route {
  frame: VideoFrame;
  seconds: number;
}

/** Undefined while it has none, which can be so for a moment after it says that it has data. */
export function currentFrame(video: HTMLVideoElement): VideoFrame | undefined {
  try {
    return new VideoFrame(video);
  } catch (error) {
    const { name } = error as Error;
    if (name === "InvalidStateError") return undefined;
    throw name === "SecurityError" ? new Obstacle("cross-origin") : error;
  }
}

export class Playback {
  readonly #pace: FramePacer;
  #last?: VideoFrameCallbackMetadata;
  /** The media time of the frame on screen, unless a seek has left it behind. */
  #presented?: number;
  #framesSeen = 0;
  /** Set while the intake holds a frame. */
  #taking?: Promise<void>;
  #drawsStill = false;
  #isInTime = false;
  /** Why the last frame could not be restored. */
  #obstacle?: Obstacle;
  /** Counts all that makes a frame in hand the wrong one to show. */
  #changes = 0;

  constructor(private readonly parts: Parts) {
    const { video, gpu, restorer, signal } = parts;
    const works = restorer.exits.map(({ work }) => work);
    this.#pace = new FramePacer(gpu.lag, works);
    video.addEventListener("seeking", () => (this.#presented = undefined), { signal });
    for (const type of ["pause", "play", "seeking", "seeked"])
      video.addEventListener(type, () => this.refresh(), { signal });
    const onFrame: VideoFrameRequestCallback = (_, metadata) => {
      if (signal.aborted) return;
      video.requestVideoFrameCallback(onFrame);
      this.#presented = metadata.mediaTime;
      if (video.paused) this.refresh();
      else if (parts.isEnabled()) this.#play(metadata);
    };
    video.requestVideoFrameCallback(onFrame);
  }

  /** For any change but the next frame of a playing video. */
  refresh(): void {
    const { video, isEnabled, onState, onFault } = this.parts;
    this.#changes++;
    this.#last = undefined;
    this.#isInTime = false;
    if (!isEnabled() || !this.#pace.keepsUp) onState(isEnabled() ? this.#whyPlain : "switched-off");
    const showsPoster = video.poster && video.played.length === 0 && video.currentTime === 0;
    const isStill = video.paused && !video.seeking && !showsPoster;
    if (isEnabled() && isStill && !this.#drawsStill) this.#drawStill().catch(onFault);
  }

  /** Whether the picture on screen is a frame that was restored in time, and not a paused one. */
  get keepsUp(): boolean {
    return this.#isInTime;
  }

  /** Something has come that a frame may have waited for. */
  retry(): void {
    if (this.parts.video.paused && (this.#obstacle || this.#drawsStill)) this.refresh();
  }

  get #whyPlain(): PlainReason {
    return this.#pace.isTooSlow ? "too-slow" : "loading";
  }

  async #drawStill(): Promise<void> {
    this.#drawsStill = true;
    await this.#taking;
    const { exits } = this.parts.restorer;
    const deepest = exits.length - 1;
    const work = this.#pickUp(false);
    const changes = this.#changes;
    const cost = work && (await this.#draw(work, true, deepest));
    this.#drawsStill = false;
    if (cost !== undefined) this.#pace.finishStill(cost);
    if (changes !== this.#changes) this.refresh();
    else if (cost !== undefined) this.parts.onState(exits[deepest].name);
  }

  #play(metadata: VideoFrameCallbackMetadata): void {
    const { video, restorer, counts, onState, onFault } = this.parts;
    const pace = this.#pace;
    const last = this.#last;
    const changes = this.#changes;
    this.#last = metadata;
    const frames = last ? metadata.presentedFrames - last.presentedFrames : 1;
    const interval = last ? (1000 * (metadata.mediaTime - last.mediaTime)) / frames / video.playbackRate : 0;
    if (interval > 0) pace.interval = interval;
    // A trial is judged by the interval, which takes two frames to know. A short loop may never show two in a row.
    if (this.#framesSeen++ === 0 && !pace.keepsUp) return;
    const missed = Math.max(0, frames - 1);
    // A paused frame takes the deepest exit, so the wait for it says nothing of playback's.
    const isAdmitted = !this.#drawsStill && pace.admit(performance.now(), missed, this.#taking !== undefined);
    counts.framesSkipped += missed + Number(!isAdmitted);
    if (!pace.keepsUp && (!this.#obstacle || pace.isTooSlow)) onState(this.#whyPlain);
    if (!isAdmitted) return;
    const { depth } = pace;
    const restore = async (): Promise<void> => {
      const work = this.#pickUp(true);
      if (!work) return pace.withdraw();
      const cost = await this.#draw(work, false, depth);
      pace.finish(performance.now(), cost);
      if (changes !== this.#changes) return;
      this.#isInTime = pace.keepsUp;
      onState(pace.keepsUp ? restorer.exits[depth].name : this.#whyPlain);
    };
    restore().catch(onFault);
  }

  /** Undefined if the video has no frame, or one that cannot be restored now. The plain video then shows at once. */
  #pickUp(isPlaying: boolean): Work | undefined {
    const { video, restorer, signal, onState } = this.parts;
    const frame = signal.aborted || video.seeking ? undefined : currentFrame(video);
    if (!frame) return undefined;
    // The frame in hand may be a later one than that which was presented.
    const own = frame.timestamp / 1e6;
    const presented = this.#presented ?? video.currentTime;
    const seconds = hasPlanes(frame) || Math.abs(own - presented) < TRUE_TIMESTAMP ? own : presented;
    const route = restorer.at(frame.visibleRect ?? { width: 0, height: 0 }, seconds, isPlaying);
    this.#obstacle = route instanceof Obstacle ? route : undefined;
    if (!(route instanceof Obstacle)) return { ...route, frame, seconds };
    frame.close();
    this.#changes++;
    onState(route.reason, route.message);
    return undefined;
  }

  /** Gives the GPU's milliseconds. */
  async #draw({ frame, seconds, intake, renderer }: Work, isStill: boolean, depth: number): Promise<number> {
    const { gpu, context, counts, signal } = this.parts;
    this.#taking = intake.take(frame, isStill).finally(() => frame.close());
    await this.#taking;
    this.#taking = undefined;
    signal.throwIfAborted();
    const encoder = gpu.device.createCommandEncoder();
    renderer.render(encoder, context.getCurrentTexture(), { look: intake.look, depth, seconds });
    const since = performance.now();
    gpu.device.queue.submit([encoder.finish()]);
    await gpu.device.queue.onSubmittedWorkDone();
    counts.framesRestored++;
    counts.gpuMilliseconds = performance.now() - since;
    return counts.gpuMilliseconds - gpu.lag;
  }
}
