// Small videos for the player, and what the tests do with it in any browser.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { rescale } from "../testing/cli.ts";
import { DEMO, decodeRgba, ffmpeg, probe } from "../testing/media.ts";

export const SIZE = { width: 128, height: 96 };
const FRAMES = 6;
const SOURCES = {
  camera: ["-i", DEMO, "-vf", `crop=${SIZE.width}:${SIZE.height}:300:130,eq=contrast=0.8,setpts=N/3/TB`],
  // Black, white and saturated shapes, whose ringing lies outside of RGB.
  drawn: ["-f", "lavfi", "-i", `testsrc=s=${SIZE.width}x${SIZE.height}:r=3`, "-vf", "drawgrid=w=13:h=11:c=white"],
};

function framesOf(file) {
  const all = decodeRgba(file);
  const length = 4 * SIZE.width * SIZE.height;
  return Array.from({ length: FRAMES }, (_, frame) => all.subarray(frame * length, (frame + 1) * length));
}

export async function restoredFrames(small, ...flags) {
  const restored = small.replace(/mp4$/, "mkv");
  await rescale(["up", small, restored, "--force", ...flags]);
  return framesOf(restored);
}

/**
 * Three frames a second, which a software adapter keeps up with. It compiles version 1 in a fifth of the time, so that
 * serves wherever the network does not matter.
 */
export async function makeSmall(folder, name, content, matrix = "bt709", range = "tv", model = "live@1", flags = []) {
  const [source, small] = ["source.mp4", "mp4"].map((end) => join(folder, `${name}.${end}`));
  const input = SOURCES[content].with(
    -1,
    `${SOURCES[content].at(-1)},scale=out_color_matrix=${matrix}:out_range=${range}`,
  );
  const tags = ["-colorspace", matrix, "-color_primaries", matrix, "-color_trc", matrix, "-color_range", range];
  ffmpeg(...input, "-r", 3, "-frames:v", FRAMES, "-an", "-pix_fmt", "yuv420p", ...tags, "-crf", 4, source);
  await rescale([
    "down",
    source,
    small,
    "--model",
    model,
    "--scale",
    2,
    "--codec",
    "h264",
    "--crf",
    16,
    "--force",
    ...flags,
  ]);
  return { source: framesOf(source), restored: await restoredFrames(small) };
}

/** Another encoder's VP9 of the clip `name`, stretched and without colour tags, with the tag that `rescale adapt` gives it. */
export function makeForeign(folder, name) {
  const [source, small, foreign] = ["source.mp4", "mp4", "vp9.mp4"].map((end) => join(folder, `${name}.${end}`));
  const { codec, stream, model, ...rest } = JSON.parse(probe(small).format.tags.comment.slice("rescale:".length));
  const tag = { ...rest, format: 4, model: { ...model, scale: 1.79 }, foreign: { width: 80, height: 48 } };
  const unnamed = "scale=80:48,setparams=colorspace=unknown:color_primaries=unknown:color_trc=unknown:range=unknown";
  const vp9 = ["-c:v", "libvpx-vp9", "-crf", 10, "-b:v", 0];
  ffmpeg("-i", source, "-vf", unnamed, ...vp9, "-metadata", `comment=rescale:${JSON.stringify(tag)}`, foreign);
  return foreign;
}

/** Copies of a video that are rotated or HDR. Gives their names. */
export function makeUnrestorable(small, folder) {
  // Into the track's matrix, since ffmpeg's option for it depends on its version.
  for (const [degrees, cosine, sine] of [
    [90, 0, 1],
    [180, -1, 0],
  ]) {
    const bytes = readFileSync(small);
    const matrix = bytes.indexOf("tkhd") + 44;
    for (const [index, value] of [cosine, sine, 0, -sine, cosine].entries())
      bytes.writeInt32BE(value << 16, matrix + 4 * index);
    writeFileSync(join(folder, `${degrees}.mp4`), bytes);
  }
  const inStream = ["-bsf:v", "h264_metadata=colour_primaries=9:transfer_characteristics=16:matrix_coefficients=9"];
  const inHeader = ["-color_primaries", "bt2020", "-color_trc", "smpte2084", "-colorspace", "bt2020nc"];
  ffmpeg("-i", small, "-c", "copy", ...inStream, ...inHeader, join(folder, "pq.mp4"));
  return ["90.mp4", "180.mp4", "pq.mp4"];
}

export const psnr = (first, second) =>
  -10 *
  Math.log10(first.reduce((sum, value, at) => sum + (value - second[at]) ** 2, 0) / (0.75 * first.length) / 255 ** 2);

/** How many dB a canvas is below the frame of `rescale up` that it resembles most. */
export function lossOf(pixels, { source, restored }) {
  const likeness = restored.map((frame) => psnr(frame, pixels));
  const frame = likeness.indexOf(Math.max(...likeness));
  return psnr(source[frame], restored[frame]) - psnr(source[frame], pixels);
}

/** With helpers that the tests call in the page. */
export const PAGE = `<!doctype html>
<script type="module">
  import * as player from "./rescale-player.js";
  const until = async (isMet) => { while (!isMet()) await new Promise((go) => setTimeout(go, 20)); };
  Object.assign(window, player, { until, events: [] });
  window.show = (attributes) => {
    document.body.innerHTML = "<rescale-video muted loop controls width=384 " + attributes + "></rescale-video>";
    window.video = document.body.firstChild;
    video.addEventListener("restorationchange", ({ detail }) => events.push(detail.reason));
    return until(() => !["loading", "too-slow"].includes(video.restoration.state.reason));
  };
  // Chromium's drawImage gives nothing of a WebGPU canvas that has been shown.
  window.pixels = async ({ canvas } = video.restoration) => {
    const [{ width, height }, image] = [canvas, Object.assign(new Image(), { src: canvas.toDataURL() })];
    await image.decode();
    const context = Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
    context.drawImage(image, 0, 0);
    return [...context.getImageData(0, 0, width, height).data];
  };
  // With restoring off meanwhile, its state tells when the canvas holds the new frame.
  window.pixelsAt = async (time) => {
    const { restoration } = video;
    restoration.enabled = false;
    video.currentTime = time;
    await new Promise((shown) => video.requestVideoFrameCallback(shown));
    await until(() => !video.seeking);
    restoration.enabled = true;
    await until(() => restoration.state.restoring);
    return pixels();
  };
  window.countCalls = (...classes) => {
    const counts = (window.calls = {});
    for (const [{ prototype }, ...names] of classes) {
      for (const name of names) {
        prototype[name] = new Proxy(prototype[name], {
          apply(...call) {
            counts[name] = (counts[name] ?? 0) + 1;
            return Reflect.apply(...call);
          },
        });
      }
    }
  };
  window.restored = (count) => {
    const wanted = video.restoration.framesRestored + count;
    return until(() => video.restoration.framesRestored >= wanted);
  };
</script><body></body>`;
