// The one dial for time.

import type { LossyCodec, PRESETS } from "@rescale/core/media";

export const EFFORTS = ["fast", "normal", "best"] as const;
export type Effort = (typeof EFFORTS)[number];
export const DEFAULT_EFFORT: Effort = "normal";

interface Spending {
  /** For a user who names none. */
  presets: Record<LossyCodec, (typeof PRESETS)[number]>;
  /** The most stretches that are sampled, and the share of the clip that a second and further ones may bring them to. */
  samples: { most: number; share: number };
  /** How many streams a network is adapted to, where the samples leave a choice. At 0 it stays generic. */
  adaptations: number;
  /** The most steps for one set of weights, and the length of clip that allows each set. */
  adapting: { steps: number; secondsPerSet: number };
  /** The most frames of a ladder's rung on which the network's gain is measured. */
  restoredFrames: number;
}

export const EFFORT_TABLE: Record<Effort, Spending> = {
  fast: {
    presets: { h264: "veryfast", hevc: "veryfast", av1: "veryfast" },
    samples: { most: 3, share: 1 / 8 },
    adaptations: 0,
    adapting: { steps: 300, secondsPerSet: 60 },
    restoredFrames: 24,
  },
  normal: {
    presets: { h264: "medium", hevc: "medium", av1: "medium" },
    samples: { most: 4, share: 1 / 4 },
    adaptations: 1,
    adapting: { steps: 1000, secondsPerSet: 20 },
    restoredFrames: 48,
  },
  best: {
    presets: { h264: "veryslow", hevc: "slow", av1: "slower" },
    samples: { most: 8, share: 1 / 4 },
    adaptations: 2,
    adapting: { steps: 2000, secondsPerSet: 2 },
    restoredFrames: 480,
  },
};
