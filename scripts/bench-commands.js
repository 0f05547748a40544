// Times whole commands against the least that they could take: their networks' bare runs, plus ffmpeg's own work.
//   node scripts/bench-commands.js [CLIP] [ROUNDS] [PATTERN OF THE ROWS TO TIME]
// An `up` restores what the `down` before it wrote, so a pattern must take that row too.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { buildForNode } from "./build.js";
import { ROOT } from "./install.js";

const WIDTH = 1280;
const HEIGHT = 720;
const FRAMES = 60;
const QP = 27;
const LONG_SECONDS = 15;
const [clip = join(ROOT, "public/demo-city.mp4"), rounds = 3, wanted = ""] = process.argv.slice(2);

await buildForNode();
// Before it loads, or onnxruntime reports usage.
process.env.ORT_DISABLE_TELEMETRY = "1";
const ort = await import("onnxruntime-node");
const folder = mkdtempSync(join(tmpdir(), "rescale-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
const at = (name) => join(folder, name);

const quietly = (command, args) => execFileSync(command, args.map(String), { stdio: ["ignore", "ignore", "pipe"] });
const ffmpeg = (...args) => quietly("ffmpeg", ["-v", "error", "-y", ...args]);
const rescale = (...args) => quietly(process.execPath, [join(ROOT, "lib/cli.js"), ...args, "--force"]);

async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** Gives what runs one direction's graph for all the frames, on a session that is warm. */
async function bareRuns(id, manifest, direction) {
  const { graphs, spatialFactor, framesPerGroup: frames } = manifest;
  if (!graphs[direction]) return () => {};
  const options = { intraOpNumThreads: availableParallelism() };
  const session = await ort.InferenceSession.create(join(ROOT, "models", id, graphs[direction].file), options);
  const tensor = (channels, scale, value) => {
    const shape = [frames, channels, HEIGHT / scale, WIDTH / scale];
    return new ort.Tensor(new Float32Array(shape.reduce((a, b) => a * b)).fill(value), shape);
  };
  const cells = new ort.Tensor(new Float32Array(1.5 * WIDTH * HEIGHT).fill(0.5), [2, 3, HEIGHT / 2, WIDTH / 2]);
  const input = manifest.pixels ? cells : tensor(3, direction === "up" ? spatialFactor : 1, 0.5);
  const feeds = manifest.qpRange ? { input, qp: tensor(1, spatialFactor, QP) } : { input };
  await session.run(feeds);
  return async () => {
    for (let done = 0; done < FRAMES; done += frames) await session.run(feeds);
  };
}

const ENCODERS = {
  hevc: ["-c:v", "libx265", "-preset", "veryfast", "-qp", QP, "-x265-params", "log-level=error:frame-threads=1"],
  lossless: ["-c:v", "ffv1", "-pix_fmt", "bgr0"],
  restored: ["-c:v", "libx264", "-preset", "veryfast", "-qp", 12, "-pix_fmt", "yuv420p"],
};

/** ffmpeg's part: decoding the input, and encoding frames that are there already. */
function ffmpegAlone(input, output, encoder) {
  ffmpeg("-i", output, "-c:v", "rawvideo", at("raw.nut"));
  return () => {
    ffmpeg("-i", input, "-f", "null", "-");
    ffmpeg("-i", at("raw.nut"), ...ENCODERS[encoder], at("alone.mkv"));
  };
}

/** The two take turns, and the fastest round of each counts. A long round is steady enough to stand alone. */
async function compare(name, whole, peer) {
  if (!new RegExp(wanted).test(name)) return;
  const best = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  for (let round = 0; round < rounds && (round === 0 || best[0] < LONG_SECONDS); round++) {
    best[0] = Math.min(best[0], await seconds(whole));
    best[1] = Math.min(best[1], await seconds(await peer()));
  }
  console.log(`| ${name} | ${best[0].toFixed(1)} s | ${best[1].toFixed(1)} s | ${(best[0] / best[1]).toFixed(2)} |`);
}

const source = at("source.mp4");
ffmpeg(
  "-stream_loop",
  -1,
  "-i",
  clip,
  "-an",
  "-frames:v",
  FRAMES,
  "-s",
  `${WIDTH}x${HEIGHT}`,
  ...ENCODERS.restored,
  source,
);
console.log("| Command | Whole command | Peer | Ratio |\n| --- | --- | --- | --- |");

for (const id of ["live", "cleanup", "mimo-vrn", "selfc-codec"]) {
  const manifest = JSON.parse(readFileSync(join(ROOT, "models", id, "model.json"), "utf8"));
  const name = `${id}@${manifest.version}`;
  const lossless = manifest.trainedFor === "lossless";
  const small = at(lossless ? "small.mkv" : "small.mp4");
  for (const [direction, input, output, encoder, flags] of [
    ["down", source, small, lossless ? "lossless" : "hevc", ["--model", name]],
    ["up", small, at("restored.mp4"), "restored", []],
  ]) {
    let network;
    const whole = () => rescale(direction, input, output, ...flags, "--backend", "native");
    await compare(`\`${direction}\`, \`${name}\``, whole, async () => {
      network ??= await bareRuns(id, manifest, direction);
      const alone = ffmpegAlone(input, output, encoder);
      return async () => {
        await network();
        alone();
      };
    });
  }
}

const scaleTo = (width) => ["-vf", `scale=${width}:-1:flags=lanczos`];
const up = (backend) => () => rescale("up", at("small.mp4"), at("restored.mp4"), "--backend", backend);
await compare("`up`, `selfc-codec` on `wasm`; the peer is `native`", up("wasm"), () => up("native"));
await compare(
  "`down`, `lanczos` ×2",
  () => rescale("down", source, at("small.mp4"), "--model", "lanczos-x2"),
  () => () => ffmpeg("-i", source, ...scaleTo(WIDTH / 2), ...ENCODERS.hevc, at("alone.mkv")),
);
await compare(
  "`up`, `lanczos` ×2",
  up("native"),
  () => () => ffmpeg("-i", at("small.mp4"), ...scaleTo(WIDTH), ...ENCODERS.restored, at("alone.mkv")),
);
