import {
  baselinesFor,
  buildReport,
  type CodecSettings,
  DEFAULT_MODEL,
  describeCodec,
  evaluate,
  type Measurement,
  type Model,
  type Report,
} from "@rescale/core";
import { Command, Option } from "commander";
import { findModels } from "../models.ts";
import {
  asksForLossy,
  backendOption,
  type CodecOptions,
  codecOptions,
  codecSettings,
  commaList,
  jsonOption,
  type RunOptions,
  scaleOption,
} from "../options.ts";
import { formatTable } from "../table.ts";
import { Workbench } from "../workbench.ts";

const DEFAULT_QPS = [22, 27, 32, 37];

/** Each model and then the baselines, once each. A baseline is scored on the same pixels as its model. */
function withBaselines(models: Model[], settings: CodecSettings): { model: Model; border: number }[] {
  const entries = [
    ...models.map((model) => ({ model, border: model.info.spatialFactor })),
    ...models.flatMap((model) =>
      baselinesFor(model, settings).map((baseline) => ({ model: baseline, border: model.info.spatialFactor })),
    ),
  ];
  return [
    ...new Map(
      entries.map((entry) => [[entry.model.info.id, entry.model.info.hash, entry.border].join(), entry]),
    ).values(),
  ];
}

function formatReport({ clip, backend, results, comparisons }: Report): string {
  const fixed = (value: number | null | undefined, digits: number): string => value?.toFixed(digits) ?? "-";
  const scores = results.map((result) => [
    `${result.model} ×${result.scale}`,
    describeCodec(result.codec),
    String(result.bytes),
    fixed(result.bitsPerPixel, 4),
    fixed(result.kbitPerSecond, 1),
    fixed(result.psnrY, 2),
    fixed(result.psnrRgb, 2),
    fixed(result.ssimY, 4),
    result.smallVideo ? `${fixed(result.smallVideo.psnrY, 1)} / ${fixed(result.smallVideo.psnrRgb, 1)}` : "-",
  ]);
  const deltas = comparisons.map(({ model, scale, baseline, bdPsnr, bdRate }) => [
    `${model} ×${scale}`,
    baseline,
    fixed(bdPsnr, 2),
    fixed(bdRate, 1),
  ]);
  const sections = [
    `${clip.name}: ${clip.frames} frames of ${clip.width}×${clip.height}, on ${backend.name} (${backend.device})`,
    formatTable(
      [["model", "codec", "bytes", "bpp", "kbit/s", "PSNR-Y", "PSNR-RGB", "SSIM-Y", "small Y / RGB"], ...scores],
      2,
    ),
    deltas.length > 0 && formatTable([["model", "against", "BD-PSNR dB", "BD-rate %"], ...deltas], 2),
    comparisons
      .flatMap(({ model, baseline, note }) => (note ? [`${model} against ${baseline}: ${note}`] : []))
      .join("\n"),
  ];
  return sections.filter(Boolean).join("\n\n");
}

async function run(
  input: string,
  options: CodecOptions & RunOptions & { model: string[]; json?: boolean },
): Promise<void> {
  const sweep = codecSettings(options.codec ?? (asksForLossy(options) ? "hevc" : "lossless"), options, DEFAULT_QPS);
  const models = await findModels(options.model, options.scale);
  const bench = new Workbench();
  const clip = await bench.open(input);
  const context = await bench.start(options.backend, models);

  const measurements: Measurement[] = [];
  for (const { model, border } of withBaselines(models, sweep[0])) {
    for (const settings of sweep) {
      bench.progress.subject = `${model.info.id}, ${describeCodec(settings)}`;
      measurements.push(await evaluate(clip, model, settings, border, context));
    }
  }
  bench.progress.clear();
  const report = buildReport(clip, context.backend, measurements);
  console.log(options.json ? JSON.stringify(report, null, 2) : formatReport(report));
}

export const evalCommand = new Command("eval")
  .description("shrink, encode, restore and score a clip, beside the baselines")
  .argument("<IN>", "a video file, or a folder of numbered PNG frames")
  .addOption(
    new Option("--model <ID,…>", "ids or packages' paths").argParser(commaList).default([DEFAULT_MODEL], DEFAULT_MODEL),
  )
  .action(run);

const codecFlags = codecOptions(
  "(default: lossless, or hevc with --qp)",
  `quantisers, with commas (default: ${DEFAULT_QPS})`,
);
for (const option of [...codecFlags, scaleOption, backendOption, jsonOption]) evalCommand.addOption(option);
