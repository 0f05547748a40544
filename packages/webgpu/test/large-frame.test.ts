import { expect, test, vi } from "vitest";
import { DEMO, ffmpeg, largestDifference } from "../../../testing/media.ts";
import { contextOf, framesOf, HEVC, modelNamed, startBackend } from "../../../testing/pipeline.ts";
import { ON_OTHER_ADAPTER } from "../../../testing/shared.ts";
import { shrinkGroup } from "../../core/src/pipeline/method.ts";
import { rgbaFormat } from "../../core/src/video/frame.ts";

/** WebGPU's default, and all that lavapipe has. */
const BINDING_BYTES = 128 * 2 ** 20;

test("a 1080p frame is tiled to fit bindings of 128 MiB, and gives what the native backend does", async ({ skip }) => {
  using gpu = await startBackend("webgpu");
  skip(!ON_OTHER_ADAPTER && gpu.gpu.maxBufferBytes > BINDING_BYTES, "this adapter has larger bindings");
  using native = await startBackend("native");
  const format = rgbaFormat({ width: 1920, height: 1080 });
  const frames = [
    new Uint8Array(ffmpeg("-i", DEMO, "-s", "1920x1080", "-pix_fmt", "rgba", "-frames:v", 1, "-f", "rawvideo", "-")),
  ];
  const method = { ...(await modelNamed("selfc-codec")), encoding: HEVC };
  const shrink = async (backend) =>
    framesOf(backend, await shrinkGroup(backend.upload(frames, format), method, contextOf(backend)));

  using runs = vi.spyOn(gpu.gpu, "arena");
  expect(largestDifference(await shrink(gpu), await shrink(native))).toBeLessThanOrEqual(1);
  expect(runs.mock.calls.length).toBeGreaterThan(1);
});
