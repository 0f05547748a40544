import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { ffmpeg, H264, makeClip, scratchFolder } from "../../../testing/media.ts";
import { contextOf, nativeMedia, startCpuBackend } from "../../../testing/pipeline.ts";
import { SourceVideo } from "../../core/src/pipeline/source-video.ts";
import { Comparison } from "../src/measure/comparison.ts";

const scratch = scratchFolder(afterAll);

test("a comparison scores another tool's encode, with no model or tag, in any order", async () => {
  const context = contextOf(await startCpuBackend());
  const source = makeClip(join(scratch, "source.mp4"), { width: 48, height: 32, frames: 4, codec: H264 });
  const encode = join(scratch, "encode.mkv");
  ffmpeg("-i", source, "-vf", "negate=enable='eq(n,3)'", "-c:v", "ffv1", encode);
  const open = async (path) => new SourceVideo(await nativeMedia(scratch).open(path, "clip"));
  await using reference = await open(source);
  await using distorted = await open(encode);

  const comparison = new Comparison(0);
  const span = { start: 2, count: 2 };
  await comparison.add(span, await reference.read(span, context), await distorted.read(span, context), context.backend);
  expect(comparison.byFrame(4).map((score) => score && score.psnrY > 20)).toEqual([undefined, undefined, true, false]);
});
