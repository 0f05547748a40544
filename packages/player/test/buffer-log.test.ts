import { expect, test } from "vitest";
import { BufferLog } from "../src/stream/buffer-log.ts";

function logAt(currentTime) {
  const video = Object.assign(new EventTarget(), { currentTime, seeking: false });
  const log = new BufferLog(video, new AbortController().signal);
  function append(start, rung) {
    log.offer(start, start + 2, rung);
    log.confirm(start);
  }
  for (const start of [0, 2, 4]) append(start, "low");
  return { video, log, append };
}

test("a segment that replaces one in the decoder leaves both open, until a seek", () => {
  const { video, log, append } = logAt(1.5);
  for (const start of [0, 2, 4]) append(start, "high");
  expect([1.9, 2, 4].map((time) => log.rungsAt(time, 1))).toEqual([["low", "high"], ["low", "high"], ["high"]]);
  video.dispatchEvent(new Event("seeking"));
  expect([1.9, 2].map((time) => log.rungsAt(time, 1))).toEqual([["high"], ["high"]]);
});

test("a segment that is only offered replaces nothing, and proves nothing where the log is empty", () => {
  const { video, log } = logAt(0);
  for (const start of [4, 6]) log.offer(start, start + 2, "high");
  video.dispatchEvent(new Event("seeking"));
  expect([5, 7].map((time) => log.rungsAt(time, 1))).toEqual([["low", "high"], []]);
});
