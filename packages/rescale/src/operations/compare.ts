import {
  type Alignment,
  atOffset,
  buildFileReport,
  commonArea,
  type Encode,
  encodesOf,
  FileComparison,
  type FileMeasurement,
  type FileReport,
  findAlignment,
} from "@rescale/analysis/compare";
import { commandLine, reportAsHtml } from "@rescale/analysis/publish";
import { filesAsCsv, isVmaf, tooSmallFor } from "@rescale/analysis/report";
import { describeWeights, namesWithFolders, numberNamesakes, pathOfInput, renamed } from "@rescale/analysis/text";
import { type MediaContext, readTag, SourceVideo } from "@rescale/core/pipeline";
import { advisedError, firstError, optionError, RescaleError } from "@rescale/core/support";
import { type Clip, MisleadingIndex } from "@rescale/core/video";
import { checkRequest, partOf, type Request, WHOLE_WORK } from "../request/request.ts";
import { METRIC_OPTIONS } from "../request/schema.ts";
import { VERSION } from "../version.ts";
import { toldApart, unchained, withWholePaths } from "./model-lists.ts";
import { findModels, hashesIn, modelFiles } from "./models.ts";
import type { Input } from "./results.ts";
import { chooseRung, rungNeedsPlaylist } from "./rungs.ts";
import type { Run, Session } from "./session.ts";

export async function compareFiles(
  session: Session,
  input: Input,
  files: Input[],
  given?: Request<"compare">,
): Promise<FileReport> {
  const { platform } = session;
  const options = checkRequest("compare", given);
  if (!Array.isArray(files) || files.length === 0)
    throw new RescaleError("invalid-option", "name one or more files to compare with the source");
  const { offset: offsets = [null], rung } = options;
  if (offsets.length > 1 && offsets.length !== files.length)
    throw optionError(
      (option) =>
        `${option("offset")} has ${offsets.length} values for ${files.length} files: give one, or one for each`,
    );
  const metric = METRIC_OPTIONS.get(options.metric ?? "") ?? "psnrPlaneY";
  const networks = withWholePaths(platform, options.model ?? []).flatMap((one) => unchained(platform, one));
  const [writeCsv, writeHtml] = await platform.claimTextFiles(
    [options.csv, options.html],
    [input, ...files, ...modelFiles(platform, networks)],
    options.force,
  );
  const scoring = { border: 0, vmaf: isVmaf(metric), temporal: options.temporal, keepsWorst: writeHtml !== undefined };

  async function measure(
    source: Clip,
    opened: Encode[][],
    places: number[],
    context: MediaContext,
  ): Promise<FileMeasurement[]> {
    const alignments: Alignment[] = [];
    for (const [index, [{ toAlign }]] of opened.entries()) {
      const asked = offsets[places[index] % offsets.length];
      const found = await findAlignment(source, toAlign, context, asked ?? 0);
      alignments.push(atOffset(found, asked ?? found.offset, source));
    }
    const area = commonArea(source.video.format, alignments);
    const measurements: FileMeasurement[] = [];
    for (const [index, encodes] of opened.entries()) {
      for (const own of encodes) {
        await using encode = own;
        await using reference = new SourceVideo(source);
        const comparison = new FileComparison(reference, encode, alignments[index], { ...scoring, area });
        measurements.push(await comparison.run(context));
        if (measurements[0].scores[0][metric] === null) throw new RescaleError("invalid-option", tooSmallFor(metric));
      }
    }
    return measurements;
  }

  async function compare({ clip, workspace, note, onBackend }: Run): Promise<FileReport> {
    const { format } = clip.video;
    const clips: Clip[] = [];
    // The input that each clip is of, since a playlist gives one for each rung.
    const places: number[] = [];
    let hasLadder = false;
    for (const [place, file] of files.entries()) {
      const ladder = await workspace.openLadder(file);
      hasLadder ||= ladder !== undefined;
      const rungs = ladder && (rung === undefined ? ladder.rungs : [chooseRung(ladder, rung)]);
      for (const own of rungs ?? [undefined]) {
        clips.push(await (own?.open({ tag: true }) ?? workspace.openClip(file)));
        places.push(place);
      }
    }
    if (rung !== undefined && !hasLadder) throw rungNeedsPlaylist();
    const [sourceName, ...fileNames] = namesWithFolders(
      [clip, ...clips].map(({ name }) => name),
      [input, ...places.map((place) => files[place])].map(pathOfInput),
    );
    const source = renamed(clip, sourceName);
    const names = numberNamesakes(fileNames);
    const shipped = await platform.shippedModels();
    const found = await findModels(platform, networks, { ...options, hashes: hashesIn(clips), onNote: note });
    const catalogue = shipped.with(toldApart(found, networks, shipped));
    const open = (file: Clip, index: number) => encodesOf(renamed(file, names[index]), format, catalogue);
    const opened = await Promise.all(clips.map(open));
    for (const [{ clip, lacksWeights }] of opened) {
      const tag = lacksWeights ? readTag(clip) : undefined;
      if (!tag) continue;
      const cause = `${clip.name} was made with ${describeWeights(tag)}`;
      // Whoever names networks wants their exports restored.
      if (options.model)
        throw advisedError(
          "missing-weights",
          `${cause}, and no network that is named has those weights`,
          (option) => `add its package or .onnx file to ${option("model")}`,
        );
      note(
        `${cause}, so it is scored only as it plays`,
        (option) => `to restore it, name that package or .onnx file with ${option("model")}`,
      );
    }

    function measureAll(context: MediaContext): Promise<FileMeasurement[]> {
      return measure(source, opened, places, context).catch(async (thrown: unknown) => {
        // The session would take such a file for the source.
        const error = firstError(thrown);
        if (!(error instanceof MisleadingIndex) || error.clip.file === source.file) throw thrown;
        for (const [index, { file }] of clips.entries())
          if (file === error.clip.file) opened[index] = await open(error.clip, index);
        return measureAll(context);
      });
    }

    return onBackend(
      opened.flat().flatMap(({ model }) => model ?? []),
      format,
      async (context) => {
        const measurements = await measureAll(context);
        const report = buildFileReport(source, context.backend, measurements, metric);
        const command = commandLine("compare", [input, ...files], partOf(options, WHOLE_WORK));
        await writeCsv?.(filesAsCsv(report));
        await writeHtml?.(reportAsHtml({ files: { report, measurements } }, { version: VERSION, command }));
        return report;
      },
    );
  }
  return session.process({ input, options }, compare);
}
