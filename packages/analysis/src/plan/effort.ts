// The one dial for time.

export const EFFORTS = ["fast", "normal", "best"] as const;
export type Effort = (typeof EFFORTS)[number];
