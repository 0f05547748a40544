import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect } from "vitest";
import { PYTHON } from "../scripts/python.js";
import { demoFrames, noise, ROOT } from "./media.ts";

/** Asks `reference.py`. */
export function reference(question, requests) {
  const input = JSON.stringify(requests, (_, value) =>
    value instanceof Uint8Array ? Buffer.from(value).toString("base64") : value,
  );
  return JSON.parse(execFileSync(PYTHON, [join(ROOT, "testing/reference.py"), question], { input }).toString());
}

/** Holds a way of scoring two frames to the figures of scikit-image and pytorch-msssim. */
export async function expectScoresOfScikitImage(score) {
  const width = 157;
  const height = 141;
  const [frame, , later] = demoFrames(width, height, 3);
  const jitter = (seed) => noise(frame.length, seed).map((value) => value & 1);
  const pairs = [
    { first: frame, second: later, border: 4 },
    { first: frame, second: jitter(1).map((bit, i) => frame[i] ^ bit), border: 0 },
    { first: frame, second: frame.map((value) => 255 - value), border: 2 },
    // Bright and flat, where a variance in float32 is at its worst.
    { first: jitter(2).map((bit) => 254 + bit), second: jitter(3).map((bit) => 252 + 3 * bit), border: 4 },
    { first: noise(frame.length, 4), second: noise(frame.length, 5), border: 65 },
  ].map((pair) => ({ ...pair, width, height }));
  // With sides that halve evenly four times, since pytorch-msssim pads odd ones with zeros.
  const [large, next] = demoFrames(212, 180, 2);
  pairs.push({ first: large, second: next, border: 2, width: 212, height: 180 });
  for (const [index, expected] of reference("scores", pairs).entries()) {
    const actual = await score(pairs[index]);
    expect(Math.abs(actual.psnrY - expected.psnrY)).toBeLessThan(0.001);
    expect(Math.abs(actual.psnrRgb - expected.psnrRgb)).toBeLessThan(0.001);
    expect(Math.abs(actual.ssimY - expected.ssimY)).toBeLessThan(0.0001);
    expect(actual.msSsimY).toEqual(expected.msSsimY && expect.closeTo(expected.msSsimY, 4));
  }
}
