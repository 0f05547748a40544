import { expect, test } from "vitest";
import { noise } from "../../../testing/media.ts";
import { gainOfAll } from "../src/adapt/gain.ts";
import { decibelsPerBit, meritOf } from "../src/adapt/price.ts";
import { groupScenes } from "../src/adapt/scenes.ts";

const format = { width: 128, height: 72, layout: "yuv420p", depth: 8 };
const context = { signal: new AbortController().signal, onProgress() {} };
const LUMAS = format.width * format.height;
/** Brightness, grain and colour. */
const LOOKS = { night: [30, 8, 150], dusk: [33, 8, 149], snow: [220, 2, 128], grass: [110, 60, 100] };

/** Each shot is a look, its frames and the bytes of each. */
function stretchesOf(shots, most = 16) {
  const frames = shots.flatMap(([look, count, bytes = 10_000]) => Array(count).fill({ look, bytes }));
  const clip = {
    video: { format },
    async *frames() {
      for (const [index, { look }] of frames.entries()) {
        const [brightness, grain, colour] = LOOKS[look];
        yield noise(1.5 * LUMAS, index + 1).map((value, at) => (at < LUMAS ? brightness + (value % grain) : colour));
      }
    },
  };
  const bytes = frames.map((frame) => frame.bytes);
  return groupScenes(clip, bytes, most, context);
}

/** The start of each stretch, and a letter for its set. */
async function layoutOf(...args) {
  const stretches = await stretchesOf(...args);
  const sets = [...new Set(stretches.map(({ set }) => set))];
  expect(sets.toSorted()).toEqual([...sets.keys()]);
  return stretches.map(({ start, set }) => `${start}${"abcdef"[sets.indexOf(set)]}`).join(" ");
}

const shots = (text) => text.split(" ").map((look) => [look, 10]);

test("a scene that comes back, or one like it, shares its set", async () => {
  expect(await layoutOf(shots("night snow dusk grass snow"))).toBe("0a 10b 20a 30c 40b");
});

test("a scene with too few bytes to pay for a set joins another", async () => {
  expect(await layoutOf([...shots("night snow"), ["grass", 10, 100]])).toMatch(/^0a 10b( 20a)?$/);
  expect(await layoutOf([...shots("night"), ["snow", 10, 100]])).toBe("0a");
});

test("there are never more sets than are allowed, however many scenes there are", async () => {
  const many = Array.from({ length: 150 }, (_, shot) => [["night", "snow", "grass"][shot % 3], 1]);
  expect(await layoutOf(many)).toBe(many.map((_, shot) => shot + "abc"[shot % 3]).join(" "));
  expect(await layoutOf(many, 2)).not.toContain("c");
  expect(await layoutOf(many, 1)).toBe("0a");
});

test("the gains of a clip's parts are pooled as their squared errors are", () => {
  const part = (luma, share) => ({ gain: { luma, chroma: 0, margin: 0 }, share });
  expect(gainOfAll([part(10, 0.5), part(0, 0.5)]).luma).toBeCloseTo(-10 * Math.log10(0.55));
});

test("weights pay for their bytes at the stream's slope, and for any harm to chroma", () => {
  const price = { videoBytes: 100_000, slope: 4 };
  expect(meritOf({ luma: 5, chroma: 9 }, 100_000, price)).toBeCloseTo(1);
  expect(meritOf({ luma: 1, chroma: -3 }, 0, price)).toBeCloseTo(0);
  expect(-meritOf({ luma: 0, chroma: 0 }, 1, price) / (6 * decibelsPerBit(price))).toBeCloseTo(1);
});
