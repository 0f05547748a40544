// Spatial registration: where a file's picture lies in its source's, after a crop or a pad.

import { type Bytes, type FrameFormat, type Rect, sameSize } from "@rescale/core/video";
import { seededRandom } from "../adapt/random.ts";
import { overlapOf, sameArea, scaleArea, wholeOf } from "./areas.ts";
import { BLACK, lumaReader } from "./luma.ts";
import { CropDetector } from "./scan.ts";

const POINTS = 8000;
/** How far the found edge of a bar may lie from the true one, in pixels. */
const EDGE_REACH = 3;
/** A registration is accepted if its error is at most this share of a plain stretch's. Bars that differ make it likelier. */
const CLEAR_LEAD = { withBars: 0.85, without: 0.5 };
/** With more error, the two show different things. */
const MAX_ERROR = 0.25;
/** An error that is only rounding. */
const MIN_ERROR = 1e-4;
/** Factors on the error of the rarer edits. Without them, coding noise would choose one over a plain crop or pad. */
const PENALTIES = { resized: 1.3, reshaped: 1.5 };
/** The share of each side that is left out of the search, since a bar's edge rings. */
const MARGIN = 0.02;
/** The least share of the source's picture that a file must hold. */
const LEAST_SHARE = 0.2;
/** A line this bright is no bar, whatever a wrong range or an encoder has done to it. */
const LIT_LEVEL = BLACK + 24;

const AXES = [
  ["x", "width"],
  ["y", "height"],
] as const;

/** The picture that both hold. */
export interface Registration {
  /** In the source. It starts and ends on chroma samples. */
  area: Rect;
  /** In the file. Its edges may lie between pixels. */
  window: Rect;
}

/** A few frames of a clip, which show the same moments as the other's. */
export interface Samples {
  format: FrameFormat;
  frames: Bytes[];
  /** What lies within its bars. */
  picture: Rect;
}

type Range = [start: number, end: number];

/** Along one axis: where the file's first and last edge lie in the source. */
interface Placement {
  start: number;
  end: number;
}

/** One axis of both clips. */
interface Axis {
  source: { length: number; picture: Range };
  file: { length: number; picture: Range };
}

function axesOf(source: Omit<Samples, "frames">, file: Omit<Samples, "frames">): Axis[] {
  return AXES.map(([start, side]) => {
    const along = ({ format, picture }: typeof source): Axis["source"] => ({
      length: format[side],
      picture: [picture[start], picture[start] + picture[side]],
    });
    return { source: along(source), file: along(file) };
  });
}

function barsDifferOn({ source, file }: Axis): boolean {
  const ratio = source.length / file.length;
  return [0, 1].some((end) => Math.abs(source.picture[end] - ratio * file.picture[end]) >= 1.5 * Math.max(1, ratio));
}

export function barsDiffer(source: Omit<Samples, "frames">, file: Omit<Samples, "frames">): boolean {
  return axesOf(source, file).some(barsDifferOn);
}

const steps = (from: number, to: number): number[] => Array.from({ length: to - from + 1 }, (_, step) => from + step);

function placement({ file }: Axis, inSource: Range, inFile: Range): Placement {
  const ratio = (inSource[1] - inSource[0]) / (inFile[1] - inFile[0]);
  const start = inSource[0] - ratio * inFile[0];
  return { start, end: start + ratio * file.length };
}

/** The whole frame or the picture of one on those of the other, and a crop or padding in the middle. The first is a stretch. */
function plainPlacements(axis: Axis): Placement[] {
  const { source, file } = axis;
  const [inSource, inFile] = [source, file].map(({ length, picture }): Range[] => [[0, length], picture]);
  const margin = Math.round((source.length - file.length) / 2);
  return [
    ...inSource
      .flatMap((wanted) => inFile.map((own) => placement(axis, wanted, own)))
      .slice(0, barsDifferOn(axis) ? 4 : 1),
    { start: margin, end: margin + file.length },
  ];
}

/** Every place at this many source pixels for each of the file's. */
function shiftedPlacements(axis: Axis, ratio: number): Placement[] {
  const { source, file } = axis;
  const length = Math.round(ratio * file.length);
  // The sides of a resized file are rounded to even numbers.
  if (ratio !== 1 && Math.abs(length - source.length) < 2 * ratio) return [];
  const byBars = [0, 1].map((end) => Math.round(source.picture[end] - ratio * file.picture[end]));
  const near = barsDifferOn(axis) ? byBars.flatMap((start) => [start - EDGE_REACH, start + EDGE_REACH]) : [];
  const starts = [0, source.length - length, ...near];
  return steps(Math.min(...starts), Math.max(...starts)).map((start) => ({
    start,
    end: start + length,
  }));
}

/** The edges of bars, moved by a few pixels in either clip. */
function placementsNearBars(axis: Axis): Placement[] {
  if (!barsDifferOn(axis)) return [];
  const { source, file } = axis;
  const moves = steps(-EDGE_REACH, EDGE_REACH);
  const near = ([start, end]: Range): Range[] => moves.flatMap((a) => moves.map((b): Range => [start + a, end + b]));
  const [inSource, inFile] = [source, file].map(({ length, picture }): Range[] => [[0, length], picture]);
  return [
    ...inFile.flatMap((own) => near(source.picture).map((wanted) => placement(axis, wanted, own))),
    ...inSource.flatMap((wanted) => near(file.picture).map((own) => placement(axis, wanted, own))),
  ];
}

function movedPlacements({ start, end }: Placement, step: number): Placement[] {
  const moves = [-step, 0, step];
  return moves.flatMap((a) => moves.map((b) => ({ start: Math.round(start + a), end: Math.round(end + b) })));
}

/** Gives one minus the correlation of the two pictures, at scattered points of the source's. */
function errorMeter(source: Samples, file: Samples): (placements: Placement[]) => number {
  const random = seededRandom();
  const within = (length: number): number => Math.floor((MARGIN + (1 - 2 * MARGIN) * random()) * length);
  const { picture } = source;
  const { width, height } = file.format;
  const samples = source.frames.map((frame, sample) => {
    const lumaAt = lumaReader(frame, source.format);
    const points = Array.from({ length: POINTS / source.frames.length }, () => {
      const x = picture.x + within(picture.width);
      const y = picture.y + within(picture.height);
      return { x: x + 0.5, y: y + 0.5, wanted: lumaAt(y * source.format.width + x) };
    });
    const ownAt = lumaReader(file.frames[sample], file.format);
    return { points, lumas: new Uint8Array(width * height).map((_, pixel) => Math.round(ownAt(pixel))) };
  });
  return ([across, down]) => {
    const scaleX = width / (across.end - across.start);
    const scaleY = height / (down.end - down.start);
    let count = 0;
    let a = 0;
    let b = 0;
    let aa = 0;
    let bb = 0;
    let ab = 0;
    for (const { points, lumas } of samples) {
      for (const { x, y, wanted } of points) {
        if (x < across.start || x > across.end || y < down.start || y > down.end) continue;
        const ownX = Math.min(Math.max((x - across.start) * scaleX - 0.5, 0), width - 1.001);
        const ownY = Math.min(Math.max((y - down.start) * scaleY - 0.5, 0), height - 1.001);
        const at = (ownY | 0) * width + (ownX | 0);
        const right = ownX - (ownX | 0);
        const upper = lumas[at] + right * (lumas[at + 1] - lumas[at]);
        const lower = lumas[at + width] + right * (lumas[at + width + 1] - lumas[at + width]);
        const seen = upper + (ownY - (ownY | 0)) * (lower - upper);
        count++;
        a += wanted;
        b += seen;
        aa += wanted * wanted;
        bb += seen * seen;
        ab += wanted * seen;
      }
    }
    const correlation = (count * ab - a * b) / Math.sqrt((count * aa - a * a) * (count * bb - b * b));
    if (count < LEAST_SHARE * POINTS || !Number.isFinite(correlation)) return 1;
    return 1 - correlation + MIN_ERROR;
  };
}

const lengthOf = ({ start, end }: Placement): number => end - start;

function penaltyOf([across, down]: Placement[], { width, height }: FrameFormat): number {
  if (lengthOf(across) === width && lengthOf(down) === height) return 1;
  const keepsShape = Math.abs((lengthOf(across) * height) / (lengthOf(down) * width) - 1) < 2 / Math.min(width, height);
  return keepsShape ? PENALTIES.resized : PENALTIES.reshaped;
}

/** Undefined where the file is the whole source, at whatever size. */
function findPlacements(source: Samples, file: Samples): Placement[] | undefined {
  const axes = axesOf(source, file);
  const errorOf = errorMeter(source, file);
  const plain = axes.map(plainPlacements);
  const stretch = plain.map(([first]) => first);
  const ofStretch = errorOf(stretch);
  // The search follows the one that fits best, and gives the one that is likeliest.
  let nearest = { placements: stretch, error: ofStretch };
  let likeliest = { ...nearest, penalised: ofStretch * Math.min(PENALTIES.resized, penaltyOf(stretch, file.format)) };
  function tryAll(candidates: Placement[][]): boolean {
    const before = nearest;
    for (const placements of candidates) {
      const error = errorOf(placements);
      const penalised = error * penaltyOf(placements, file.format);
      if (error < nearest.error) nearest = { placements, error };
      if (penalised < likeliest.penalised) likeliest = { placements, error, penalised };
    }
    return nearest !== before;
  }
  const tryOn = (index: number, candidates: Placement[]): boolean =>
    tryAll(candidates.map((candidate) => nearest.placements.with(index, candidate)));

  tryAll(plain[0].flatMap((across) => plain[1].map((down) => [across, down])));
  for (const index of [1, 0, 1, 0]) {
    const ratios = new Set([1, lengthOf(nearest.placements[1 - index]) / axes[1 - index].file.length]);
    const shifted = [...ratios].flatMap((ratio) => shiftedPlacements(axes[index], ratio));
    tryOn(index, [...plain[index], ...shifted, ...placementsNearBars(axes[index])]);
  }
  // A crop that was resized too may lie anywhere.
  for (let step = 2 ** Math.floor(Math.log2(source.format.width / 16)); step >= 1; step /= 2) {
    for (let moved = true; moved; )
      moved = [0, 1].map((index) => tryOn(index, movedPlacements(nearest.placements[index], step))).includes(true);
  }

  const { placements, error } = likeliest;
  const hasOtherBars = axes.some(barsDifferOn);
  // A mere shift is the camera's motion between two frames that are not quite of the same moment.
  const isShift = axes.every(
    ({ source, file }, index) =>
      Math.abs(lengthOf(placements[index]) - source.length) < (1.5 * source.length) / file.length,
  );
  const isUnscaledCrop = penaltyOf(placements, file.format) === 1 && !sameSize(source.format, file.format);
  if (isShift && !hasOtherBars && !isUnscaledCrop) return undefined;
  const lead = hasOtherBars ? CLEAR_LEAD.withBars : CLEAR_LEAD.without;
  return error < Math.min(MAX_ERROR, lead * ofStretch) ? placements : undefined;
}

/** What is left of `area` where the file's bars cover lines of the source that are plainly no bars. */
function outsideBars(area: Rect, placed: Rect, source: Samples, file: Samples): Rect {
  const detector = new CropDetector(source.format, LIT_LEVEL);
  for (const frame of source.frames) detector.add(frame);
  if (!detector.picture) return area;
  const lit = overlapOf([detector.picture, area]);
  const own = scaleArea(file.picture, file.format, placed);
  const [[x, right], [y, bottom]] = AXES.map(([start, side]): Range => {
    const line = Math.max(1, placed[side] / file.format[side]);
    const first = placed[start] + own[start];
    const last = first + own[side];
    return [
      first - lit[start] >= line ? first : area[start],
      lit[start] + lit[side] - last >= line ? last : area[start] + area[side],
    ];
  });
  return { x, y, width: right - x, height: bottom - y };
}

/** Inwards, but an odd side of the frame keeps its last line. */
function onChromaSamples({ x, y, width, height }: Rect, format: FrameFormat): Rect {
  const step = format.layout === "rgba" || format.layout === "yuv444p" ? 1 : 2;
  const [left, top] = [x, y].map((start) => step * Math.ceil(Math.round(start) / step));
  const endOf = (end: number, length: number): number =>
    Math.round(end) === length ? length : step * Math.floor(Math.round(end) / step);
  return {
    x: left,
    y: top,
    width: endOf(x + width, format.width) - left,
    height: endOf(y + height, format.height) - top,
  };
}

/** Undefined where both hold the whole picture. */
export function findRegistration(source: Samples, file: Samples): Registration | undefined {
  const whole = wholeOf(source.format);
  const [across, down] = findPlacements(source, file) ?? [];
  const placed = across
    ? { x: across.start, y: down.start, width: across.end - across.start, height: down.end - down.start }
    : whole;
  const area = onChromaSamples(outsideBars(overlapOf([placed, whole]), placed, source, file), source.format);
  const isTooSmall = Math.min(area.width, area.height) < 2;
  if (isTooSmall || (!across && sameArea(area, whole))) return undefined;
  return { area, window: scaleArea({ ...area, x: area.x - placed.x, y: area.y - placed.y }, placed, file.format) };
}

/** The picture that every file holds, so that all are scored on the same pixels. Undefined if that is too little. */
export function commonArea(source: FrameFormat, files: { registration?: Registration }[]): Rect | undefined {
  const areas = files.map(({ registration }) => registration?.area ?? wholeOf(source));
  const common = overlapOf([wholeOf(source), ...areas]);
  const pixelsIn = ({ width, height }: Rect): number => Math.max(0, width) * Math.max(0, height);
  return pixelsIn(common) >= Math.min(...areas.map(pixelsIn)) / 2 ? common : undefined;
}
