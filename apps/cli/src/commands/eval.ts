import {
  buildReport,
  chartAsSvg,
  curvesOf,
  DEFAULT_MODEL,
  DEFAULT_QPS,
  describeCodec,
  excerpt,
  InputError,
  METRIC_IDS,
  METRICS,
  type Metric,
  type Model,
  nameWithScale,
  pointsAsCsv,
  type Report,
  type Span,
  Sweep,
  tooSmallFor,
} from "@rescale/core";
import { Command, InvalidArgumentError, Option } from "commander";
import { findModels, withBlur, withSeed } from "../models.ts";
import {
  asksForLossy,
  backendOption,
  type CodecOptions,
  codecOptions,
  codecSettings,
  commaList,
  degradingBlurOption,
  forceOption,
  jsonOption,
  type RunOptions,
  scaleOption,
  seedOption,
} from "../options.ts";
import { Output } from "../output.ts";
import { forEachInput } from "../queue.ts";
import { meansAsText, reportAsText } from "../report-text.ts";
import { Workbench } from "../workbench.ts";

interface Options extends CodecOptions, RunOptions {
  model: string[];
  frames?: Span;
  metric: string;
  seed?: number;
  json?: boolean;
  csv?: string;
  svg?: string;
}

const METRIC_FLAGS = new Map<string, Metric>(METRIC_IDS.map((id) => [METRICS[id].name.toLowerCase(), id]));

function parseFrames(text: string): Span {
  const [first, last] = /^(\d+)-(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (first <= last) return { start: first, count: last - first + 1 };
  throw new InvalidArgumentError("It must be the first and the last frame, counted from 0, as in 30-59.");
}

const isMadeForCodecs = ({ info: { job, trainedFor } }: Model): boolean =>
  trainedFor === "lossy" || (trainedFor === "both" && job === "rescale");

async function run(inputs: string[], options: Options): Promise<void> {
  const models = withBlur(withSeed(await findModels(options.model, options.scale), options.seed), options.blur);
  const lossy = asksForLossy(options) || models.some(isMadeForCodecs);
  const settings = codecSettings(options.codec ?? (lossy ? "hevc" : "lossless"), options, DEFAULT_QPS);
  const metric = METRIC_FLAGS.get(options.metric) as Metric;
  if (options.svg && inputs.length > 1) throw new InputError("--svg draws one clip's curves, so it takes one input");
  const [csv, svg] = await Promise.all(
    [options.csv, options.svg].map((path) => (path ? Output.claim(path, "file", inputs, options.force) : undefined)),
  );
  const bench = new Workbench();
  const reports: Report[] = [];

  await forEachInput(inputs, async (input) => {
    const whole = await bench.open(input);
    const clip = options.frames ? excerpt(whole, options.frames) : whole;
    const context = await bench.start(options.backend, models, clip.video.format);
    const sweep = new Sweep(clip, { models, settings, extend: !options.qp });
    for (let [next] = sweep.pending(); next; [next] = sweep.pending()) {
      bench.progress.subject = `${nameWithScale(next.model.info)}, ${describeCodec(next.settings)}`;
      await sweep.measureNext(context);
      if (sweep.points()[0][metric] === null) throw new InputError(tooSmallFor(metric));
    }
    bench.progress.clear();
    reports.push(buildReport(clip, context.backend, sweep.measurements()));
  });

  const [first] = reports;
  if (!first) return;
  if (options.json) {
    console.log(JSON.stringify(inputs.length > 1 ? reports : first, null, 2));
  } else {
    console.log(reports.map((report) => reportAsText(report, metric)).join("\n\n"));
    if (inputs.length > 1) console.log(`\n${meansAsText(reports)}`);
  }
  await csv?.write(pointsAsCsv(...reports));
  await svg?.write(chartAsSvg(curvesOf(first.results), first.clip, metric));
}

export const evalCommand = new Command("eval")
  .description("shrink, encode, restore and score a clip, beside the baselines")
  .argument("<IN...>", "video files, or folders of numbered PNG frames")
  .addOption(
    new Option("--model <ID,…>", "ids or packages' paths").argParser(commaList).default([DEFAULT_MODEL], DEFAULT_MODEL),
  )
  .option("--frames <FIRST-LAST>", "only these frames, counted from 0", parseFrames)
  .addOption(
    new Option("--metric <name>", "what the curves are compared and drawn by")
      .choices([...METRIC_FLAGS.keys()])
      .default("psnr-y"),
  )
  .option("--csv <FILE>", "also write a row for each point")
  .option("--svg <FILE>", "also draw the curves")
  .action(run);

const codecFlags = codecOptions(
  "(default: hevc with --qp or a model made for lossy codecs, else lossless)",
  `quantisers, with commas (default: ${DEFAULT_QPS}, and coarser ones for full size)`,
);
for (const option of [
  ...codecFlags,
  scaleOption,
  seedOption,
  degradingBlurOption,
  backendOption,
  jsonOption,
  forceOption,
])
  evalCommand.addOption(option);
