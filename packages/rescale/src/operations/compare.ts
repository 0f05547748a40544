import {
  buildFileReport,
  type Encode,
  encodesOf,
  FileComparison,
  type FileMeasurement,
  type FileReport,
  filesAsCsv,
  findOffset,
} from "@rescale/analysis/compare";
import { commandLine, filesAsHtml } from "@rescale/analysis/publish";
import { isVmaf, tooSmallFor } from "@rescale/analysis/report";
import { type MediaContext, SourceVideo } from "@rescale/core/pipeline";
import { firstError, RescaleError } from "@rescale/core/support";
import { type Clip, MisleadingIndex } from "@rescale/core/video";
import type * as Api from "../../index.d.ts";
import { VERSION } from "../version.ts";
import { checkOptions, compareOptions, METRIC_OPTIONS, measuringOptions } from "./options.ts";
import type { Run, Session } from "./session.ts";

export async function compareFiles(
  session: Session,
  input: Api.Input,
  files: Api.Input[],
  given?: Api.CompareOptions,
): Promise<FileReport> {
  const { platform } = session;
  const options = checkOptions(compareOptions, given);
  if (!Array.isArray(files) || files.length === 0)
    throw new RescaleError("invalid-option", "name one or more files to compare with the source");
  const { offset: offsets = [null] } = options;
  if (offsets.length > 1 && offsets.length !== files.length)
    throw new RescaleError(
      "invalid-option",
      `--offset has ${offsets.length} values for ${files.length} files: give one, or one for each`,
    );
  const metric = METRIC_OPTIONS.get(options.metric ?? "") ?? "psnrY";
  const [writeCsv, writeHtml] = await platform.claimTextFiles(
    [options.csv, options.html],
    [input, ...files],
    options.force,
  );
  const scoring = { border: 0, vmaf: isVmaf(metric), temporal: options.temporal, keepsWorst: writeHtml !== undefined };
  const catalogue = await platform.shippedModels();

  async function measure(
    source: Clip,
    encodes: Encode[],
    asked: number | null,
    context: MediaContext,
  ): Promise<FileMeasurement[]> {
    const offset = asked ?? (await findOffset(source, encodes[0].clip, context));
    const measurements: FileMeasurement[] = [];
    for (const own of encodes) {
      await using encode = own;
      await using reference = new SourceVideo(source);
      measurements.push(await new FileComparison(reference, encode, offset, scoring).run(context));
      if (measurements[0].scores[0][metric] === null) throw new RescaleError("invalid-option", tooSmallFor(metric));
    }
    return measurements;
  }

  async function compare({ clip: source, workspace, onBackend }: Run): Promise<FileReport> {
    const { format } = source.video;
    const opened: Encode[][] = [];
    for (const file of files) opened.push(await encodesOf(await workspace.openClip(file), format, catalogue));
    return onBackend(
      opened.flat().flatMap(({ model }) => model ?? []),
      format,
      async (context) => {
        const measurements: FileMeasurement[] = [];
        for (const [index, encodes] of opened.entries()) {
          const asked = offsets[index % offsets.length];
          const own = await measure(source, encodes, asked, context).catch(async (thrown: unknown) => {
            // The session would take such a file for the source.
            const error = firstError(thrown);
            if (!(error instanceof MisleadingIndex) || error.clip.file === source.file) throw thrown;
            return measure(source, await encodesOf(error.clip, format, catalogue), asked, context);
          });
          measurements.push(...own);
        }
        const report = buildFileReport(source, context.backend, measurements, metric);
        const command = commandLine("compare", [input, ...files].map(String), measuringOptions(given));
        await writeCsv?.(filesAsCsv(report));
        await writeHtml?.(filesAsHtml({ report, measurements }, { version: VERSION, command }));
        return report;
      },
    );
  }
  return session.process({ input, options }, compare);
}
