import type { Packet } from "@rescale/core/media";
import { type Clip, type Damage, frameCount, frameEdges, type Rect, type VideoInfo } from "@rescale/core/video";
import { type FrameScore, isExact } from "@rescale/metrics";
import { countedScores, describeExactFrames, exactFramesOf } from "../report/counted-frames.ts";
import { formatRows } from "../report/csv.ts";
import { METRIC_IDS, METRICS, type Metric, type Planes, psnrOfPlanes } from "../report/metrics.ts";
import { type Quality, qualityOf } from "../report/quality.ts";
import { describeClip, type Report } from "../report/report.ts";
import { type Rate, rateOf } from "../report/result.ts";
import type { Encode } from "./encode.ts";
import type { FileMeasurement } from "./file-comparison.ts";
import type { Slip } from "./pairing.ts";
import { describeRanking, reasonsNotToRank } from "./ranking.ts";

/** Null for a folder of frames. */
type FileRate = { [Figure in keyof Rate]: number | null };

export type Unscored = { [Figure in keyof FrameScore]: null } & {
  psnrPlanes: Record<keyof Planes, null>;
  spread: null;
  pooled: Quality["pooled"];
  temporal: null;
};

/** Its scores are null if it does not look like the source. */
export type FileResult = FileFacts & (Quality | Unscored);

interface FileFacts extends FileRate {
  /** The file's. */
  name: string;
  label: string;
  as: Encode["as"];
  width: number;
  height: number;
  /** Added to a source frame's number, it gives the frame's place in the file, up to the first slip. */
  offset: number;
  slips: Slip[];
  border: number;
  /** The part of the source's frames that is scored. */
  area: Rect;
  /** Null if the summary ranks it, or else why it does not. */
  unranked: string | null;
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

/** Only these stand in a chart of quality against bitrate. */
export function rankedAmong<File extends { unranked: string | null }>(files: File[]): (File & Quality)[] {
  return files.filter((file): file is File & Quality => file.unranked === null);
}

/** What stands in place of the scores of a file that has none. */
function withoutScores({ psnrPlanes, spread, pooled, temporal, ...scores }: Quality): Unscored {
  const nulls = Object.fromEntries(Object.keys(scores).map((metric) => [metric, null])) as Pick<Unscored, Metric>;
  return { ...nulls, psnrPlanes: { y: null, u: null, v: null }, spread: null, pooled: {}, temporal: null };
}

export function buildFileReport(
  source: Clip,
  backend: Report["backend"],
  measurements: FileMeasurement[],
  metric: Metric = "psnrPlaneY",
): FileReport {
  const times = frameEdges(source.video.timing);
  const count = frameCount(source.video.timing);
  const placed = measurements.map(({ frames, scores }) => {
    const byFrame: (FrameScore | undefined)[] = Array(count).fill(undefined);
    for (const [place, frame] of frames.entries()) byFrame[frame] = scores[place];
    return { temporalFactor: 1, scores: byFrame };
  });
  const exact = exactFramesOf(placed.filter((_, index) => measurements[index].isScored));
  // Some frame must be left to score, also where the files hold only a part of the source.
  const isAllExact = ({ frames, scores, isScored }: FileMeasurement): boolean =>
    !isScored || frames.every((frame, place) => exact.has(frame) || isExact(scores[place]));
  if (measurements.every(isAllExact)) exact.clear();
  const described = measurements.map((measurement, index) => {
    const { encode, offset, border, area, notes, scores, partners, slips, planeErrors, packets, isScored } =
      measurement;
    const { name, video, damage = null } = encode.clip;
    const { width, height } = video.format;
    const counted = countedScores(placed[index], exact);
    const quality = qualityOf(measurement, counted.length > 0 ? counted : scores);
    const frames = measurement.frames.map((frame, place) => ({
      frame,
      partner: partners[place],
      time: times[frame],
      counted: !exact.has(frame),
      ...scores[place],
      psnrPlanes: psnrOfPlanes([planeErrors[place]]),
    }));
    return {
      name,
      label: encode.label,
      as: encode.as,
      width,
      height,
      offset,
      border,
      area,
      ...rateOfFile(packets, encode, source.video),
      ...(isScored ? quality : withoutScores(quality)),
      damage,
      notes,
      slips: isScored ? slips : [],
      frames: isScored ? frames : [],
    };
  });
  const reasons = reasonsNotToRank(
    described.map((file, index) => ({ ...file, fault: measurements[index].fault })),
    count,
  );
  const results = described.map((file, index): FileResult => ({ ...file, unranked: reasons[index] }));
  const coverages = new Set(measurements.flatMap(({ frames, isScored }) => (isScored ? frames.join() : [])));
  const notes = [
    source.damage?.message,
    ...(source.notes ?? []),
    exact.size > 0 && describeExactFrames(exact.size),
    coverages.size > 1 && "The files cover different frames of the source, so their means are not of the same frames",
  ].filter((note) => typeof note === "string");
  return {
    format: 1,
    clip: describeClip(source),
    damage: source.damage ?? null,
    exactFrames: exact.size,
    notes,
    backend: { name: backend.name, device: backend.device },
    metric,
    summary: describeRanking(results, count, metric),
    results,
  };
}

/** One row for each frame of each file. */
export function filesAsCsv({ clip, results }: FileReport): string {
  // The Y plane's stands with the other planes'.
  const metrics = METRIC_IDS.filter((metric) => metric !== "psnrPlaneY");
  const scoreColumns = metrics.map((metric) => METRICS[metric].column);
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
        ...metrics.map((metric) => frame[metric]),
        ...Object.values(frame.psnrPlanes),
      ]),
    ),
  ]);
}
