import { DEFAULT_QPS, Sweep } from "@rescale/analysis/measure";
import { commandLine, DATASET_FORMATS, datasetOf, reportAsHtml } from "@rescale/analysis/publish";
import { chartAsSvg, isVmaf, pointsAsCsv, type Report, tooSmallFor, usualMetric } from "@rescale/analysis/report";
import { DEFAULT_ADAPTER, DEFAULT_MODEL, type Model } from "@rescale/core/model";
import { RescaleError } from "@rescale/core/support";
import { excerpt } from "@rescale/core/video";
import type * as Api from "../../index.d.ts";
import { VERSION } from "../version.ts";
import { asksForLossy, encodingsFor, rateModeIn } from "./encodings.ts";
import { atScales, findModels, modelFiles, scalesIn, withConditions } from "./models.ts";
import { checkOptions, evaluateOptions, extensionOf, METRIC_OPTIONS, measuringOptions } from "./options.ts";
import type { Run, Session } from "./session.ts";

export interface EvaluatePlan {
  measure(input: Api.Input): Promise<Report>;
  /** Writes the files that the options ask for. */
  writeFiles(reports: Report[]): Promise<void>;
}

const isMadeForCodecs = ({ info: { kind, trainedFor } }: Model): boolean =>
  trainedFor === "lossy" || (trainedFor === "both" && kind === "rescaler");

/** As the flag does, a text may name several models with commas. */
const splitList = (given: Api.ModelOption): Api.ModelOption[] =>
  typeof given === "string" ? given.split(",").map((name) => name.trim()) : [given];

/** Checks the options once, for all the `inputs` that will be measured. */
export async function planEvaluate(
  session: Session,
  inputs: Api.Input[],
  given?: Api.EvaluateOptions,
): Promise<EvaluatePlan> {
  const { platform } = session;
  const options = checkOptions(evaluateOptions, given);
  const isLadder = options.height !== undefined || options.scale?.some((scale) => scale !== 2);
  const names = (options.model ?? [options.adapt ? DEFAULT_ADAPTER : isLadder ? "lanczos" : DEFAULT_MODEL]).flatMap(
    splitList,
  );
  const models = withConditions(await findModels(platform, names), options);
  atScales(models, scalesIn({ scale: options.scale }, 0));
  const lossy = asksForLossy(options) || models.some(isMadeForCodecs);
  const encodings = encodingsFor(
    options.codec ?? (lossy ? "hevc" : "lossless"),
    options,
    { qps: DEFAULT_QPS },
    platform,
  );
  const metric = METRIC_OPTIONS.get(options.metric ?? "") ?? usualMetric(encodings[0]);
  if ((options.svg || options.html) && inputs.length > 1)
    throw new RescaleError(
      "invalid-option",
      `${options.svg ? "--svg draws one clip's curves" : "--html shows one clip"}, so it takes one input`,
    );
  const tableFormat = extensionOf(options.table ?? ".txt");
  if (!Object.hasOwn(DATASET_FORMATS, tableFormat))
    throw new RescaleError(
      "invalid-option",
      `${options.table} must end in .${Object.keys(DATASET_FORMATS).join(", .")}`,
    );
  const paths = [options.csv, options.svg, options.html, options.table];
  const read = [...inputs, ...modelFiles(platform, names)];
  const [writeCsv, writeSvg, writeHtml, writeTable] = await platform.claimTextFiles(paths, read, options.force);
  const scoring = { vmaf: isVmaf(metric), temporal: options.temporal, keepsWorst: writeHtml !== undefined };
  let page = "";

  async function measure(run: Run): Promise<Report> {
    const clip = options.frames ? excerpt(run.clip, options.frames) : run.clip;
    const scaled = atScales(models, scalesIn(options, clip.video.format.height));
    const { equalBytes } = options;
    const sweep = new Sweep(clip, {
      ...scoring,
      models: scaled,
      encodings,
      equalBytes,
      extend: !rateModeIn(options) && !equalBytes,
    });
    return await run.onBackend(models, clip.video.format, async (context) => {
      while (sweep.pending().length > 0) {
        await sweep.measureNext(context);
        if (sweep.summary().points[0][metric] === null) throw new RescaleError("invalid-option", tooSmallFor(metric));
      }
      const report = sweep.report(context.backend, metric);
      const command = commandLine("eval", inputs, measuringOptions(given));
      if (writeHtml) page = reportAsHtml(report, sweep.measurements(), { version: VERSION, command });
      return report;
    });
  }

  return {
    measure: (input) => session.process({ input, options, expected: models }, measure),
    async writeFiles(reports) {
      await writeCsv?.(pointsAsCsv(...reports));
      await writeSvg?.(chartAsSvg(reports[0]));
      await writeHtml?.(page);
      await writeTable?.(DATASET_FORMATS[tableFormat](datasetOf(reports)));
    },
  };
}
