// Luma outside 16 to 235 through lossy round trips, read back by ffmpeg.

import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { ffmpeg, psnrOfLuma, ROOT, scratchFolder } from "../../../testing/media.ts";
import { contextOf, lossy, modelNamed, nativeMedia, startBackend, startCpuBackend } from "../../../testing/pipeline.ts";
import { measureMethod } from "../../analysis/src/measure/round-trip.ts";
import { buildReport } from "../../analysis/src/report/report.ts";
import {
  SmallVideo,
  usualRestoredEncoding,
  writeRestoredPlanes,
  writeRestoredVideo,
  writeSmallVideo,
} from "../src/pipeline/index.ts";

const scratch = scratchFolder(afterAll);
const media = nativeMedia(scratch);
const cpu = contextOf(await startCpuBackend(), media);
const FRAMES = 4;
let clips = 0;

function drawClip({ width, height }, layout, lum, cb = "128") {
  const path = join(scratch, `${clips++}.mkv`);
  const picture = `nullsrc=s=${width}x${height},format=yuv${layout}p,geq=lum='${lum}':cb='${cb}':cr=128`;
  ffmpeg("-f", "lavfi", "-i", picture, "-frames:v", FRAMES, "-c:v", "ffv1", path);
  return path;
}

const planeOf = (path, plane) => ffmpeg("-i", path, "-vf", `extractplanes=${plane}`, "-f", "rawvideo", "-");

/** For each frame, the mean of a strip of columns. */
function strips(plane, { width, height }, from, to) {
  return Array.from({ length: FRAMES }, (_, frame) => {
    const own = plane.subarray(frame * width * height, (frame + 1) * width * height);
    const strip = own.filter((_, at) => at % width >= from && at % width < to);
    return strip.reduce((sum, value) => sum + value, 0) / strip.length;
  });
}

async function roundTrip(source, name, chroma, context = cpu) {
  const method = { ...(await modelNamed(name)), encoding: lossy({ codec: "h264", qp: 17, chroma }) };
  const file = await writeSmallVideo(await media.open(source, "source"), method, context);
  await using small = new SmallVideo(await media.open(file, "small"), method);
  const restoration = small.restored(context);
  return {
    y4m: await writeRestoredPlanes(restoration, context),
    mp4: await writeRestoredVideo(restoration, usualRestoredEncoding(small.original.format), context),
  };
}

async function expectKept(name, size, layout, chroma, context) {
  const files = await roundTrip(drawClip(size, layout, "if(lt(X,32),250,4)"), name, chroma, context);
  for (const file of Object.values(files)) {
    const luma = planeOf(file, "y");
    for (const white of strips(luma, size, 0, 16)) expect(Math.abs(white - 250)).toBeLessThan(3);
    for (const black of strips(luma, size, 48, size.width)) expect(Math.abs(black - 4)).toBeLessThan(3);
  }
}

const EVEN = { width: 64, height: 32 };
const ODD = { width: 67, height: 33 };

test.each([
  ["cleanup", EVEN, "420", "420"],
  ["cleanup", ODD, "422", "444"],
  ["selfc-codec", ODD, "444", "420"],
  ["selfc-codec", EVEN, "420", "444"],
  ["live-x2", ODD, "422", "420"],
  ["full-size", ODD, "444", "420"],
  ["lanczos-x1.5", EVEN, "420", "444"],
  ["blend", EVEN, "420", "420"],
  ["minterpolate", EVEN, "420", "420"],
  ["tvrn-s", EVEN, "420", "420"],
  ["tvrn-s+selfc-codec", ODD, "420", "420"],
  ["blend+live-x2", EVEN, "444", "420"],
  ["mimo-vrn", ODD, "420", "420"],
  ["lstm-vrn", EVEN, "420", "420"],
  ["ristn", EVEN, "422", "420"],
  ["md-avsr", ODD, "420", "444"],
])("%s keeps luma 4 and 250 at %j, from %s through %s", (name, size, layout, chroma) =>
  expectKept(name, size, layout, chroma, cpu),
);

test("so does WebGPU", async () => {
  using gpu = await startBackend("webgpu");
  await expectKept("selfc-codec", ODD, "420", "420", contextOf(gpu, media));
});

test("a colour above white keeps its hue", async () => {
  const { y4m } = await roundTrip(drawClip(EVEN, "444", "250", "110"), "cleanup", "444");
  for (const blue of strips(planeOf(y4m, "u"), EVEN, 0, EVEN.width)) expect(Math.abs(blue - 110)).toBeLessThan(2);
});

test("a white that has gone leaves no trace in a dropped frame", async () => {
  const { y4m } = await roundTrip(drawClip(EVEN, "420", "if(lt(N,1),255,100)"), "tvrn-s", "420");
  expect(Math.abs(strips(planeOf(y4m, "y"), EVEN, 0, EVEN.width)[1] - 100)).toBeLessThan(3);
});

test("a released export changes only where its luma is out of range", async () => {
  const path = join(ROOT, "testing/exports/cleanup-1.hevc.mp4");
  await using small = new SmallVideo(await media.open(path, "small"), await modelNamed("cleanup@1"));
  await small.check(cpu);
  const span = small.spans[0];
  const format = small.enlargedFormat;
  const pixels = format.width * format.height;
  const lumasOf = (frames) => frames.flatMap((frame) => [...frame.subarray(0, pixels)]);
  using group = await small.restore(span, cpu);
  const released = lumasOf(await cpu.backend.download(group, format));
  const stored = planeOf(path, "y");
  const changed = lumasOf(await small.frames(span, format, cpu)).flatMap((luma, at) =>
    luma === released[at] ? [] : stored[at],
  );
  expect(changed).not.toEqual([]);
  expect(Math.min(...changed)).toBeGreaterThan(235);
});

test("the scores are those of the exported frames", async () => {
  const source = drawClip(EVEN, "420", "4*X+N");
  const clip = await media.open(source, "ramp");
  const method = { ...(await modelNamed("cleanup")), encoding: lossy({ codec: "h264", qp: 17 }) };
  const { results } = buildReport(clip, cpu.backend, [await measureMethod(clip, method, { border: 0 }, cpu)]);
  const { y4m } = await roundTrip(source, "cleanup", "420");
  expect(results[0].psnrPlanes.y).toBeCloseTo(psnrOfLuma(y4m, source), 3);
});
