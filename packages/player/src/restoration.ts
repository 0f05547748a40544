// Follows a video from source to source, and says whether its picture is restored.

import type * as Api from "../index.d.ts";
import { codingOf } from "./gpu/conversion.ts";
import { sharedGpu } from "./gpu/device.ts";
import { pictureOf } from "./picture.ts";
import { planFor } from "./plan.ts";
import { currentFrame, type FrameCounts, Playback } from "./playback.ts";
import { type FileHeader, readHeader } from "./read-header.ts";
import { asObstacle, isExit, Obstacle, type Showing, stateOf } from "./reasons.ts";
import { fileRestorer, type Restorer, type Workshop } from "./restorer.ts";
import { PlayerStage } from "./stage.ts";
import { type Feed, follow, isPlaylist } from "./stream/feed.ts";
import { streamRestorer } from "./stream/restorer.ts";
import { type FetchedSidecar, fetchSidecar } from "./stream/sidecar.ts";

/** These last a few frames, and say nothing of whether this device restores. */
const PASSING: Showing[] = ["loading", "plain-rung", "unknown-rung"];

/** What a source says of how it is restored. A file has a header, and a stream may have a sidecar. */
interface Description extends FileHeader {
  sidecar?: FetchedSidecar;
}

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
  /** Ends the work on one source. Without a sidecar, another size counts as another source. */
  #loaded = new AbortController();
  #description?: Promise<Description>;
  #sidecar?: FetchedSidecar;
  /** The rung that the stream's player is kept at or below. */
  #cap?: string;
  #stream: Api.Stream | null = null;
  #feed?: Feed;
  #fed = new AbortController();
  /** Why the element's own hls.js has given up. */
  #streamFault?: string;
  #nextFrame = 0;
  #playback?: Playback;
  #counts = noCounts();
  #scale: number;
  #enabled: boolean;

  constructor(video: HTMLVideoElement, { scale = 1, enabled = true, stream = null }: Api.RestorationOptions = {}) {
    this.#video = video;
    this.#stage = new PlayerStage(video);
    this.#scale = scale;
    this.#enabled = enabled;
    const { signal } = this.#attached;
    const on = (types: string[], listener: () => void): void => {
      for (const type of types) video.addEventListener(type, listener, { signal });
    };
    this.#follow(stream);
    on(["emptied"], () => this.#startOver());
    on(["loadeddata"], () => this.#reload());
    on(["resize"], () => this.#sidecar || this.#reload());
    on(
      ["canplay", "play"],
      () => (this.#loaded.signal.aborted || this.state.reason === "device-lost") && this.#reload(),
    );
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

  get stream(): Api.Stream | null {
    return this.#stream;
  }

  set stream(stream: Api.Stream | null) {
    if (stream === this.#stream || this.#attached.signal.aborted) return;
    this.#follow(stream);
    this.#startOver();
  }

  /** For the element. The first cause stays, until there is another stream. */
  failStream(cause: string): void {
    this.#streamFault ??= cause;
    this.#reload();
  }

  detach(): void {
    this.#follow(null);
    cancelAnimationFrame(this.#nextFrame);
    this.#attached.abort();
    this.#unload();
    this.#stage.remove();
    this.state = stateOf("switched-off");
  }

  #follow(stream: Api.Stream | null): void {
    this.#capAt("switched-off");
    this.#fed.abort();
    this.#fed = new AbortController();
    this.#stream = stream;
    this.#streamFault = undefined;
    this.#feed = stream ? follow(stream, this.#video, this.#fed.signal) : undefined;
  }

  #startOver(): void {
    this.#capAt("switched-off");
    this.#description = undefined;
    this.#sidecar = undefined;
    this.#counts = noCounts();
    this.#reload();
  }

  #unload(): void {
    this.#loaded.abort();
    this.#playback = undefined;
  }

  #reload(): void {
    this.#unload();
    if (this.#attached.signal.aborted) return;
    if (this.#streamFault) this.#report("bad-stream", this.#streamFault);
    else this.#report(this.#enabled ? "loading" : "switched-off");
    if (this.#streamFault || !this.#enabled || this.#video.readyState < this.#video.HAVE_CURRENT_DATA) return;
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

  async #describe(): Promise<Description> {
    const video = this.#video;
    const { signal } = this.#attached;
    const init: RequestInit = {
      signal,
      credentials: video.crossOrigin === "use-credentials" ? "include" : "same-origin",
    };
    // A browser may play a playlist by itself.
    const playlist = this.#feed?.playlist() ?? (isPlaylist(video.currentSrc) && video.currentSrc);
    if (playlist)
      return { sidecar: await fetchSidecar(playlist, init).catch((error) => Promise.reject(asObstacle(error))) };
    return await readHeader(video.currentSrc, init).catch((error: Error) => {
      throw new Obstacle("bad-tag", `it could not be read: ${error.message}`);
    });
  }

  async #restorerFor(header: Description, workshop: Workshop, onFault: (error: unknown) => void): Promise<Restorer> {
    const frame = await workshop.frame();
    const picture = pictureOf(frame, header, this.#video);
    const { visibleRect, colorSpace } = frame;
    const coded = visibleRect && { width: visibleRect.width, height: visibleRect.height };
    const coding = coded && codingOf([colorSpace, header.colorSpace], coded);
    frame.close();
    if (!coded || !coding) throw new Obstacle("unsupported-video");
    if (!header.sidecar)
      return fileRestorer(planFor(header.comment, coded, coding, this.#scale, picture), header.colorSpace, workshop);
    const onChange = (): void => this.#playback?.retry();
    return streamRestorer(header.sidecar, this.#feed?.log, picture, workshop, { onChange, onFault });
  }

  async #load(signal: AbortSignal, onFault: (error: unknown) => void): Promise<void> {
    const video = this.#video;
    if (!navigator.gpu || !globalThis.VideoFrame || !video.requestVideoFrameCallback) throw new Obstacle("no-webgpu");
    /** The source may have ended already. */
    function own<Owned extends { destroy(): void }>(owned: Owned): Owned {
      if (signal.aborted) owned.destroy();
      signal.throwIfAborted();
      signal.addEventListener("abort", () => owned.destroy());
      return owned;
    }
    // A video of another origin fails here, before anything is fetched.
    (await firstFrame(video)).close();
    signal.throwIfAborted();
    this.#description ??= this.#describe();
    const [description, gpu] = await Promise.all([this.#description, sharedGpu()]);
    signal.throwIfAborted();
    this.#sidecar = description.sidecar;
    const { device } = gpu;
    void device.lost.then(() => onFault(new Obstacle("device-lost")));
    // Such as a frame too large for its buffers. Without this, the canvas would be black.
    device.addEventListener("uncapturederror", ({ error }) => onFault(error), { signal });
    const format = navigator.gpu.getPreferredCanvasFormat();
    const restorer = await this.#restorerFor(
      description,
      { device, format, own, frame: () => firstFrame(video) },
      onFault,
    );
    signal.throwIfAborted();
    const context = Object.assign(this.canvas, restorer.size).getContext("webgpu") as GPUCanvasContext;
    context.configure({ device, format });
    this.#stage.aspect = restorer.aspect;
    this.#playback = new Playback({
      video,
      gpu,
      context,
      restorer,
      signal,
      onFault,
      counts: this.#counts,
      isEnabled: () => this.#enabled,
      onState: (showing, detail) => signal.aborted || this.#report(showing, detail),
    });
    this.#playback.refresh();
  }

  /** A paused frame is restored on any device, so only playback at the full exit earns the cap. */
  #capAt(showing: Showing): void {
    if (PASSING.includes(showing) || (showing === "full" && !this.#playback?.keepsUp)) return;
    const rung = showing === "full" ? this.#sidecar?.cap : undefined;
    if (rung !== this.#cap) this.#feed?.cap(rung);
    this.#cap = rung;
  }

  #report(wanted: Showing, detail?: string): void {
    cancelAnimationFrame(this.#nextFrame);
    if (isExit(wanted)) this.#nextFrame = requestAnimationFrame(() => this.#report(wanted));
    const showing = !isExit(wanted) || this.#stage.show() ? wanted : "outside-page";
    if (!isExit(showing)) this.#stage.hide();
    this.#capAt(showing);
    if (showing === (this.state.exit ?? this.state.reason)) return;
    this.state = stateOf(showing, detail);
    this.#video.dispatchEvent(new CustomEvent("restorationchange", { detail: this.state }));
  }
}
