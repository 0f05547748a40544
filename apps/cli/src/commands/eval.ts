import { basename, join } from "node:path";
import { DEFAULT_QPS } from "@rescale/analysis/measure";
import type { Report } from "@rescale/analysis/report";
import { namesWithFolders, numberNamesakes, renameIn } from "@rescale/analysis/text";
import { DEFAULT_MODEL } from "@rescale/core/model";
import type * as Api from "@rescale/library";
import { datasetAt, Output } from "@rescale/library/node";
import { planEvaluate } from "@rescale/library/operations";
import { Command } from "commander";
import { runBatch } from "../batch.ts";
import type { Work } from "../lanes/protocol.ts";
import {
  adaptOption,
  backendOption,
  codecOptions,
  damageOption,
  degradingBlurOption,
  forceOption,
  jsonOption,
  scaleOptions,
  scoringOptions,
  seedOption,
} from "../options.ts";
import { printableJson } from "../printable.ts";
import { datasetAsText, reportAsText } from "../report-text.ts";
import { Terminal } from "../terminal.ts";

function renamedReport(report: Report, name: string): Report {
  const { clip, damage, notes } = report;
  const rename = (text: string): string => renameIn(text, clip.name, name);
  return {
    ...report,
    clip: { ...clip, name },
    damage: damage && { ...damage, message: rename(damage.message) },
    notes: notes.map(rename),
  };
}

async function run(paths: string[], { json, ...flags }: Api.EvaluateOptions & { json?: boolean }): Promise<void> {
  const clips = paths.flatMap(
    (path): { input: string; name?: string }[] =>
      datasetAt(path)?.map((name) => ({ input: join(path, name), name })) ?? [{ input: path }],
  );
  const inputs = clips.map(({ input }) => input);
  const isDataset = clips.some(({ name }) => name);
  // The plan knows a dataset's clips, but not the list that names them.
  if (isDataset)
    await Output.claimAll(
      [flags.csv, flags.svg, flags.html, flags.table].flatMap((path) => path ?? []),
      "report",
      paths,
      flags.force,
    );
  const terminal = new Terminal(flags);
  const options = { ...flags, onProgress: terminal.onProgress };
  const { measure, writeFiles } = await planEvaluate(terminal.session, inputs, options);
  const reports: Report[] = [];
  // This process writes the files, for all inputs together.
  const work: Work = { operation: "evaluate", options: { ...flags, csv: undefined, svg: undefined, table: undefined } };
  const usual = clips.map(({ input, name }) => name ?? basename(input));
  const names = numberNamesakes(namesWithFolders(usual, inputs));
  function onResult(report: Report, index: number): void {
    const keepsName = !clips[index].name && names[index] === usual[index];
    reports.push(keepsName ? report : renamedReport(report, names[index]));
  }
  await runBatch({ inputs, here: measure, work, onResult }, terminal);
  if (reports.length === 0) return;

  const isSeveral = isDataset || inputs.length > 1;
  if (json) terminal.print(printableJson(isSeveral ? reports : reports[0]));
  else
    terminal.print(
      [...(isDataset ? [] : reports.map(reportAsText)), ...(isSeveral ? [datasetAsText(reports)] : [])].join("\n\n"),
    );
  for (const { damage } of reports) terminal.checkSource(damage);
  await writeFiles(reports);
}

export const evalCommand = new Command("eval")
  .description("shrink, encode, restore and score a clip, beside the baselines")
  .argument("<IN...>", "video files, folders of PNG or JPEG frames, a folder of such clips, or - for stdin")
  .option("--model <ID,…>", `names, packages' paths or .onnx files (default: ${DEFAULT_MODEL})`)
  .option("--frames <FIRST-LAST>", "only these frames, counted from 0")
  .option("--equal-bytes", "encode the baselines to the first model's bytes, as the studio does")
  .option("--svg <FILE>", "also draw the curves")
  .option("--table <FILE>", "also write the table of clips and methods, as .txt, .csv, .json, .md or .tex")
  .action(run);

const codecFlags = codecOptions(
  {
    codec: "(default: hevc with a rate control or a model made for lossy codecs, else lossless)",
    qp: `quantisers, with commas (default: ${DEFAULT_QPS}, and coarser ones for full size)`,
  },
  true,
);
for (const option of [
  ...scoringOptions("also write a row for each point"),
  ...codecFlags,
  ...scaleOptions("the small video's heights, as in a ladder", true),
  adaptOption,
  seedOption,
  degradingBlurOption,
  backendOption,
  jsonOption,
  forceOption,
  damageOption,
])
  evalCommand.addOption(option);
