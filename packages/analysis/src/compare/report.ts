import type { Packet } from "@rescale/core/media";
import { type Clip, type Damage, frameCount, frameEdges, type VideoInfo } from "@rescale/core/video";
import { type FrameScore, isExact } from "@rescale/metrics";
import { countedScores, describeExactFrames, exactFramesOf } from "../report/counted-frames.ts";
import { formatRows } from "../report/csv.ts";
import { formatScore, METRIC_IDS, METRICS, type Metric, type Planes, psnrOfPlanes } from "../report/metrics.ts";
import { type Quality, qualityOf } from "../report/quality.ts";
import { describeClip, type Report } from "../report/report.ts";
import { type Rate, rateOf } from "../report/result.ts";
import { listInWords } from "../text/labels.ts";
import { formatKbit } from "../text/units.ts";
import type { Encode } from "./encode.ts";
import type { FileMeasurement } from "./file-comparison.ts";

/** Null for a folder of frames. */
type FileRate = { [Figure in keyof Rate]: number | null };

export interface FileResult extends Quality, FileRate {
  /** The file's. */
  name: string;
  label: string;
  as: Encode["as"];
  width: number;
  height: number;
  /** Added to a source frame's number, it gives the frame's place in the file. */
  offset: number;
  border: number;
  damage: Damage | null;
  notes: string[];
  frames: (FrameScore & { frame: number; partner: number; time: number; counted: boolean; psnrPlanes: Planes })[];
}

/** What `compare --json` prints and the studio exports. */
export interface FileReport
  extends Pick<Report, "format" | "clip" | "damage" | "exactFrames" | "notes" | "backend" | "metric" | "summary"> {
  results: FileResult[];
}

/** Over the file's own duration, and for each pixel of the source. */
export function rateOfFile(packets: Packet[] | undefined, { video }: Encode, source: VideoInfo): FileRate {
  return packets
    ? rateOf(packets, { ...video, format: source.format })
    : { bytes: null, bitsPerPixel: null, kbitPerSecond: null };
}

type Standing = Pick<FileResult, "label" | "kbitPerSecond"> & FrameScore;

/** Files of different bitrates are no fair race, so one beats another only where it is also no larger. */
export function describeBest(files: Standing[], metric: Metric): string | null {
  const scoreOf = (file: Standing): number => file[metric] ?? 0;
  const ranked = files.filter((file) => typeof file[metric] === "number").sort((a, b) => scoreOf(b) - scoreOf(a));
  if (ranked.length === 0) return null;
  const [best, ...others] = ranked;
  const rate = best.kbitPerSecond === null ? "" : ` at ${formatKbit(best.kbitPerSecond)} kbit/s`;
  const { name, unit } = METRICS[metric];
  const score = isExact(best)
    ? "equals the source"
    : `scores ${formatScore(best[metric], metric)}${unit ? ` ${unit}` : ""}`;
  if (others.length === 0) return `By ${name}, ${best.label} ${score}${rate}.`;
  const cheaper = others.filter(
    ({ kbitPerSecond }) => kbitPerSecond === null || kbitPerSecond < (best.kbitPerSecond ?? 0),
  );
  const caveat =
    cheaper.length === 0
      ? "No other file takes fewer bytes."
      : `${listInWords(cheaper.map(({ label }) => label))} ${cheaper.length === 1 ? "takes" : "take"} fewer bytes, so this does not show which is better at equal bytes.`;
  return `By ${name}, ${best.label} is best: it ${score}${rate}. ${best.kbitPerSecond === null ? "" : caveat}`.trim();
}

export function buildFileReport(
  source: Clip,
  backend: Report["backend"],
  measurements: FileMeasurement[],
  metric: Metric = "psnrY",
): FileReport {
  const times = frameEdges(source.video.timing);
  const placed = measurements.map(({ span, scores }) => ({
    temporalFactor: 1,
    scores: Array.from(
      { length: frameCount(source.video.timing) },
      (_, frame): FrameScore | undefined => scores[frame - span.start],
    ),
  }));
  const exact = exactFramesOf(placed);
  const results = measurements.map((measurement, index): FileResult => {
    const { encode, offset, border, notes, span, scores, partners, planeErrors, packets } = measurement;
    const { name, video, damage = null } = encode.clip;
    const counted = countedScores(placed[index], exact);
    const frames = scores.map((score, place) => {
      const frame = span.start + place;
      return {
        frame,
        partner: partners[place],
        time: times[frame],
        counted: !exact.has(frame),
        ...score,
        psnrPlanes: psnrOfPlanes([planeErrors[place]]),
      };
    });
    return {
      ...{
        name,
        label: encode.label,
        as: encode.as,
        width: video.format.width,
        height: video.format.height,
        offset,
        border,
      },
      ...rateOfFile(packets, encode, source.video),
      ...qualityOf(measurement, counted.length > 0 ? counted : scores),
      ...{ damage, notes, frames },
    };
  });
  const coverages = new Set(measurements.map(({ span }) => [span.start, span.count].join()));
  const notes = [
    source.damage?.message,
    ...(source.notes ?? []),
    exact.size > 0 && describeExactFrames(exact.size),
    coverages.size > 1 && "The files cover different frames of the source, so their means are not of the same frames",
  ].filter((note) => typeof note === "string");
  return {
    ...{ format: 1, clip: describeClip(source), damage: source.damage ?? null, exactFrames: exact.size, notes },
    ...{
      backend: { name: backend.name, device: backend.device },
      metric,
      summary: describeBest(results, metric),
      results,
    },
  };
}

/** One row for each frame of each file. */
export function filesAsCsv({ clip, results }: FileReport): string {
  const scoreColumns = METRIC_IDS.map((metric) => METRICS[metric].column);
  const planeColumns = ["psnr_plane_y", "psnr_plane_u", "psnr_plane_v"];
  return formatRows([
    [
      "source",
      "file",
      "as",
      "bytes",
      "kbit_per_s",
      "offset",
      "frame",
      "partner",
      "time_s",
      "counted",
      ...scoreColumns,
      ...planeColumns,
    ],
    ...results.flatMap(({ name, as, bytes, kbitPerSecond, offset, frames }) =>
      frames.map((frame) => [
        ...[
          clip.name,
          name,
          as,
          bytes,
          kbitPerSecond,
          offset,
          frame.frame,
          frame.partner,
          frame.time,
          Number(frame.counted),
        ],
        ...METRIC_IDS.map((metric) => frame[metric]),
        ...Object.values(frame.psnrPlanes),
      ]),
    ),
  ]);
}
