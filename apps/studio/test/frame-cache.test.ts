import { expect, test, vi } from "vitest";
import { FrameCache } from "../src/engine/frame-cache.ts";
import { FrameRing } from "../src/engine/frame-ring.ts";

test("the cache drops the frames that were used longest ago", () => {
  const cache = new FrameCache(12);
  for (const frame of [0, 1, 2]) cache.set("a", frame, { data: new Uint8Array(4) });
  cache.get("a", 0);
  cache.set("a", 3, { data: new Uint8Array(4) });
  expect([0, 1, 2, 3].filter((frame) => cache.get("a", frame))).toEqual([0, 2, 3]);
});

test("the ring on disk gives back its latest frames, and gives up when the disk is full", () => {
  const disk = new Uint8Array(1000);
  const file = {
    read: (target, { at }) => target.set(disk.subarray(at, at + target.length)),
    write: vi.fn((bytes, { at }) => disk.set(bytes, at) ?? bytes.length),
    truncate: vi.fn(),
  };
  const ring = new FrameRing(file, disk.length);
  const frameOf = (number) => ({
    width: 1 + (number % 3),
    height: 1,
    depth: number % 2 ? 8 : 10,
    data: new Uint8Array(4 + 4 * (number % 3)).fill(number),
  });
  const numbers = Array.from({ length: 300 }, (_, number) => number);
  for (const number of numbers) ring.set(`${number}`, frameOf(number));
  const kept = numbers.filter((number) => ring.has(`${number}`));
  expect(kept).toEqual(numbers.slice(-kept.length));
  expect(kept.length).toBeGreaterThan(120);
  expect(kept.map((number) => ring.get(`${number}`))).toEqual(kept.map(frameOf));

  file.write.mockReturnValueOnce(0);
  expect([ring.set("a", frameOf(1)), ring.set("b", frameOf(1)), ring.has("299")]).toEqual([false, false, false]);
  expect(file.truncate).toHaveBeenCalledWith(0);
});
