import models from "virtual:player-models";
import type { PlainReason, RestorationState } from "../index.d.ts";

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
  "bad-tag": "The video's tag cannot be used",
  "too-slow": "This device cannot restore the video as fast as it plays. Paused frames are still restored",
  "outside-page": "The browser shows the video outside the page",
};

export function stateOf(reason: PlainReason | null, detail?: string): RestorationState {
  if (!reason) return { restoring: true, reason, message: "The video is restored." };
  return { restoring: false, reason, message: `${MESSAGES[reason]}${detail ? ` (${detail})` : ""}.` };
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
