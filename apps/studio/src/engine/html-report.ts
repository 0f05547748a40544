// The HTML report, with the command that gives the same figures. It is loaded only for an export.

import type { FileReport } from "@rescale/analysis/compare";
import { DEFAULT_EFFORT, type Effort } from "@rescale/analysis/plan";
import { commandLine, type Illustrated, reportAsHtml } from "@rescale/analysis/publish";
import { type Metric, optionOf, type Report, usualMetric } from "@rescale/analysis/report";
import { type Encoding, isLossy } from "@rescale/core/media";
import { exactNameOf, type Model } from "@rescale/core/model";
import { type Clip, type Conversion, frameCount, frameEdges } from "@rescale/core/video";
import { VERSION } from "@rescale/library/browser";

/** A report with all that stands behind it. */
export interface Measured extends Illustrated<Report> {
  /** Those that were asked for, without their baselines. */
  models: Model[];
  encodings: Encoding[];
  effort?: Effort;
  equalBytes?: boolean;
}

const metricFlag = (metric: Metric, usual: Metric): string | undefined =>
  metric === usual ? undefined : optionOf(metric);

function encodingFlags(encodings: Encoding[]): Record<string, unknown> {
  const lossy = encodings.filter(isLossy);
  if (lossy.length === 0) return { codec: "lossless" };
  const [{ codec, encoder, preset, chroma, tune, keyint, maxrate, rate }] = lossy;
  const flags = { codec, keyint, [rate.mode]: lossy.map((encoding) => encoding.rate.value) };
  // A browser's own encoder has no other settings.
  return encoder ? flags : { ...flags, preset, chroma, tune, maxrate };
}

/** `trimmed` is the part of the `whole` clip that the studio works on. */
export function methodsPage(
  measured: Measured,
  whole: Clip,
  trimmed: Clip,
  { depth, sdr }: Conversion,
  files?: Illustrated<FileReport>,
): string {
  const { report, models, encodings, effort, equalBytes } = measured;
  const { timing } = whole.video;
  const first = report.clip.firstFrame + (trimmed.range ? frameEdges(timing).indexOf(trimmed.range.start) : 0);
  const infos = models.map(({ info }) => info);
  const adapt = infos.some(({ settings }) => settings.adapt);
  const command = commandLine("eval", [whole.name], {
    model: infos.map(exactNameOf),
    ...encodingFlags(encodings),
    equalBytes,
    depth,
    sdr,
    frames: report.clip.frames < frameCount(timing) ? [first, first + report.clip.frames - 1] : undefined,
    seed: infos.find(({ settings }) => settings.seed !== undefined)?.settings.seed,
    blur: infos.find(({ settings }) => settings.blur !== undefined)?.settings.blur,
    adapt,
    effort: adapt && effort !== DEFAULT_EFFORT ? effort : undefined,
    metric: metricFlag(report.metric, usualMetric(encodings[0])),
  });
  return reportAsHtml({ methods: measured, files }, { version: VERSION, command });
}

export function filesPage(files: Illustrated<FileReport>): string {
  const { clip, results, metric } = files.report;
  const played = results.filter(({ as }) => as === "played");
  const command = commandLine("compare", [clip.name, ...played.map(({ name }) => name)], {
    offset: played.map(({ offset }) => offset),
    metric: metricFlag(metric, "psnrPlaneY"),
  });
  return reportAsHtml({ files }, { version: VERSION, command });
}
