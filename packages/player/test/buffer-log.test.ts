import { expect, test } from "vitest";
import { BufferLog } from "../src/stream/buffer-log.ts";

const bufferedAt = (...ranges) => ({ length: ranges.length, start: (at) => ranges[at][0], end: (at) => ranges[at][1] });

function logAt(currentTime) {
  const video = Object.assign(new EventTarget(), { currentTime, seeking: false, buffered: bufferedAt() });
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

test("a segment is forgotten once it is far behind the playhead and out of the buffer", () => {
  const { video, log, append } = logAt(0);
  for (const start of [58, 100]) append(start, "low");
  Object.assign(video, { currentTime: 61, buffered: bufferedAt([3, 4], [60, 62]) });
  append(62, "high");
  expect([1, 3, 5, 59, 101].map((time) => log.rungsAt(time, 1))).toEqual([[], ["low"], [], ["low"], ["low"]]);
});
