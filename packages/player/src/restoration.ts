// Follows a video from source to source, and says whether its picture is restored.

import type * as Api from "../index.d.ts";
import { codingOf } from "./gpu/conversion.ts";
import { sharedGpu } from "./gpu/device.ts";
import { Intake } from "./gpu/intake.ts";
import { createRenderer } from "./gpu/renderer.ts";
import { pictureOf } from "./picture.ts";
import { planFor } from "./plan.ts";
import { currentFrame, type FrameCounts, Playback } from "./playback.ts";
import { type FileHeader, readHeader } from "./read-header.ts";
import { isExit, Obstacle, type Showing, stateOf } from "./reasons.ts";
import { PlayerStage } from "./stage.ts";

const noCounts = (): FrameCounts => ({ framesRestored: 0, framesSkipped: 0, gpuMilliseconds: null });

async function firstFrame(video: HTMLVideoElement): Promise<VideoFrame> {
  while (!video.mediaKeys) {
    const frame = currentFrame(video);
    if (frame) return frame;
    await new Promise((presented) => video.requestVideoFrameCallback(presented));
  }
  throw new Obstacle("unsupported-video");
}

export class Restoration implements Api.Restoration {
  state = stateOf("loading");
  readonly #video: HTMLVideoElement;
  readonly #stage: PlayerStage;
  readonly #attached = new AbortController();
  /** Ends the work on one source at one size. */
  #loaded = new AbortController();
  #header?: Promise<FileHeader>;
  #playback?: Playback;
  #counts = noCounts();
  /** What is shown, unless the video is outside the page. */
  #wanted: Showing = "loading";
  #scale: number;
  #enabled: boolean;

  constructor(video: HTMLVideoElement, { scale = 1, enabled = true }: Api.RestorationOptions = {}) {
    this.#video = video;
    this.#stage = new PlayerStage(video);
    this.#scale = scale;
    this.#enabled = enabled;
    const { signal } = this.#attached;
    const on = (types: string[], listener: () => void, target: EventTarget = video): void => {
      for (const type of types) target.addEventListener(type, listener, { signal });
    };
    on(["emptied"], () => {
      this.#header = undefined;
      this.#counts = noCounts();
      this.#reload();
    });
    on(["loadeddata", "resize"], () => this.#reload());
    on(
      ["canplay", "play"],
      () => (this.#loaded.signal.aborted || this.state.reason === "device-lost") && this.#reload(),
    );
    const follow = (): void => void (isExit(this.#wanted) && this.#report(this.#wanted));
    on(["enterpictureinpicture", "leavepictureinpicture"], follow);
    on(["resize", "fullscreenchange"], follow, window);
    const observer = new ResizeObserver(follow);
    observer.observe(video);
    on(["abort"], () => observer.disconnect(), signal);
    // Later, so that the caller can listen first.
    queueMicrotask(() => signal.aborted || this.#reload());
  }

  get canvas(): HTMLCanvasElement {
    return this.#stage.canvas;
  }

  get framesRestored(): number {
    return this.#counts.framesRestored;
  }

  get framesSkipped(): number {
    return this.#counts.framesSkipped;
  }

  get gpuMilliseconds(): number | null {
    return this.#counts.gpuMilliseconds;
  }

  get scale(): number {
    return this.#scale;
  }

  set scale(scale: number) {
    if (Object.is(scale, this.#scale)) return;
    this.#scale = scale;
    this.#reload();
  }

  get enabled(): boolean {
    return this.#enabled;
  }

  set enabled(enabled: boolean) {
    if (enabled === this.#enabled) return;
    this.#enabled = enabled;
    if (this.#playback) this.#playback.refresh();
    else this.#reload();
  }

  detach(): void {
    this.#attached.abort();
    this.#unload();
    this.#stage.remove();
    this.state = stateOf("switched-off");
  }

  #unload(): void {
    this.#loaded.abort();
    this.#playback = undefined;
  }

  #reload(): void {
    this.#unload();
    if (this.#attached.signal.aborted) return;
    this.#report(this.#enabled ? "loading" : "switched-off");
    if (!this.#enabled || this.#video.readyState < this.#video.HAVE_CURRENT_DATA) return;
    this.#loaded = new AbortController();
    const { signal } = this.#loaded;
    const onFault = (error: unknown): void => {
      if (signal.aborted) return;
      this.#unload();
      // A fresh one, so that nothing tries this source again.
      this.#loaded = new AbortController();
      // The plain video plays on, which must not hide a bug of ours.
      if (error instanceof Error && !(error instanceof Obstacle || error instanceof DOMException)) reportError(error);
      this.#report(error instanceof Obstacle ? error.reason : "gpu-error", (error as Error).message);
    };
    this.#load(signal, onFault).catch(onFault);
  }

  async #load(signal: AbortSignal, onFault: (error: unknown) => void): Promise<void> {
    const video = this.#video;
    if (!navigator.gpu || !globalThis.VideoFrame || !video.requestVideoFrameCallback) throw new Obstacle("no-webgpu");
    /** Frees it when this source ends, which it may have done already. */
    function owning<Owned extends { destroy(): void }>(owned: Owned): Owned {
      if (signal.aborted) owned.destroy();
      signal.throwIfAborted();
      signal.addEventListener("abort", () => owned.destroy());
      return owned;
    }
    const frame = await firstFrame(video);
    try {
      this.#header ??= readHeader(video, this.#attached.signal).catch((error: Error) => {
        throw new Obstacle("bad-tag", `it could not be read: ${error.message}`);
      });
      const [header, gpu] = await Promise.all([this.#header, sharedGpu()]);
      signal.throwIfAborted();
      if (!frame.visibleRect) throw new Obstacle("unsupported-video");
      const coded = { width: frame.visibleRect.width, height: frame.visibleRect.height };
      const coding = codingOf([frame.colorSpace, header.colorSpace], coded);
      const plan = planFor(header.comment, coded, coding, this.#scale, pictureOf(frame, header, video));
      const { device } = gpu;
      void device.lost.then(() => onFault(new Obstacle("device-lost")));
      // Such as a frame too large for its buffers. Without this, the canvas would be black.
      device.addEventListener("uncapturederror", ({ error }) => onFault(error), { signal });
      const format = navigator.gpu.getPreferredCanvasFormat();
      const renderer = owning(await createRenderer(device, plan, format));
      const intake = owning(await Intake.create(device, plan, renderer.planes, frame, header.colorSpace));
      const context = Object.assign(this.canvas, plan.size).getContext("webgpu") as GPUCanvasContext;
      context.configure({ device, format });
      this.#playback = new Playback({
        video,
        gpu,
        context,
        intake,
        renderer,
        signal,
        onFault,
        counts: this.#counts,
        isEnabled: () => this.#enabled,
        onState: (showing) => signal.aborted || this.#report(showing),
      });
      this.#playback.refresh();
    } finally {
      frame.close();
    }
  }

  #report(wanted: Showing, detail?: string): void {
    this.#wanted = wanted;
    const showing = !isExit(wanted) || this.#stage.show() ? wanted : "outside-page";
    if (!isExit(showing)) this.#stage.hide();
    if (showing === (this.state.exit ?? this.state.reason)) return;
    this.state = stateOf(showing, detail);
    this.#video.dispatchEvent(new CustomEvent("restorationchange", { detail: this.state }));
  }
}
