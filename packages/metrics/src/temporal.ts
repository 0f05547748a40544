// How steady a video is from frame to frame: tOF and warping error. Their figures depend on the flow estimator, which is
// ours (pyramidal Lucas–Kanade at half size), so they do not compare with those of papers.

import type { Plane } from "./score.ts";

export interface TemporalScore {
  /** The mean distance, in pixels, between the distorted video's optical flow and the reference's. */
  tOf: number;
  /** The mean squared difference, in 8-bit levels, of a distorted frame from the one before, moved along the reference's flow. */
  warpingError: number;
}

interface Field {
  width: number;
  height: number;
  data: Float32Array;
}

type Flow = [Field, Field];

const SMALLEST_SIDE = 12;
const WINDOW_REACH = 3;
/** Keeps the flow still where there is no texture. In squared levels a pixel. */
const DAMPING = 1;
/** In levels. Where the reference differs more along its own flow, something was uncovered. */
const OCCLUSION = 10;

function fieldOf(width: number, height: number, valueAt: (x: number, y: number, index: number) => number): Field {
  const data = new Float32Array(width * height);
  for (let y = 0, index = 0; y < height; y++)
    for (let x = 0; x < width; x++, index++) data[index] = valueAt(x, y, index);
  return { width, height, data };
}

/** In 8-bit levels. */
function levelsOf({ width, height, data, depth = 8 }: Plane): Field {
  if (depth === 8) return { width, height, data: new Float32Array(data) };
  const samples = new Uint16Array(data.buffer, data.byteOffset, width * height);
  return { width, height, data: Float32Array.from(samples, (sample) => sample / 2 ** (depth - 8)) };
}

/** Bilinear, with repeated edges. */
function sample({ width, height, data }: Field, wantedX: number, wantedY: number): number {
  const x = Math.min(Math.max(wantedX, 0), width - 1);
  const y = Math.min(Math.max(wantedY, 0), height - 1);
  const across = x % 1;
  const down = y % 1;
  const at = Math.floor(y) * width + Math.floor(x);
  const right = across > 0 ? 1 : 0;
  const below = down > 0 ? width : 0;
  const upper = data[at] + across * (data[at + right] - data[at]);
  return upper + down * (data[at + below] + across * (data[at + below + right] - data[at + below]) - upper);
}

function halve(field: Field): Field {
  return fieldOf(Math.ceil(field.width / 2), Math.ceil(field.height / 2), (x, y) =>
    sample(field, 2 * x + 0.5, 2 * y + 0.5),
  );
}

/** The mean over a window, with nothing past the edges. */
function windowed({ width, height, data }: Field): Float32Array {
  const along = (values: Float32Array, step: number, length: number, lines: number, lineStep: number): Float32Array => {
    const means = new Float32Array(values.length);
    for (let start = 0; start < lines * lineStep; start += lineStep) {
      for (let place = -WINDOW_REACH, sum = 0; place < length; place++) {
        if (place + WINDOW_REACH < length) sum += values[start + (place + WINDOW_REACH) * step];
        if (place > WINDOW_REACH) sum -= values[start + (place - WINDOW_REACH - 1) * step];
        if (place >= 0) means[start + place * step] = sum / (2 * WINDOW_REACH + 1);
      }
    }
    return means;
  };
  return along(along(data, 1, width, height, width), width, height, width, 1);
}

/** The flow of a picture twice as large. */
function enlarged(flow: Flow, { width, height }: Field): Flow {
  return flow.map((own) => fieldOf(width, height, (x, y) => 2 * sample(own, x / 2 - 0.25, y / 2 - 0.25))) as Flow;
}

function warped(field: Field, [u, v]: Flow): Field {
  return fieldOf(field.width, field.height, (x, y, index) => sample(field, x + u.data[index], y + v.data[index]));
}

function refined(earlier: Field, later: Field, flow: Flow): Flow {
  const { width, height, data } = later;
  const moved = warped(earlier, flow).data;
  const across = fieldOf(
    width,
    height,
    (x, _, at) => (data[x + 1 < width ? at + 1 : at] - data[x > 0 ? at - 1 : at]) / 2,
  ).data;
  const down = fieldOf(
    width,
    height,
    (_, y, at) => (data[y + 1 < height ? at + width : at] - data[y > 0 ? at - width : at]) / 2,
  ).data;
  // Each pixel's own flow is taken back out, so that a window is solved for one flow and noise does not build up.
  const change = data.map(
    (value, at) => value - moved[at] + across[at] * flow[0].data[at] + down[at] * flow[1].data[at],
  );
  const mean = (first: Float32Array, second: Float32Array) =>
    windowed({ width, height, data: first.map((value, at) => value * second[at]) });
  const xx = mean(across, across);
  const xy = mean(across, down);
  const yy = mean(down, down);
  const xt = mean(across, change);
  const yt = mean(down, change);
  const [u, v] = flow.map((own) => own.data.slice());
  for (let at = 0; at < data.length; at++) {
    const a = xx[at] + DAMPING;
    const b = xy[at];
    const c = yy[at] + DAMPING;
    const p = xt[at] + DAMPING * u[at];
    const q = yt[at] + DAMPING * v[at];
    u[at] = (c * p - b * q) / (a * c - b * b);
    v[at] = (a * q - b * p) / (a * c - b * b);
  }
  return [
    { width, height, data: u },
    { width, height, data: v },
  ];
}

/** For each pixel of `later`, the way to where it was in `earlier`. */
function flowOf(earlier: Field, later: Field): Flow {
  const still = fieldOf(later.width, later.height, () => 0);
  const isSmallest = Math.min(later.width, later.height) < 2 * SMALLEST_SIDE;
  return refined(
    earlier,
    later,
    isSmallest ? refined(earlier, later, [still, still]) : enlarged(flowOf(halve(earlier), halve(later)), later),
  );
}

/** Each is two consecutive lumas. */
export function temporalScore(referencePlanes: [Plane, Plane], distortedPlanes: [Plane, Plane]): TemporalScore {
  const reference = referencePlanes.map(levelsOf);
  const distorted = distortedPlanes.map(levelsOf);
  const [wanted, seen] = [reference, distorted].map(([earlier, later]) => flowOf(halve(earlier), halve(later)));
  const distances = wanted[0].data.map(
    (u, at) => 2 * Math.hypot(u - seen[0].data[at], wanted[1].data[at] - seen[1].data[at]),
  );
  const flow = enlarged(wanted, reference[1]);
  const [expected, moved] = [reference, distorted].map(([earlier]) => warped(earlier, flow).data);
  let squares = 0;
  let visible = 0;
  for (let at = 0; at < moved.length; at++) {
    if (Math.abs(expected[at] - reference[1].data[at]) > OCCLUSION) continue;
    squares += (moved[at] - distorted[1].data[at]) ** 2;
    visible++;
  }
  return {
    tOf: distances.reduce((sum, distance) => sum + distance) / distances.length,
    warpingError: squares / Math.max(1, visible),
  };
}
