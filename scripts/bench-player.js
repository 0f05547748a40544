// The player beside WebSR's largest network, on the same adapter and the same ×2 small videos. It needs ffmpeg, and
// `npm run build` before it. SOFTWARE=1 takes SwiftShader.
//   node scripts/bench-player.js VIDEO…

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, parse, resolve } from "node:path";
import { chromium } from "@playwright/test";
import { ROOT } from "./install.js";
import { chromiumOptions, WEBGPU_CANVAS } from "./tools.js";

const WIDTH = 384;
const HEIGHT = 256;
const FRAMES = 24;
const SCORED = [3, 11, 19];
const KMAC = { player: 2.9, websr: 2.1 };
/** WebSR has weights for three kinds of content, and the best for each clip counts. */
const WEIGHTS = ["rl", "an", "3d"];

const { restore, shrink } = await import(join(ROOT, "lib/index.js"));
const folder = mkdtempSync(join(tmpdir(), "rescale-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
const at = (name) => join(folder, name);
const ffmpeg = (...args) =>
  execFileSync("ffmpeg", ["-v", "error", "-y", ...args.map(String)], { cwd: folder, maxBuffer: 2 ** 30 });
const rgbOf = (file) => ffmpeg("-i", file, "-f", "rawvideo", "-pix_fmt", "rgb24", "-");

writeFileSync(at("index.html"), "<!doctype html><body><script src=dist/websr.js></script>");
const serveStatic = createRequire(join(ROOT, "apps/cli/"))("serve-static");
const [first, second, third] = [folder, join(ROOT, "dist"), join(ROOT, "node_modules/@websr/websr")].map((root) =>
  serveStatic(root),
);
const server = createServer((...both) =>
  first(...both, () => second(...both, () => third(...both, () => both[1].writeHead(404).end()))),
);
await once(server.listen(0, "localhost"), "listening");
const browser = await chromium.launch(chromiumOptions(process.env.SOFTWARE ? WEBGPU_CANVAS : []));
const page = await browser.newPage();

/** In the page. Each contender restores the same paused frames in turn. */
async function restoreFrames({ frames, weights }) {
  const { restoreVideo } = await import("./rescale-player.js");
  const until = async (isMet) => {
    while (!isMet()) await new Promise((go) => setTimeout(go, 20));
  };
  const video = document.body.appendChild(
    Object.assign(document.createElement("video"), { src: `small.mp4?${Date.now()}` }),
  );
  const restoration = restoreVideo(video);
  const Peer = window.WebSR.default ?? window.WebSR;
  const gpu = await Peer.initWebGPU();
  const results = Object.fromEntries(["player", ...weights].map((name) => [name, []]));
  for (const frame of frames) {
    restoration.enabled = false;
    await until(() => video.readyState >= 2);
    video.currentTime = (frame + 0.5) / 25;
    await new Promise((shown) => video.requestVideoFrameCallback(shown));
    await until(() => !video.seeking);
    restoration.enabled = true;
    await until(() => restoration.state.restoring);
    results.player.push({ milliseconds: restoration.gpuMilliseconds, png: restoration.canvas.toDataURL() });
    for (const kind of weights) {
      const canvas = document.createElement("canvas");
      const own = await (await fetch(`weights/anime4k/cnn-2x-l-${kind}.json`)).json();
      const peer = new Peer({ network_name: "anime4k/cnn-2x-l", weights: own, gpu, canvas });
      let since;
      // The first run compiles.
      for (let run = 0; run < 2; run++) {
        since = performance.now();
        await peer.render(video);
        await gpu.queue.onSubmittedWorkDone();
      }
      results[kind].push({ milliseconds: performance.now() - since, png: canvas.toDataURL() });
    }
  }
  return results;
}

console.log("| Clip | `rescale up`, dB | Player, dB | WebSR, dB | Player, ms | WebSR, ms | Speed for each MAC |");
console.log("| --- | --- | --- | --- | --- | --- | --- |");
for (const clip of process.argv.slice(2)) {
  const tags = ["-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "bt709"];
  ffmpeg(
    "-i",
    resolve(clip),
    "-vf",
    `crop=${WIDTH}:${HEIGHT},setpts=N/25/TB`,
    "-r",
    25,
    "-frames:v",
    FRAMES,
    "-an",
    "-qp",
    0,
    ...tags,
    "source.mp4",
  );
  await shrink(at("source.mp4"), at("source.mkv"), { model: "lanczos", scale: 1, force: true });
  await shrink(at("source.mp4"), at("small.mp4"), { model: "live-x2", codec: "h264", crf: 22, force: true });
  await restore(at("small.mp4"), at("up.mkv"), { force: true });
  const length = 3 * WIDTH * HEIGHT;
  const framesOf = (all) => SCORED.map((frame) => all.subarray(frame * length, (frame + 1) * length));
  const source = Buffer.concat(framesOf(rgbOf("source.mkv")));
  const psnr = (frames) =>
    -10 *
    Math.log10(
      Buffer.concat(frames).reduce((sum, value, index) => sum + (value - source[index]) ** 2, 0) /
        source.length /
        255 ** 2,
    );
  function pixelsOf({ png }) {
    writeFileSync(at("frame.png"), png.split(",")[1], "base64");
    return rgbOf("frame.png");
  }
  await page.goto(`http://localhost:${server.address().port}/`);
  const { player, ...peers } = await page.evaluate(restoreFrames, { frames: SCORED, weights: WEIGHTS });
  const scores = [
    psnr(framesOf(rgbOf("up.mkv"))),
    psnr(player.map(pixelsOf)),
    Math.max(...Object.values(peers).map((own) => psnr(own.map(pixelsOf)))),
  ];
  const [ours, theirs] = [player, Object.values(peers).flat()].map(
    (own) => own.map(({ milliseconds }) => milliseconds).sort((a, b) => a - b)[own.length >> 1],
  );
  const ratio = theirs / KMAC.websr / (ours / KMAC.player);
  console.log(
    `| ${[parse(clip).name, ...scores.map((score) => score.toFixed(2)), ours.toFixed(0), theirs.toFixed(0), `${ratio.toFixed(1)}×`].join(" | ")} |`,
  );
}
await browser.close();
server.close();
