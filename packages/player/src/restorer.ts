// What takes a video's frames to the canvas.

import { type Size, sameSize } from "@rescale/core/file/video/frame";
import type { LoadedNetwork } from "./gpu/exits.ts";
import { Intake } from "./gpu/intake.ts";
import { createRenderer, type Renderer } from "./gpu/renderer.ts";
import type { RestorePlan } from "./plan.ts";
import { Obstacle } from "./reasons.ts";

/** For frames of one size. */
export interface Route {
  intake: Intake;
  renderer: Renderer;
}

export interface Restorer extends Pick<Renderer, "exits"> {
  /** Of the canvas. */
  size: Size;
  /** Its width over its height on screen. Without it, the video's. */
  aspect?: number;
  /** For a frame of this size and time. */
  at(size: Size, seconds: number, isPlaying: boolean): Route | Obstacle;
}

/** What the routes of one source are made with. */
export interface Workshop {
  device: GPUDevice;
  format: GPUTextureFormat;
  /** Any frame of the source. */
  frame(): Promise<VideoFrame>;
  /** Frees it when the source ends. */
  own<Owned extends { destroy(): void }>(owned: Owned): Owned;
}

export async function openRoute(
  plan: RestorePlan,
  stored: VideoColorSpaceInit | undefined,
  { device, format, frame, own }: Workshop,
  network?: LoadedNetwork,
): Promise<Route> {
  const renderer = own(await createRenderer(device, plan, format, network));
  const sample = await frame();
  try {
    return { renderer, intake: own(await Intake.create(device, plan, renderer.planes, sample, stored)) };
  } finally {
    sample.close();
  }
}

export async function fileRestorer(
  plan: RestorePlan,
  stored: VideoColorSpaceInit | undefined,
  workshop: Workshop,
): Promise<Restorer> {
  const route = await openRoute(plan, stored, workshop);
  // A frame of a new size can come before the event that tells of it.
  const at = (size: Size): Route | Obstacle => (sameSize(size, plan.coded) ? route : new Obstacle("loading"));
  return { size: plan.size, exits: route.renderer.exits, at };
}
