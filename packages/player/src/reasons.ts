import models from "virtual:player-models";
import type { Exit, PlainReason, RestorationState } from "../index.d.ts";

const MODEL_NAMES = models.map(({ id, version }) => `the model ${id}, version ${version}`);

const MESSAGES: Record<PlainReason, string> = {
  loading: "The video is not restored yet",
  "switched-off": "Restoring is switched off",
  "no-webgpu": "This browser offers no WebGPU here. It needs HTTPS or localhost, and a supported GPU",
  "device-lost": "The GPU was lost",
  "gpu-error": "The GPU cannot run the model",
  "cross-origin": "The video comes from another origin. Serve it with CORS headers, and set the crossorigin attribute",
  "unsupported-model": `The player has only ${MODEL_NAMES.join(", and ")}`,
  "unsupported-video": "The player restores only upright 8-bit 4:2:0 video that is neither HDR nor encrypted",
  "bad-tag": "The video's tag or weights cannot be used",
  "plain-rung": "No network restores this rung of the stream",
  "unknown-rung": "The player cannot tell which weights this frame takes",
  "bad-stream": "The stream cannot be played",
  "too-slow": "This device cannot restore the video as fast as it plays. Paused frames are still restored",
  "outside-page": "The browser shows the video outside the page",
};

const RESTORED: Record<Exit, string> = {
  full: "The video is restored.",
  light: "The video is restored at the network's light exit, since the full one is too much for this device.",
};

/** What is on screen: the picture of an exit, or the plain video for a reason. */
export type Showing = Exit | PlainReason;

export const isExit = (showing: Showing): showing is Exit => showing in RESTORED;

export function stateOf(showing: Showing, detail?: string): RestorationState {
  if (isExit(showing)) return { restoring: true, reason: null, exit: showing, message: RESTORED[showing] };
  const message = `${MESSAGES[showing]}${detail ? ` (${detail})` : ""}.`;
  return { restoring: false, reason: showing, exit: null, message };
}

/** Ends the restoring of one source. Its message is a detail beside the reason's own words. */
export class Obstacle extends Error {
  constructor(
    readonly reason: PlainReason,
    detail?: string,
  ) {
    super(detail);
  }

  /** What the player says of it. */
  get sentence(): string {
    return stateOf(this.reason, this.message).message;
  }
}

/** For whatever goes wrong with a tag, a sidecar or their weights. */
export function asObstacle(error: unknown): Obstacle {
  return error instanceof Obstacle ? error : new Obstacle("bad-tag", (error as Error).message);
}
