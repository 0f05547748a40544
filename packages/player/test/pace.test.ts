import { expect, test } from "vitest";
import { FramePacer } from "../src/pace.ts";

/** Plays frames 40 ms apart on a GPU that takes `costOf(frame)` for each, and gives for each whether it was shown. */
function play(frames, costOf, lag = 0) {
  const pace = Object.assign(new FramePacer(lag), { interval: 40 });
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
      freeAt = Math.max(freeAt, now) + costOf(frame);
      running.push({ start: now, end: freeAt });
      drawn++;
    }
    shown.push(isAdmitted && pace.keepsUp);
  }
  return { pace, shown, drawn };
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
