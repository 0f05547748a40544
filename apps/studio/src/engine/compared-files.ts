import { buildFileReport, type FileComparison, type FileReport, type FileResult } from "@rescale/analysis/compare";
import type { ScoredFiles } from "@rescale/analysis/publish";
import type { Report } from "@rescale/analysis/report";
import { pathOfInput, renamed, unusedName } from "@rescale/analysis/text";
import type { Clip } from "@rescale/core/video";
import type { ClipInput } from "@rescale/library/browser";
import type { ComparedFile } from "./compared-file.ts";
import type { CachedFrame } from "./frame-cache.ts";
import type { Task } from "./job.ts";
import { type Compared, type FileSide, leadingMetric, type Track } from "./protocol.ts";

/** The files that are compared with the open clip. They outlast a change of job. */
export class ComparedFiles implements AsyncDisposable {
  all: ComparedFile[] = [];
  /** Kept for as long as the same comparisons are complete. */
  #scored?: ScoredFiles & { comparisons: FileComparison[] };

  /** A file whose name is taken goes by its folder too, if the browser tells that, and otherwise by a number. */
  named(clip: Clip, input: ClipInput, source: Clip): Clip {
    const taken = [source, ...this.all.map((file) => file.clip)].map(({ name }) => name);
    return taken.includes(clip.name) ? renamed(clip, unusedName(pathOfInput(input), taken)) : clip;
  }

  /** Every file's picture comes before any file's scores. */
  nextTask(playhead: number): Task | undefined {
    this.#shareArea();
    const forViewer = this.all.flatMap((file) => file.viewerTask(playhead) ?? []);
    return forViewer.at(0) ?? this.all.flatMap((file) => file.scoringTask() ?? []).at(0);
  }

  /** Without `tracks`, those of every file. */
  pictures(frame: number, tracks?: Track[]): Partial<Record<FileSide, CachedFrame>> {
    const pictures = this.all.flatMap((file) =>
      file.versions
        .filter(({ side }) => tracks?.includes(side) ?? true)
        .map((version) => [version.side, file.picture(version, frame)]),
    );
    return Object.fromEntries(pictures);
  }

  /** Of the files that are scored to their end. */
  scored(source: Clip, backend?: Report["backend"]): ScoredFiles | undefined {
    const comparisons = this.all.flatMap(({ versions }) =>
      versions.flatMap(({ comparison }) => (comparison?.isComplete ? comparison : [])),
    );
    if (!backend || comparisons.length === 0) return undefined;
    const known = this.#scored?.comparisons;
    if (known?.length === comparisons.length && known.every((one) => comparisons.includes(one))) return this.#scored;
    const measurements = comparisons.map((comparison) => comparison.measurement());
    const report = buildFileReport(source, backend, measurements, leadingMetric(measurements[0].scores[0]));
    this.#scored = { comparisons, measurements, report };
    return this.#scored;
  }

  state(source: Clip, backend?: Report["backend"]): Compared {
    const report = this.scored(source, backend)?.report;
    const resultOf = (comparison?: FileComparison) =>
      comparison && report && withoutFrames(report, this.#scored?.comparisons.indexOf(comparison) ?? -1);
    const files = this.all.map(({ id, clip, offset, versions }) => ({
      id,
      name: clip.name,
      offset,
      encodes: versions.map(({ side, encode, comparison }) => ({
        side,
        label: encode.label,
        as: encode.as,
        frames: comparison?.frames,
        result: resultOf(comparison),
        scores: comparison?.scores() ?? [],
        notes: comparison?.notes() ?? encode.notes,
      })),
    }));
    const complete = files.length > 0 && files.every(({ encodes }) => encodes.every(({ result }) => result));
    return { files, complete, notes: report?.notes ?? [], summary: (complete && report?.summary) || undefined };
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const file of this.all) await file[Symbol.asyncDispose]();
  }

  /** A file with other bars changes the pixels that all are scored on, and so does its removal. */
  #shareArea(): void {
    const found = this.all.flatMap((file) => file.found ?? []);
    for (const file of this.all) file.shareAreaWith(found);
  }
}

/** The state is sent often, and holds the frames' scores already. */
function withoutFrames({ results }: FileReport, index: number): FileResult | undefined {
  return index < 0 ? undefined : { ...results[index], frames: [] };
}
