import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { DEMO, ffmpeg, probe, scratchFolder } from "../../../testing/media.ts";
import { contextOf, lossy, nativeMedia, startCpuBackend } from "../../../testing/pipeline.ts";
import { FULL_SIZE, filterModel } from "../../core/src/model/filters.ts";
import { measureMethod } from "../src/measure/round-trip.ts";
import { pointOf } from "../src/report/result.ts";

const scratch = scratchFolder(afterAll);
const media = nativeMedia(scratch);
const context = contextOf(await startCpuBackend(), media);
const source = join(scratch, "source.mkv");
ffmpeg(
  "-i",
  DEMO,
  "-frames:v",
  6,
  "-vf",
  "crop=512:288",
  "-pix_fmt",
  "yuv420p",
  "-colorspace",
  "bt709",
  "-c:v",
  "ffv1",
  source,
);

const scaleTo = (size) => `scale=${size}:flags=lanczos+accurate_rnd+full_chroma_int`;

/** The mean over frames of ffmpeg's own PSNR, on BT.601 luma made from 8-bit RGB and kept in 16 bits. */
function psnrByHand(small) {
  const luma = `${scaleTo("512:288")},format=rgb24,crop=508:284,format=gbrp16le,scale=out_color_matrix=bt601,format=yuv444p16le,setpts=N/TB`;
  const graph = `[0]${luma}[a];[1]${luma}[b];[a][b]psnr=stats_file=-`;
  const log = ffmpeg("-i", small, "-i", source, "-lavfi", graph, "-f", "null", "-").toString();
  const errors = [...log.matchAll(/mse_y:(\S+)/g)].map(([, error]) => Number(error) / 256 ** 2);
  return errors.reduce((sum, error) => sum + 10 * Math.log10(255 ** 2 / error), 0) / errors.length;
}

test.each([
  [2, 22],
  [2, 32],
  [1, 32],
])("at 1/%i size and QP %i, bytes and PSNR-Y are those of the same steps in ffmpeg", async (scale, qp) => {
  const small = join(scratch, `${scale}-${qp}.mp4`);
  const x265 = ["-c:v", "libx265", "-preset", "veryfast", "-qp", qp, "-x265-params", "info=0:log-level=error"];
  // As HEVC has it. Unless it is told, ffmpeg 5 takes chroma to lie between the pixels.
  const leftSited = "in_h_chr_pos=0:out_h_chr_pos=0";
  ffmpeg("-i", source, "-vf", scaleTo(`iw/${scale}:ih/${scale}:${leftSited}`), ...x265, small);

  const clip = await media.open(source, "source");
  const model = scale === 1 ? FULL_SIZE : filterModel("lanczos", scale);
  const ours = pointOf(
    await measureMethod(clip, { ...model, encoding: lossy({ qp }) }, { border: 2 }, context),
    clip.video,
  );
  expect(Math.abs(ours.bytes / probe(small).video.bytes - 1)).toBeLessThan(0.01);
  expect(Math.abs(ours.psnrY - psnrByHand(small))).toBeLessThan(0.05);
});
