import { expect, test } from "vitest";
import { FramePacer } from "../src/pace.ts";

/**
 * Plays frames 40 ms apart on a GPU that takes `costOf(frame)` for each unit of an exit's work. It gives for each frame
 * whether it was shown, and the changes of what is on screen: an exit's index, or "plain".
 */
function play(frames, costOf, lag = 0, works = [1]) {
  const pace = Object.assign(new FramePacer(lag, works), { interval: 40 });
  const changes = [];
  const running = [];
  const shown = [];
  let freeAt = 0;
  let drawn = 0;
  for (let frame = 0; frame < frames; frame++) {
    const now = 40 * frame;
    while (running[0]?.end + lag <= now) {
      const { start, end } = running.shift();
      pace.finish(end + lag, end - start);
    }
    const isAdmitted = pace.admit(now, 0, false);
    if (isAdmitted) {
      freeAt = Math.max(freeAt, now) + costOf(frame) * works[pace.depth];
      running.push({ start: now, end: freeAt });
      drawn++;
    }
    shown.push(isAdmitted && pace.keepsUp);
    const showing = pace.keepsUp ? pace.depth : "plain";
    if (showing !== changes.at(-1)) changes.push(showing);
  }
  return { pace, shown, drawn, changes };
}

test.each([0, 100])("a fast GPU restores every frame after its trial, with answers that are %i ms late", (lag) => {
  expect(play(200, () => 10, lag).shown.slice(4)).not.toContain(false);
});

test("a slow GPU is never shown, and is tried only rarely", () => {
  const { pace, shown, drawn } = play(1500, () => 300);
  expect([pace.isTooSlow, shown.includes(true)]).toEqual([true, false]);
  expect(drawn).toBeLessThan(7);
});

test("a GPU that falls behind gives way within half a second, and comes back once it is fast", () => {
  const { shown } = play(600, (frame) => (frame >= 50 && frame < 100 ? 120 : 10));
  expect(shown.slice(62, 100)).not.toContain(true);
  expect(shown.slice(400)).not.toContain(false);
});

const EXITS = [1, 5];

test.each([
  ["the full exit", 7, ["plain", 1]],
  ["the light exit, when the full one just fails", 8.2, ["plain", 0]],
  ["the light exit, when that just keeps up", 39, ["plain", 0]],
  ["the plain video", 45, ["plain"]],
])("a steady GPU stays with %s for ten minutes", (_, cost, expected) => {
  for (const lag of [0, 100]) {
    const { changes, pace } = play(15_000, () => cost, lag, EXITS);
    expect([changes, pace.isTooSlow]).toEqual([expected, expected.length === 1]);
  }
});

test.each([8.4, 10, 14])("a GPU that slows to %d ms goes light without the plain video, and returns once", (cost) => {
  const { changes, shown } = play(2000, (frame) => (frame >= 100 && frame < 1000 ? cost : 4), 0, EXITS);
  expect(changes).toEqual(["plain", 1, 0, 1]);
  expect(shown.slice(200)).not.toContain(false);
});

test("a GPU that slows down fivefold ends at the light exit, and one that stalls at the plain video", () => {
  const slowingTo = (cost) => play(1000, (frame) => (frame < 100 ? 6 : cost), 0, EXITS);
  expect(slowingTo(30).shown.slice(125)).not.toContain(false);
  expect(slowingTo(300).shown.slice(110)).not.toContain(true);
  expect(slowingTo(300).pace.isTooSlow).toBe(true);
});

test("a GPU whose speed keeps changing settles at the light exit", () => {
  const { changes } = play(15_000, (frame) => (frame % 750 < 650 ? 5 : 12), 0, EXITS);
  expect(changes).toEqual(["plain", 1, 0, 1, 0, 1, 0]);
});

test("a paused frame brings the full exit back only if it was fast by a margin", () => {
  const { pace } = play(100, () => 10, 0, EXITS);
  pace.finishStill(35);
  expect(pace.depth).toBe(0);
  pace.finishStill(15);
  expect(pace.depth).toBe(1);
});
