// The engine's parts, and how they are connected. The page calls each part by its name here.

import type { MediaIo } from "@rescale/core/media";
import type { Catalogue } from "@rescale/core/model";
import { ComparedFiles } from "./compared-files.ts";
import { Foreground } from "./foreground.ts";
import { LearningMonitor } from "./learning.ts";
import { Project } from "./project.ts";
import type { Status } from "./protocol.ts";
import { Reports } from "./reports.ts";
import { SampleJob } from "./sample-job.ts";
import { Scheduler, type StartBackend } from "./scheduler.ts";
import type { Services } from "./services.ts";
import { Sweeps } from "./sweeps.ts";
import { TaskRunner } from "./task-runner.ts";
import { TimeEstimator } from "./time-estimator.ts";

export interface Engine {
  project: Project;
  scheduler: Scheduler;
  foreground: Foreground;
  files: ComparedFiles;
  sweeps: Sweeps;
  reports: Reports;
  learning: LearningMonitor;
}

export function createEngine(
  catalogue: () => Promise<Catalogue>,
  media: MediaIo<Blob>,
  startBackend: StartBackend,
  onStatus: (status: Status) => void,
): Engine {
  const runner = new TaskRunner(media, publish);
  const learning = new LearningMonitor();
  const services: Services = { catalogue, media, runner, estimator: new TimeEstimator(), learning };
  const sweeps: Sweeps = new Sweeps(services, () => scheduler.resumeUnlessBusy());
  const files: ComparedFiles = new ComparedFiles(services, sweeps, () => scheduler.resume());
  const project: Project = new Project(services, files, sweeps, () => scheduler.resume());
  const scheduler = new Scheduler(services, project, startBackend);

  function publish(state: TaskRunner["state"]): void {
    const { job, settings } = project;
    const curves = sweeps.current?.curves(runner.backendName);
    onStatus({
      ...state,
      secondsLeft: scheduler.secondsLeft(curves?.secondsLeft) ?? state.secondsLeft,
      wholeSeconds: job instanceof SampleJob ? job.whole.secondsLeft?.(runner.backendName) : undefined,
      exportNotes: settings && [...project.exportNotes(settings)],
      learning: state.activity === "working" ? learning.progress : undefined,
      results: job?.results(),
      curves,
      compared: files.state(),
    });
  }

  const foreground = new Foreground(services, project, scheduler);
  return { project, scheduler, foreground, files, sweeps, learning, reports: new Reports(runner, project) };
}
