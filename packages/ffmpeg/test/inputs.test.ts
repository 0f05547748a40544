import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { ffmpeg, H264, largestDifference, scratchFolder } from "../../../testing/media.ts";
import { nativeMedia } from "../../../testing/pipeline.ts";
import { channelOf, packPixel } from "../../core/src/video/depth.ts";
import { peakOf, pixelsOf } from "../../core/src/video/frame.ts";
import { toRgba } from "../../core/src/video/rgba.ts";
import { frameCount } from "../../core/src/video/timing.ts";
import { openPath } from "../../rescale/src/node/open-input.ts";
import { allFrames, cutOff, FADING, holed, make, makeGrowing, pattern, rewrite, turned } from "./sources.ts";

const scratch = scratchFolder(afterAll);
const media = nativeMedia(scratch);
const at = (...names) => join(scratch, ...names);
const open = (path) => openPath(path, media, scratch);
const stored = (...input) => ffmpeg(...input, "-f", "rawvideo", "-");

const DEEP_FADING = [
  ...FADING,
  "-vf",
  "format=gbrap16le,geq=r=51400:g=25700:b=10280:a='max(0,65535-32768*floor(X/16))'",
];

function makeFolder(name, extension, ...args) {
  mkdirSync(at(name));
  ffmpeg(...args, at(name, `%d.${extension}`));
  return at(name);
}

/** The red, green and blue at these places in a frame's middle row, rounded to 8 bits. */
function colours({ video: { format } }, frame, ...columns) {
  const row = pixelsOf(toRgba(new Uint8Array(frame), format)).subarray(format.width * (format.height >> 1));
  const level = (x, channel) => Math.round((255 * channelOf(row[x], channel, format.depth)) / peakOf(format));
  return columns.map((x) => Uint8Array.from([0, 1, 2], (channel) => level(x, channel)));
}

test.each([
  ["a large cover", "cover.mkv", pattern(1, "128x128")],
  ["small thumbnails", "thumbnails.mp4", pattern(10, "16x16")],
])("the main video is taken, and not %s in front of it", async (_, name, front) => {
  const { video } = await open(make(at(name), ...front, ...pattern(10), "-map", 0, "-map", 1, ...H264));
  expect([video.format.width, frameCount(video.timing)]).toEqual([64, 10]);
});

test("frames that change their size are fitted and padded, from any start", async () => {
  const clip = await open(makeGrowing(at("growing.ts"), "yuvj420p"));
  expect(clip.notes).toEqual([expect.stringContaining("fitted into 64×48")]);
  expect(clip.damage).toBeUndefined();
  const frames = await allFrames(clip.frames(0));
  const reds = (frame) => colours(clip, frame, 7, 8, 55, 56).map(([red]) => red);
  expect(frames.map(reds)).toEqual([...Array(5).fill([0, 255, 255, 0]), ...Array(5).fill([255, 255, 255, 255])]);
  expect(await allFrames(clip.frames(3))).toEqual(frames.slice(3));
});

test.each([
  ["PNG frames", () => makeFolder("fading", "png", ...FADING), 0],
  ["16-bit RGBA", () => make(at("fading.mkv"), ...DEEP_FADING, "-c:v", "ffv1"), 0],
  ["VP9", () => make(at("fading.webm"), ...FADING, "-lossless", 1, "-pix_fmt", "yuva420p"), 2],
  ["ProRes 4444", () => make(at("fading.mov"), ...FADING, "-c:v", "prores_ks", "-pix_fmt", "yuva444p10le"), 2],
])("the transparent pixels of %s are laid over black", async (_, source, tolerance) => {
  const clip = await open(source());
  expect(clip.notes).toContainEqual(expect.stringContaining("alpha"));
  const [frame] = await allFrames(clip.frames(1));
  const expected = [
    [200, 100, 40],
    [100, 50, 20],
    [0, 0, 0],
  ];
  expect(largestDifference(colours(clip, frame, 8, 24, 40), expected)).toBeLessThanOrEqual(tolerance);
});

test("a GIF has the note on alpha only if it is transparent", async () => {
  const clip = await open(make(at("clear.gif"), ...FADING, "-vf", "split[a][b];[a]palettegen[p];[b][p]paletteuse"));
  expect(clip.notes).toEqual([expect.stringContaining("alpha")]);
  expect([...colours(clip, (await allFrames(clip.frames(0)))[0], 40)[0]]).toEqual([0, 0, 0]);
  expect((await open(make(at("opaque.gif"), ...pattern(2)))).notes).toEqual([]);
});

test.each(["rgba64be", "rgb48be", "gray16be", "ya16be"])("PNG frames in %s are read at 10 bits", async (kind) => {
  const ramp = pattern(1, "64x48", "format=gbrp16le,geq=r=1001*X:g=1301*Y:b=333*(X+Y)");
  const folder = makeFolder(kind, "png", ...ramp, "-pix_fmt", kind);
  const clip = await open(folder);
  expect(clip.notes).toEqual(["The source has 16 bits a sample, and was reduced to 10"]);
  const [frame] = await allFrames(clip.frames(0));
  const channels = { rgba64be: 4, rgb48be: 3, gray16be: 1, ya16be: 2 }[kind];
  const samples = stored("-i", join(folder, "1.png"));
  const expected = Array.from({ length: 64 * 48 }, (_, pixel) => {
    const sample = (channel) => samples.readUInt16BE(2 * (channels * pixel + (channels > 2 ? channel : 0)));
    return packPixel(...[0, 1, 2].map((channel) => Math.round((1023 * sample(channel)) / 65535)), 10);
  });
  expect([...pixelsOf(frame)]).toEqual(expected);
});

test("8-bit PNG frames among 16-bit ones keep their colours", async () => {
  const red = ["-f", "lavfi", "-i", "color=red:s=2x2,format=rgb24", "-frames:v", 1];
  const folder = makeFolder("mixed", "png", ...red);
  make(join(folder, "2.png"), ...pattern(1, "2x2"), "-pix_fmt", "rgb48be");
  const [first] = await allFrames((await open(folder)).frames(0));
  expect(pixelsOf(first)[0]).toBe(packPixel(1023, 0, 0, 10));
});

test("JPEG frames give their stored planes in natural order, without a preview that follows one", async () => {
  const folder = makeFolder("jpegs", "jpg", ...pattern(11));
  const expected = stored("-i", join(folder, "%d.jpg"));
  rewrite(join(folder, "2.jpg"), join(folder, "2.jpg"), (jpeg) => Buffer.concat([jpeg, jpeg]));
  const clip = await open(folder);
  expect(clip.video).toMatchObject({ format: { matrix: "bt601", fullRange: true }, timing: { runs: [[11, 1]] } });
  expect(Buffer.concat(await allFrames(clip.frames(0))).equals(expected)).toBe(true);

  rewrite(join(folder, "3.jpg"), join(folder, "3.jpg"), cutOff);
  await expect(open(folder)).rejects.toThrow("3.jpg in jpegs is not a readable JPEG");
});

test("a JPEG is turned as its EXIF says", async () => {
  const plain = make(at("plain.jpg"), ...pattern(1));
  const clip = await open(rewrite(plain, at("turned.jpg"), turned));
  expect(await allFrames(clip.frames(0))).toEqual([stored("-i", plain, "-vf", "transpose=clock")]);
});

test.skipIf(process.platform === "win32")("a pipe is read as its file is", async () => {
  execFileSync("mkfifo", [at("pipe")]);
  const bytes = readFileSync(make(at("piped.mp4"), ...pattern(4), ...H264));
  const [clip] = await Promise.all([open(at("pipe")), writeFile(at("pipe"), bytes)]);
  expect(await allFrames(clip.frames(0))).toHaveLength(4);
});

test.each([
  ["mp4", 50, [...H264, "-g", 10, "-movflags", "+faststart"]],
  ["mkv", 50, [...H264, "-g", 10]],
  ["avi", 50, ["-c:v", "mjpeg"]],
  ["ts", null, [...H264, "-g", 10]],
])("a cut or a hole in .%s is told, with the frames that are left", async (extension, expectedFrames, codec) => {
  const whole = make(at(`whole.${extension}`), ...pattern(50, "128x96"), ...codec);
  const cut = await open(rewrite(whole, at(`cut.${extension}`), cutOff));
  const frames = (await allFrames(cut.frames(0))).length;
  expect(frames).toBeLessThan(40);
  expect(cut.damage).toEqual({ message: expect.stringContaining("ends early"), frames, expectedFrames });
  const { damage } = await open(rewrite(whole, at(`holed.${extension}`), holed));
  expect(damage).toMatchObject({ message: expect.stringContaining("is damaged"), expectedFrames: 50 });
});

test("errors that the decoder only paints over are told", async () => {
  const path = make(at("scratched.mp4"), ...pattern(10), ...H264, "-g", 10);
  rewrite(path, path, (bytes) => bytes.fill(0x55, bytes.indexOf("mdat") + 1200, bytes.indexOf("mdat") + 1300));
  expect((await open(path)).damage).toMatchObject({ frames: 10, expectedFrames: 10 });
});

test("a copy that starts within an open GOP is not called damaged", async () => {
  const whole = make(
    at("open.mkv"),
    ...pattern(50),
    ...H264,
    "-x264-params",
    "open-gop=1:repeat-headers=1:keyint=12:scenecut=0",
  );
  for (const name of ["trimmed.mp4", "trimmed.ts"])
    expect((await open(make(at(name), "-ss", 0.7, "-i", whole, "-t", 0.9, "-c", "copy"))).damage).toBeUndefined();
});
