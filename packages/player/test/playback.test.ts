import { afterEach, expect, test, vi } from "vitest";
import { Playback } from "../src/playback.ts";

afterEach(() => vi.unstubAllGlobals());

test("a short loop that shows one frame between its seeks is restored all the same", async () => {
  vi.stubGlobal(
    "VideoFrame",
    class {
      close() {}
    },
  );
  const video = Object.assign(new EventTarget(), { playbackRate: 1, requestVideoFrameCallback: vi.fn() });
  const queue = { submit() {}, async onSubmittedWorkDone() {} };
  const counts = { framesRestored: 0, framesSkipped: 0 };
  new Playback({
    video,
    counts,
    signal: new AbortController().signal,
    isEnabled: () => true,
    onState() {},
    gpu: { lag: 0, device: { queue, createCommandEncoder: () => ({ finish() {} }) } },
    context: { getCurrentTexture() {} },
    intake: { async take() {} },
    renderer: { render() {} },
    onFault: expect.unreachable,
  });
  for (let loop = 1; loop <= 3; loop++) {
    video.requestVideoFrameCallback.mock.lastCall[0](0, { presentedFrames: loop, mediaTime: 0 });
    await new Promise((done) => setTimeout(done));
    video.dispatchEvent(new Event("seeked"));
  }
  expect(counts.framesRestored).toBe(2);
});
