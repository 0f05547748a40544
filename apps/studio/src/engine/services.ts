import type { MediaIo } from "@rescale/core/media";
import type { Catalogue } from "@rescale/core/model";
import type { LearningMonitor } from "./learning.ts";
import type { TaskRunner } from "./task-runner.ts";
import type { TimeEstimator } from "./time-estimator.ts";

/** What the engine's parts share. */
export interface Services {
  catalogue(): Promise<Catalogue>;
  media: MediaIo<Blob>;
  runner: TaskRunner;
  estimator: TimeEstimator;
  learning: LearningMonitor;
}
