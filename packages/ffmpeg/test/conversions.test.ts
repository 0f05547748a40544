import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { ffmpeg, H264, largestDifference, scratchFolder } from "../../../testing/media.ts";
import { nativeMedia } from "../../../testing/pipeline.ts";
import { ClipReader } from "../../core/src/video/clip-reader.ts";
import { convertClip, TO_SDR } from "../../core/src/video/conversion.ts";
import { toRgba } from "../../core/src/video/rgba.ts";

const scratch = scratchFolder(afterAll);
const open = (name) => nativeMedia(scratch).open(join(scratch, name), name);

async function frameOf(clip, start = 0) {
  await using reader = new ClipReader(clip);
  return (await reader.read({ start, count: 1 }))[0];
}

const flatPlanes = (y, u, v) => new Uint16Array(24).fill(y, 0, 16).fill(u, 16, 20).fill(v, 20);

/** The mean of a flat frame, since it is dithered. */
async function colourOf(clip) {
  const rgba = toRgba(await frameOf(clip), clip.video.format);
  const pixels = rgba.length / 4;
  return [0, 1, 2].map((channel) =>
    rgba.reduce((sum, value, at) => (at % 4 === channel ? sum + value / pixels : sum), 0),
  );
}

/** One 4×4 frame of a flat 10-bit colour. */
function flat([y, u, v], tags) {
  writeFileSync(join(scratch, "flat.raw"), flatPlanes(y, u, v));
  const raw = ["-f", "rawvideo", "-pix_fmt", "yuv420p10le", "-s", "4x4", "-i", join(scratch, "flat.raw")];
  ffmpeg(...raw, "-c:v", "libx264", "-qp", 0, "-vf", `setparams=${tags}`, join(scratch, "flat.mkv"));
  return open("flat.mkv");
}

// The code values are those of BT.2408 and of BT.2111's colour bars.
test.each([
  ["PQ's black", "smpte2084", [64, 512, 512], [0, 0, 0]],
  ["PQ's reference white", "smpte2084", [573, 512, 512], [226, 226, 226]],
  ["HLG's reference white", "arib-std-b67", [721, 512, 512], [226, 226, 226]],
  ["PQ's grey card, 26 nits", "smpte2084", [397, 512, 512], [109, 109, 109]],
  ["HLG's grey card, 26 nits", "arib-std-b67", [397, 512, 512], [109, 109, 109]],
  ["PQ's peak", "smpte2084", [940, 512, 512], [254, 254, 254]],
])("%s is tone-mapped to its place", async (_, transfer, yuv, rgb) => {
  const hdr = await flat(yuv, `color_trc=${transfer}:color_primaries=bt2020:colorspace=bt2020nc`);
  expect([hdr.video.format.transfer, hdr.notes]).toEqual([transfer, []]);
  const clip = convertClip(hdr, TO_SDR);
  expect(largestDifference(await colourOf(clip), rgb)).toBeLessThanOrEqual(1);
  expect(clip.video.format).toMatchObject({ depth: 8, primaries: "bt709", transfer: "bt709", matrix: "bt709" });
  expect(clip.notes).toEqual([expect.stringContaining("tone-mapped")]);
});

const hasZimg = ffmpeg("-filters").includes(" zscale ");

test.runIf(hasZimg)("an SDR colour that zimg has put into PQ comes back as it was", async () => {
  const toPq = "zscale=tin=bt709:pin=bt709:t=smpte2084:p=bt2020:m=bt2020nc:r=tv:npl=203,format=yuv444p10le";
  const source = ["-f", "lavfi", "-i", "color=0xb45028:s=16x16,format=rgb24", "-frames:v", 1];
  ffmpeg(...source, "-vf", `format=gbrp,${toPq}`, "-c:v", "ffv1", join(scratch, "orange.mkv"));
  const colour = await colourOf(convertClip(await open("orange.mkv"), TO_SDR));
  expect(largestDifference(colour, [0xb4, 0x50, 0x28])).toBeLessThanOrEqual(2);
});

test.each([
  ["tv", [939, 513, 67]],
  ["pc", [1023, 513, 0]],
])("10 bits in %s range are read as they are", async (range, [y, u, v]) => {
  const clip = await flat([y, u, v], `range=${range}`);
  expect(new Uint16Array((await frameOf(clip)).buffer)).toEqual(flatPlanes(y, u, v));
  expect(clip.notes).toEqual([]);
});

test("an interlaced clip loses its combs, and keeps its frames", async () => {
  const bar = "color=s=64x32:r=50:d=0.16,geq=lum='if(lt(X,8*N),200,40)':cb=128:cr=128,interlace=lowpass=0";
  ffmpeg("-f", "lavfi", "-i", bar, ...H264, "-flags", "+ildct", join(scratch, "fields.mp4"));
  const clip = await open("fields.mp4");
  expect(clip.notes).toEqual([expect.stringContaining("deinterlaced")]);
  expect(clip.video.timing.runs.map(([frames]) => frames)).toEqual([4]);
  const rows = (frame) => [frame.slice(16 * 64, 17 * 64), frame.slice(17 * 64, 18 * 64)];
  const stored = ffmpeg("-i", join(scratch, "fields.mp4"), "-f", "rawvideo", "-").subarray(2 * 64 * 48);
  expect(largestDifference(...rows(stored))).toBeGreaterThan(150);
  expect(largestDifference(...rows(await frameOf(clip, 2)))).toBeLessThan(15);
});
