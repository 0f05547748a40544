import {
  bestFirst,
  buildFileReport,
  type FileComparison,
  type FileReport,
  type FileResult,
} from "@rescale/analysis/compare";
import type { Illustrated } from "@rescale/analysis/publish";
import { pathOfInput, renamed, unusedName } from "@rescale/analysis/text";
import type { Model } from "@rescale/core/model";
import type { Clip } from "@rescale/core/video";
import { type ClipInput, openInput } from "@rescale/library/browser";
import { ComparedFile, type Scoring } from "./compared-file.ts";
import type { CachedFrame } from "./frame-cache.ts";
import type { Task } from "./job.ts";
import { type Compared, type FileSide, leadingMetric, type Track } from "./protocol.ts";
import { type Reference, required } from "./reference.ts";
import type { Services } from "./services.ts";
import type { Sweeps } from "./sweeps.ts";

const scoringOf = ({ source, settings }: Reference): Scoring => ({ source, vmaf: settings.vmaf ?? false });

/** The files that are compared with the open clip. They outlast a change of job. */
export class ComparedFiles {
  #all: ComparedFile[] = [];
  #reference?: Reference;
  /** Counts the clips, so that a file that was added to an earlier one is dropped. */
  #clips = 0;
  /** Kept for as long as the same comparisons are complete. */
  #scored?: Illustrated<FileReport> & { comparisons: FileComparison[]; ranked: FileComparison[] };
  /** The files' ids, best first. It stays while one is scored again, so that the list does not jump. */
  #ranking: number[] = [];

  constructor(
    private readonly services: Services,
    private readonly sweeps: Sweeps,
    private readonly onChange: () => void,
  ) {}

  /** Those that restore the exports among them. */
  get models(): Model[] {
    return this.#all.flatMap((file) => file.models);
  }

  /** Gives its sides for the viewer: none if another clip was opened meanwhile. */
  async add(input: ClipInput): Promise<FileSide[]> {
    const { media, runner } = this.services;
    const turn = this.#clips;
    const scoring = scoringOf(required(this.#reference));
    const clip = this.#named(await openInput(input, media), input, scoring.source.clip);
    const file = await ComparedFile.open(clip, scoring, await this.services.catalogue());
    if (turn !== this.#clips) return [];
    file.follow(scoringOf(required(this.#reference)));
    this.#all.push(file);
    // `auto` may choose differently for the model that restores it.
    if (file.models.length > 0 && !this.sweeps.current) runner.retireBackend();
    this.onChange();
    return file.versions.map(({ side }) => side);
  }

  clipOf(id: number): Clip | undefined {
    return this.#all.find((file) => file.id === id)?.clip;
  }

  /** Without an offset, it is searched for again. */
  align(id: number, offset?: number): void {
    this.#all.find((file) => file.id === id)?.align(offset);
    this.onChange();
  }

  remove(id: number): void {
    this.services.runner.retire(this.#all.find((file) => file.id === id));
    this.#all = this.#all.filter((file) => file.id !== id);
    this.onChange();
  }

  clear(): void {
    for (const file of this.#all) this.services.runner.retire(file);
    this.#all = [];
    this.#scored = undefined;
    this.#clips++;
  }

  /** Without a reference, the files wait for one. */
  follow(reference: Reference | undefined): void {
    this.#reference = reference;
    if (reference) for (const file of this.#all) file.follow(scoringOf(reference));
  }

  /** Every file's picture comes before any file's scores. */
  nextTask(playhead: number): Task | undefined {
    if (!this.#reference) return undefined;
    this.#shareArea();
    const forViewer = this.#all.flatMap((file) => file.viewerTask(playhead) ?? []);
    return forViewer.at(0) ?? this.#all.flatMap((file) => file.scoringTask() ?? []).at(0);
  }

  /** Without `tracks`, those of every file. */
  pictures(frame: number, tracks?: Track[]): Partial<Record<FileSide, CachedFrame>> {
    const pictures = this.#all.flatMap((file) =>
      file.versions
        .filter(({ side }) => tracks?.includes(side) ?? true)
        .map((version) => [version.side, file.picture(version, frame)]),
    );
    return Object.fromEntries(pictures);
  }

  /** Of the files that are scored to their end. */
  scored(): Illustrated<FileReport> | undefined {
    const source = this.#reference?.source.clip;
    const { backend } = this.services.runner.state;
    const comparisons = this.#all.flatMap(({ versions }) =>
      versions.flatMap(({ comparison }) => (comparison?.isComplete ? comparison : [])),
    );
    if (!source || !backend || comparisons.length === 0) return undefined;
    const known = this.#scored?.comparisons;
    if (known?.length === comparisons.length && known.every((one) => comparisons.includes(one))) return this.#scored;
    const measurements = comparisons.map((comparison) => comparison.measurement());
    const report = buildFileReport(source, backend, measurements, leadingMetric(measurements[0].scores[0]));
    const ranked = bestFirst(report.results, report.metric).map(({ place }) => comparisons[place]);
    this.#scored = { comparisons, ranked, measurements, report };
    return this.#scored;
  }

  state(): Compared | undefined {
    if (!this.#reference) return undefined;
    const report = this.scored()?.report;
    const resultOf = (comparison?: FileComparison) =>
      comparison && report && withoutFrames(report, this.#scored?.comparisons.indexOf(comparison) ?? -1);
    const complete =
      this.#all.length > 0 && this.#all.every(({ versions }) => versions.every((one) => resultOf(one.comparison)));
    const fileOf = (own: FileComparison) =>
      this.#all.filter(({ versions }) => versions.some((one) => one.comparison === own));
    if (complete) this.#ranking = this.#scored?.ranked.flatMap(fileOf).map(({ id }) => id) ?? [];
    const files = this.#all.map(({ id, clip, offset, versions }) => ({
      id,
      name: clip.name,
      offset,
      rank: this.#ranking.includes(id) ? this.#ranking.indexOf(id) : undefined,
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
    return { files, complete, notes: report?.notes ?? [], summary: (complete && report?.summary) || undefined };
  }

  /** A file whose name is taken goes by its folder too, if the browser tells that, and otherwise by a number. */
  #named(clip: Clip, input: ClipInput, source: Clip): Clip {
    const taken = [source, ...this.#all.map((file) => file.clip)].map(({ name }) => name);
    return taken.includes(clip.name) ? renamed(clip, unusedName(pathOfInput(input), taken)) : clip;
  }

  /** A file with other bars changes the pixels that all are scored on, and so does its removal. */
  #shareArea(): void {
    const found = this.#all.flatMap((file) => file.found ?? []);
    for (const file of this.#all) file.shareAreaWith(found);
  }
}

/** The state is sent often, and holds the frames' scores already. */
function withoutFrames({ results }: FileReport, index: number): FileResult | undefined {
  return index < 0 ? undefined : { ...results[index], frames: [] };
}
