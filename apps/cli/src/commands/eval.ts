import { basename, join } from "node:path";
import { datasetAsText, reportAsText } from "@rescale/analysis/publish";
import type { Report } from "@rescale/analysis/report";
import { namesWithFolders, numberNamesakes, renameIn } from "@rescale/analysis/text";
import { datasetAt, Output } from "@rescale/library/node";
import { planEvaluate } from "@rescale/library/operations";
import type { Request } from "@rescale/library/request";
import { Command } from "commander";
import { runBatch } from "../batch.ts";
import { jsonOption, withFlagsOf } from "../options.ts";
import { printableJson } from "../printable.ts";
import { Terminal } from "../terminal.ts";
import type { Work } from "../workers/protocol.ts";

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

async function run(paths: string[], { json, ...flags }: Request<"evaluate"> & { json?: boolean }): Promise<void> {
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
  else {
    const texts = isDataset ? [] : reports.map(reportAsText);
    if (isSeveral) texts.push(datasetAsText(reports));
    terminal.print(texts.join("\n\n"));
  }
  for (const { damage } of reports) terminal.checkSource(damage);
  await writeFiles(reports);
}

export const evalCommand = withFlagsOf("evaluate", new Command("eval"))
  .description("shrink, encode, restore and score a clip, beside the baselines")
  .argument("<IN...>", "video files, folders of PNG or JPEG frames, a folder of such clips, or - for stdin")
  .addOption(jsonOption)
  .action(run);
