import { afterEach, expect, test, vi } from "vitest";
import { Playback } from "../src/playback.ts";

afterEach(() => vi.unstubAllGlobals());

const settled = () => new Promise((done) => setTimeout(done));

function startPlayback() {
  vi.stubGlobal(
    "VideoFrame",
    class {
      close() {}
    },
  );
  const video = Object.assign(new EventTarget(), { playbackRate: 1, requestVideoFrameCallback: vi.fn() });
  const queue = { submit() {}, async onSubmittedWorkDone() {} };
  const counts = { framesRestored: 0, framesSkipped: 0 };
  const render = vi.fn();
  new Playback({
    video,
    counts,
    signal: new AbortController().signal,
    isEnabled: () => true,
    onState() {},
    gpu: { lag: 0, device: { queue, createCommandEncoder: () => ({ finish() {} }) } },
    context: { getCurrentTexture() {} },
    restorer: { exits: [{ name: "full", work: 1 }], at: () => ({ intake: { async take() {} }, renderer: { render } }) },
    onFault: expect.unreachable,
  });
  function present(presentedFrames, mediaTime) {
    video.requestVideoFrameCallback.mock.lastCall[0](0, { presentedFrames, mediaTime });
    return settled();
  }
  return { video, counts, render, present };
}

test("a short loop that shows one frame between its seeks is restored all the same", async () => {
  const { video, counts, present } = startPlayback();
  for (let loop = 1; loop <= 3; loop++) {
    await present(loop, 0);
    video.dispatchEvent(new Event("seeked"));
  }
  expect(counts.framesRestored).toBe(2);
});

test("a frame is drawn for its own time, and for the playhead's while a seek has not presented it", async () => {
  const { video, render, present } = startPlayback();
  video.currentTime = 2.5;
  for (const frame of [1, 2]) await present(frame, frame);
  Object.assign(video, { paused: true }).dispatchEvent(new Event("pause"));
  await settled();
  Object.assign(video, { seeking: true, currentTime: 7.5 }).dispatchEvent(new Event("seeking"));
  Object.assign(video, { seeking: false }).dispatchEvent(new Event("seeked"));
  await settled();
  await present(3, 7);
  expect(render.mock.calls.map(([, , { seconds }]) => seconds)).toEqual([2, 2, 7.5, 7]);
});
