import type { Packet } from "@rescale/core/media";
import { type Clip, type Damage, frameCount, frameEdges, type Rect, type VideoInfo } from "@rescale/core/video";
import { type FrameScore, isExact } from "@rescale/metrics";
import { countedScores, exactFramesOf } from "../report/counted-frames.ts";
import { type Metric, type Planes, psnrOfPlanes } from "../report/metrics.ts";
import { type Quality, qualityOf } from "../report/quality.ts";
import {
  type CommonReport,
  describeSource,
  rangeOf,
  type SampleRange,
  verdictBy,
  vmafCaveat,
} from "../report/report.ts";
import { type Rate, rateOf } from "../report/result.ts";
import { verdictsOn } from "../report/verdict.ts";
import type { Encode } from "./encode.ts";
import type { FileMeasurement } from "./file-comparison.ts";
import type { Slip } from "./pairing.ts";
import { rankingOf, reasonsNotToRank } from "./ranking.ts";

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

/** Its depth and HDR are those that it is scored in. */
interface FileFacts extends FileRate, SampleRange {
  /** The file's. */
  name: string;
  label: string;
  as: "played" | "restored";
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
export interface FileReport extends CommonReport {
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
  backend: CommonReport["backend"],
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
    const given = isScored ? quality : withoutScores(quality);
    return {
      name,
      label: encode.label,
      as: encode.as,
      width,
      height,
      ...rangeOf(measurement.format),
      offset,
      border,
      area,
      ...rateOfFile(packets, encode, source.video),
      ...given,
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
  const remarks =
    coverages.size > 1
      ? ["The files cover different frames of the source, so their means are not of the same frames"]
      : [];
  const caveats = measurements.flatMap(({ format, scores }) => vmafCaveat(format, scores[0]) ?? []);
  const facts = describeSource(source, exact.size, [...remarks, ...caveats]);
  const verdicts = verdictsOn(facts.clip, results, (by) => rankingOf(results, count, by));
  const verdict = verdictBy(verdicts, metric);
  return {
    ...facts,
    backend: { name: backend.name, device: backend.device },
    metric,
    verdict,
    verdicts,
    summary: verdict.sentences.join(" ") || null,
    results,
  };
}
