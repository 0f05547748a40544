import type { FileReport } from "@rescale/analysis/compare";
import type { Metric, Report } from "@rescale/analysis/report";
import type { Measured } from "./html-report.ts";
import type { Project } from "./project.ts";
import type { Tab } from "./protocol.ts";
import type { TaskRunner } from "./task-runner.ts";

/** The reports on what has been measured so far: the sweep's for the Curves tab, and the job's for any other. */
export class Reports {
  constructor(
    private readonly runner: TaskRunner,
    private readonly project: Project,
  ) {}

  methods(tab: Tab = "compare", metric?: Metric): Report | undefined {
    return this.#measured(tab, metric)?.report;
  }

  files(): FileReport | undefined {
    return this.project.files.scored()?.report;
  }

  /** The files that are scored stand beside the methods. */
  async html(tab: Tab = "compare", metric?: Metric): Promise<string | undefined> {
    const measured = this.#measured(tab, metric);
    const files = this.project.files.scored();
    const { whole, source, settings = {} } = this.project;
    const { filesPage, methodsPage } = await import("./html-report.ts");
    return measured && whole && source
      ? methodsPage(measured, whole, source.clip, settings, files)
      : files && filesPage(files);
  }

  #measured(tab: Tab, metric?: Metric): Measured | undefined {
    const { backend } = this.runner.state;
    const { job, sweeps } = this.project;
    return backend && (tab === "curves" ? sweeps.current : job)?.measured?.(backend, metric);
  }
}
