import { expect, test } from "vitest";
import { seededRandom } from "../src/adapt/random.ts";
import { matchFrames } from "../src/compare/matching.ts";
import { signatureMaker } from "../src/compare/signature.ts";

const format = { width: 64, height: 36, layout: "yuv444p", depth: 8, matrix: "bt709", fullRange: false };
const signatureOf = signatureMaker(format, { x: 0, y: 0, ...format });
const random = seededRandom();
const range = (from, to) => Array.from({ length: to - from }, (_, step) => from + step);

/** A pan, so many pixels on. */
const shot = (shift, noise = 0) =>
  signatureOf(
    new Uint8Array(3 * 64 * 36).map((_, at) => {
      const x = (at % 64) + shift;
      const y = at >> 6;
      return 120 + 40 * Math.sin(x / 3 + y / 5) + 40 * Math.sin(x / 11 - y / 7) + noise * (random() - 0.5);
    }),
  );

async function shownBy(wanted, seen) {
  const places = await matchFrames(wanted, seen, { around: 0, converted: false, signal: new AbortController().signal });
  return seen.map((_, place) => (places.includes(place) ? places.indexOf(place) : null));
}

test("any mix of cuts, losses and repeats is undone", async () => {
  const wanted = range(0, 40).map((frame) => shot(frame));
  const coded = range(0, 40).map((frame) => shot(frame, 6));
  for (let trial = 0; trial < 30; trial++) {
    const frames = range(Math.floor(6 * random()), 40 - Math.floor(6 * random())).flatMap((frame, at, all) => {
      const chance = at < 2 || at > all.length - 3 ? 0.5 : random();
      return chance < 0.1 ? [] : chance > 0.9 ? [frame, frame] : frame;
    });
    const shown = await shownBy(
      wanted,
      frames.map((frame) => coded[frame]),
    );
    expect(shown.filter((frame) => frame !== null)).toEqual([...new Set(frames)]);
    expect(shown.map((frame, place) => frame ?? frames[place])).toEqual(frames);
  }
});

test("a still or slow scene under heavy noise stays in step", async () => {
  for (const speed of [0, 0.02]) {
    const wanted = range(0, 30).map((frame) => shot(speed * frame, 2));
    for (const length of [30, 24])
      expect(
        await shownBy(
          wanted,
          range(0, length).map((frame) => shot(speed * frame, 30)),
        ),
      ).toEqual(range(0, length));
  }
});

test("a foreign frame is left out where it was added, and scored where it took another's place", async () => {
  const wanted = range(0, 10).map((frame) => shot(frame));
  const black = signatureOf(new Uint8Array(3 * 64 * 36).fill(16));
  expect(await shownBy(wanted, wanted.toSpliced(4, 0, black))).toEqual([...range(0, 4), null, ...range(4, 10)]);
  expect(await shownBy(wanted, wanted.with(4, black))).toEqual(range(0, 10));
});

test("a starved encode that lags a little through a long clip has no slip", async () => {
  const wanted = range(0, 100).map((frame) => shot(0.2 * frame));
  const lagging = range(0, 100).map((frame) => shot(0.2 * (frame < 20 ? frame : frame - 1), 16));
  for (const length of [100, 90]) expect(await shownBy(wanted, lagging.slice(0, length))).toEqual(range(0, length));
});
