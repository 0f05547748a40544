// The player beside WebSR's largest network, on the same adapter and the same ×2 small videos.

import { cpSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import type WebSR from "@websr/websr";
import type * as Player from "../../../player/index.d.ts";
import type { Setup } from "./benchmark.ts";
import { serveFolder } from "./site.ts";
import { formatDb, heading, row } from "./table.ts";
import { ROOT } from "./workbench.ts";

const RATE = 25;
const CROP = { width: 384, height: 256, frames: 24, scored: [3, 11, 19] };
const SHORT_CROP = { width: 64, height: 48, frames: 4, scored: [1] };
/** A paused frame takes the full exit. */
const KMAC = { player: 14.3, websr: 2.1 };
/** WebSR has weights for three kinds of content, and the best for each clip counts. */
const WEIGHTS = ["rl", "an", "3d"];

const PAGE = `<!doctype html>
<script src="websr/dist/websr.js"></script>
<script type="module">
  import * as player from "./rescale-player.js";
  window.contenders = { player, WebSR: WebSR.default ?? WebSR };
</script><body>`;

declare const contenders: { player: typeof Player; WebSR: typeof WebSR };

interface Picture {
  milliseconds: number;
  png: string;
}

/** Runs in the page. Each contender restores the same paused frames in turn. */
async function restoreFrames({ times, weights }: { times: number[]; weights: string[] }) {
  async function until(isMet: () => boolean): Promise<void> {
    while (!isMet()) await new Promise((go) => setTimeout(go, 20));
  }
  const video = document.body.appendChild(document.createElement("video"));
  video.src = `small.mp4?${Date.now()}`;
  const player = contenders.player.restoreVideo(video);
  const gpu = await contenders.WebSR.initWebGPU();
  if (!gpu) throw new Error("this browser has no WebGPU adapter");
  const ours: Picture[] = [];
  const theirs = weights.map((): Picture[] => []);
  for (const time of times) {
    player.enabled = false;
    await until(() => video.readyState >= video.HAVE_CURRENT_DATA);
    video.currentTime = time;
    await new Promise((shown) => video.requestVideoFrameCallback(shown));
    await until(() => !video.seeking);
    player.enabled = true;
    await until(() => player.state.restoring);
    ours.push({ milliseconds: player.gpuMilliseconds ?? Number.NaN, png: player.canvas.toDataURL() });
    for (const [index, kind] of weights.entries()) {
      const canvas = document.createElement("canvas");
      const own = await (await fetch(`websr/weights/anime4k/cnn-2x-l-${kind}.json`)).json();
      const peer = new contenders.WebSR({ network_name: "anime4k/cnn-2x-l", weights: own, gpu, canvas });
      const render = (): Promise<void> => peer.render(video).then(() => gpu.queue.onSubmittedWorkDone());
      // The first run compiles.
      await render();
      const since = performance.now();
      await render();
      theirs[index].push({ milliseconds: performance.now() - since, png: canvas.toDataURL() });
    }
  }
  return { ours, theirs };
}

function psnr(frames: Buffer[], references: Buffer[]): number {
  const reference = Buffer.concat(references);
  const error = Buffer.concat(frames).reduce((sum, value, index) => sum + (value - reference[index]) ** 2, 0);
  return -10 * Math.log10(error / reference.length / 255 ** 2);
}

function medianTime(pictures: Picture[]): number {
  return pictures.map(({ milliseconds }) => milliseconds).sort((a, b) => a - b)[pictures.length >> 1];
}

export async function* player({ bench, library, clips, startBrowser, software, short }: Setup): AsyncIterable<string> {
  const { width, height, frames, scored } = short ? SHORT_CROP : CROP;
  await using browser = await startBrowser({ software: software || short });
  cpSync(join(ROOT, "dist/rescale-player.js"), bench.at("rescale-player.js"));
  cpSync(join(ROOT, "node_modules/@websr/websr"), bench.at("websr"), { recursive: true, dereference: true });
  writeFileSync(bench.at("index.html"), PAGE);
  using site = await serveFolder(bench.folder);
  const page = await browser.newPage();

  const rgbOf = (file: string): Buffer => bench.ffmpeg("-i", file, "-f", "rawvideo", "-pix_fmt", "rgb24", "-");
  function scoredFramesOf(file: string): Buffer[] {
    const all = rgbOf(file);
    const length = 3 * width * height;
    return scored.map((frame) => all.subarray(frame * length, (frame + 1) * length));
  }
  function pixelsOf({ png }: Picture): Buffer {
    writeFileSync(bench.at("frame.png"), png.split(",")[1], "base64");
    return rgbOf("frame.png");
  }

  yield heading("Clip", "`rescale up`, dB", "Player, dB", "WebSR, dB", "Player, ms", "WebSR, ms", "Speed for each MAC");
  for (const clip of clips) {
    const crop = ["-vf", `crop=${width}:${height},setpts=N/${RATE}/TB`, "-r", RATE, "-frames:v", frames, "-an"];
    const tags = ["-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "bt709"];
    const source = bench.at("source.mp4");
    const small = bench.at("small.mp4");
    bench.ffmpeg("-i", clip, ...crop, "-qp", 0, ...tags, source);
    await library.shrink(source, bench.at("source.mkv"), { model: "lanczos", scale: 1, force: true });
    await library.shrink(source, small, { model: "live-x2", codec: "h264", crf: 22, force: true });
    await library.restore(small, bench.at("up.mkv"), { force: true });
    const references = scoredFramesOf("source.mkv");

    await page.goto(site.url);
    const times = scored.map((frame) => (frame + 0.5) / RATE);
    const { ours, theirs } = await page.evaluate(restoreFrames, { times, weights: WEIGHTS });
    const ourTime = medianTime(ours);
    const theirTime = medianTime(theirs.flat());
    yield row(
      parse(clip).name,
      formatDb(psnr(scoredFramesOf("up.mkv"), references)),
      formatDb(psnr(ours.map(pixelsOf), references)),
      formatDb(Math.max(...theirs.map((own) => psnr(own.map(pixelsOf), references)))),
      ourTime.toFixed(0),
      theirTime.toFixed(0),
      `${(theirTime / KMAC.websr / (ourTime / KMAC.player)).toFixed(1)}×`,
    );
  }
}
