import { DEFAULT_QPS } from "@rescale/analysis/measure";
import type { Report } from "@rescale/analysis/report";
import { DEFAULT_MODEL } from "@rescale/core/model";
import type * as Api from "@rescale/library";
import { METRIC_OPTIONS, planEvaluate } from "@rescale/library/operations";
import { Command, Option } from "commander";
import { runBatch } from "../batch.ts";
import type { Work } from "../lanes/protocol.ts";
import {
  adaptOption,
  backendOption,
  codecOptions,
  degradingBlurOption,
  forceOption,
  jsonOption,
  scaleOptions,
  seedOption,
} from "../options.ts";
import { meansAsText, reportAsText } from "../report-text.ts";
import { Terminal } from "../terminal.ts";

async function run(inputs: string[], { json, ...flags }: Api.EvaluateOptions & { json?: boolean }): Promise<void> {
  const terminal = new Terminal();
  const options = { ...flags, onProgress: terminal.onProgress };
  const { measure, writeFiles } = await planEvaluate(terminal.session, inputs, options);
  const reports: Report[] = [];
  // This process writes the files, for all inputs together.
  const work: Work = { operation: "evaluate", options: { ...flags, csv: undefined, svg: undefined } };
  await runBatch({ inputs, here: measure, work, onResult: (report) => reports.push(report) }, terminal);
  if (reports.length === 0) return;

  if (json) {
    terminal.print(JSON.stringify(inputs.length > 1 ? reports : reports[0], null, 2));
  } else {
    const means = inputs.length > 1 ? [meansAsText(reports)] : [];
    terminal.print([...reports.map(reportAsText), ...means].join("\n\n"));
  }
  for (const { damage } of reports) terminal.warnOf(damage);
  await writeFiles(reports);
}

export const evalCommand = new Command("eval")
  .description("shrink, encode, restore and score a clip, beside the baselines")
  .argument("<IN...>", "video files, folders of PNG or JPEG frames, or - for stdin")
  .option("--model <ID,…>", `names or packages' paths (default: ${DEFAULT_MODEL})`)
  .option("--frames <FIRST-LAST>", "only these frames, counted from 0")
  .addOption(
    new Option("--metric <name>", "what the curves are compared and drawn by")
      .choices([...METRIC_OPTIONS.keys()])
      .default("psnr-y"),
  )
  .option("--csv <FILE>", "also write a row for each point")
  .option("--svg <FILE>", "also draw the curves")
  .action(run);

const codecFlags = codecOptions(
  "(default: hevc with a rate control or a model made for lossy codecs, else lossless)",
  `quantisers, with commas (default: ${DEFAULT_QPS}, and coarser ones for full size)`,
  true,
);
for (const option of [
  ...codecFlags,
  ...scaleOptions("the small video's heights, as in a ladder", true),
  adaptOption,
  seedOption,
  degradingBlurOption,
  backendOption,
  jsonOption,
  forceOption,
])
  evalCommand.addOption(option);
