import { DEFAULT_QPS, Sweep, searchPlain } from "@rescale/analysis/measure";
import { EFFORT_TABLE } from "@rescale/analysis/plan";
import { commandLine, DATASET_FORMATS, datasetOf, reportAsHtml } from "@rescale/analysis/publish";
import { chartAsSvg, isVmaf, pointsAsCsv, type Report, tooSmallFor, usualMetric } from "@rescale/analysis/report";
import { conversionFor, isLossy, listCodecs } from "@rescale/core/media";
import { checkRestorer, DEFAULT_MODEL, DEFAULT_MODEL_TO_ADAPT, isUpscaler, type Model } from "@rescale/core/model";
import type { MediaContext } from "@rescale/core/pipeline";
import { optionError, RescaleError } from "@rescale/core/support";
import { type Conversion, excerpt, type FrameFormat } from "@rescale/core/video";
import { checkRequest, partOf, type Request, WHOLE_WORK } from "../request/request.ts";
import { METRIC_OPTIONS } from "../request/schema.ts";
import { VERSION } from "../version.ts";
import { encodingsFor, lossyOptionIn, rateModeIn } from "./encodings.ts";
import { extensionOf } from "./extension.ts";
import { toldApart, withWholePaths } from "./model-lists.ts";
import { atScales, findModels, modelFiles, scalesIn, withConditions } from "./models.ts";
import type { Input } from "./results.ts";
import type { Run, Session } from "./session.ts";

export interface EvaluatePlan {
  measure(input: Input): Promise<Report>;
  /** Writes the files that the options ask for. */
  writeFiles(reports: Report[]): Promise<void>;
}

const isMadeForCodecs = ({ info }: Model): boolean =>
  info.trainedFor === "lossy" || (info.trainedFor === "both" && !isUpscaler(info));

/** Checks the options once, for all the `inputs` that will be measured. */
export async function planEvaluate(
  session: Session,
  inputs: Input[],
  given?: Request<"evaluate">,
): Promise<EvaluatePlan> {
  const { platform } = session;
  const options = checkRequest("evaluate", given);
  const isLadder = options.height !== undefined || options.scale?.some((scale) => scale !== 2);
  const usual = options.adapt ? DEFAULT_MODEL_TO_ADAPT : isLadder ? "lanczos" : DEFAULT_MODEL;
  const names = withWholePaths(platform, options.model ?? [usual]);
  const request = { ...options, onNote: session.noteForAll };
  const found = toldApart(await findModels(platform, names, request), names, await platform.shippedModels());
  const models = withConditions(found, options);
  for (const { info } of models) checkRestorer(info, "measuring");
  atScales(models, scalesIn({ scale: options.scale }, 0));
  const { effort } = options;
  const lossy = effort || lossyOptionIn(options) || models.some(isMadeForCodecs);
  const codec = options.codec ?? (lossy ? "hevc" : "lossless");
  if (effort && codec === "lossless")
    throw optionError((option) => `${option("effort")} is for ${listCodecs("and")}, not lossless`);
  const preset = effort && codec !== "lossless" ? { preset: EFFORT_TABLE[effort].presets[codec] } : {};
  const encodings = encodingsFor(codec, options, { qps: DEFAULT_QPS, ...preset }, platform);
  const metric = METRIC_OPTIONS.get(options.metric ?? "") ?? usualMetric(encodings[0]);
  if ((options.svg || options.html) && inputs.length > 1)
    throw optionError((option) => `${option(options.svg ? "svg" : "html")} shows one clip, so it takes one input`);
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
    const { frames } = options;
    const clip = frames ? excerpt(run.clip, { start: frames[0], count: frames[1] - frames[0] + 1 }) : run.clip;
    const scaled = atScales(models, scalesIn(options, clip.video.format.height));
    const { equalBytes } = options;
    const extend = !rateModeIn(options) && !equalBytes;
    async function startSweep(context: MediaContext): Promise<Sweep> {
      const plan = { ...scoring, models: scaled, encodings, effort, equalBytes, extend };
      if (!effort) return new Sweep(clip, plan);
      const search = { model: scaled[0], encodings: encodings.filter(isLossy), effort, metric };
      return new Sweep(clip, { ...plan, ...(await searchPlain(clip, search, context)) });
    }
    let sweep: Sweep | undefined;
    return await run.onBackend(models, clip.video.format, async (context) => {
      // On another backend it goes on where it stopped.
      sweep ??= await startSweep(context);
      while (sweep.pending().length > 0) {
        await sweep.measureNext(context);
        if (sweep.measurements()[0].scores[0][metric] === null)
          throw new RescaleError("invalid-option", tooSmallFor(metric));
      }
      const report = sweep.report(context.backend, metric);
      const command = commandLine("eval", inputs, partOf(options, WHOLE_WORK));
      if (writeHtml)
        page = reportAsHtml({ methods: { report, measurements: sweep.measurements() } }, { version: VERSION, command });
      return report;
    });
  }

  const conversion = (format: FrameFormat): Conversion => conversionFor(format, encodings[0], options);
  return {
    measure: (input) => session.process({ input, options, expected: models, conversion }, measure),
    async writeFiles(reports) {
      await writeCsv?.(pointsAsCsv(...reports));
      await writeSvg?.(chartAsSvg(reports[0]));
      await writeHtml?.(page);
      await writeTable?.(DATASET_FORMATS[tableFormat](datasetOf(reports)));
    },
  };
}
