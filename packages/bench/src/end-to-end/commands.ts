// Whole commands against the least that they could take: their networks' bare runs, plus ffmpeg's own work.

import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { InferenceSession, Tensor } from "onnxruntime-node";
import type { Manifest } from "../../../core/src/model/manifest.ts";
import type { Setup } from "./benchmark.ts";
import { formatSeconds, heading, row } from "./table.ts";
import { ROOT, secondsOf, type Word } from "./workbench.ts";

const MODELS = ["live", "cleanup", "mimo-vrn", "selfc-codec"];
const CLIP = { width: 1280, height: 720, frames: 60 };
const SHORT_CLIP = { width: 64, height: 48, frames: 5 };
const QP = 27;
const ROUNDS = 3;
/** A round this long is steady enough to stand alone. */
const LONG_SECONDS = 15;

const ENCODERS = {
  hevc: ["-c:v", "libx265", "-preset", "veryfast", "-qp", QP, "-x265-params", "log-level=error:frame-threads=1"],
  lossless: ["-c:v", "ffv1", "-pix_fmt", "bgr0"],
  restored: ["-c:v", "libx264", "-preset", "veryfast", "-qp", 12, "-pix_fmt", "yuv420p"],
};

type Work = () => unknown;

/** What runs one direction's graph for all the frames, on a session that is warm. */
async function bareRuns(
  folder: string,
  manifest: Manifest,
  direction: "down" | "up",
  clip: typeof CLIP,
): Promise<Work> {
  const { spatialFactor, framesPerGroup } = manifest;
  const graph = manifest.graphs[direction];
  if (!graph) return () => {};
  const session = await InferenceSession.create(join(folder, graph.file), {
    intraOpNumThreads: availableParallelism(),
  });
  function tensor(frames: number, channels: number, scale: number, value: number): Tensor {
    const shape = [frames, channels, clip.height / scale, clip.width / scale];
    return new Tensor(new Float32Array(shape.reduce((a, b) => a * b)).fill(value), shape);
  }
  const scale = direction === "up" ? spatialFactor : 1;
  const feeds: Record<string, Tensor> = {
    input: manifest.pixels ? tensor(2, 3, 2, 0.5) : tensor(framesPerGroup, 3, scale, 0.5),
  };
  if (manifest.qpRange) feeds.qp = tensor(framesPerGroup, 1, spatialFactor, QP);
  await session.run(feeds);
  return async () => {
    for (let done = 0; done < clip.frames; done += framesPerGroup) await session.run(feeds);
  };
}

export async function* commands({ bench, clips, isWanted, short }: Setup): AsyncIterable<string> {
  const clip = short ? SHORT_CLIP : CLIP;
  const source = bench.resized(clips[0], clip);
  const rescale = (...args: Word[]): string => bench.rescale(...args, "--force");

  /** The two take turns, and the fastest round of each counts. The peer is set up after the command's first run. */
  async function* race(name: string, command: Work, setUpPeer: () => Promise<Work> | Work): AsyncIterable<string> {
    if (!isWanted(name)) return;
    let ours = await secondsOf(command);
    const peer = await setUpPeer();
    let theirs = await secondsOf(peer);
    for (let round = 1; round < ROUNDS && ours < LONG_SECONDS && !short; round++) {
      ours = Math.min(ours, await secondsOf(command));
      theirs = Math.min(theirs, await secondsOf(peer));
    }
    yield row(name, formatSeconds(ours), formatSeconds(theirs), (ours / theirs).toFixed(2));
  }

  yield heading("Command", "Whole command", "Peer", "Ratio");
  for (const id of MODELS) {
    const folder = join(ROOT, "models", id);
    const manifest: Manifest = JSON.parse(readFileSync(join(folder, "model.json"), "utf8"));
    const name = `${id}@${manifest.version}`;
    const lossless = manifest.trainedFor === "lossless";
    const small = lossless ? "small.mkv" : "small.mp4";
    const down = (): string => rescale("down", source, small, "--model", name, "--backend", "native");
    const up = (backend: string) => (): string => rescale("up", small, "restored.mp4", "--backend", backend);

    /** ffmpeg decodes the input, and encodes frames that are there already. */
    const peer = (direction: "down" | "up", input: string, output: string, encoder: Word[]) => async () => {
      const network = await bareRuns(folder, manifest, direction, clip);
      bench.ffmpeg("-i", output, "-c:v", "rawvideo", "raw.nut");
      return async () => {
        await network();
        bench.ffmpeg("-i", input, "-f", "null", "-");
        bench.ffmpeg("-i", "raw.nut", ...encoder, "alone.mkv");
      };
    };

    yield* race(`\`down\`, \`${name}\``, down, peer("down", source, small, ENCODERS[lossless ? "lossless" : "hevc"]));
    yield* race(`\`up\`, \`${name}\``, up("native"), peer("up", small, "restored.mp4", ENCODERS.restored));
    if (id === "selfc-codec")
      yield* race(`\`up\`, \`${name}\` on \`wasm\`, against \`native\``, up("wasm"), () => up("native"));
  }

  const lanczos = (input: string, width: number, encoder: Word[]) => () => () =>
    bench.ffmpeg("-i", input, "-vf", `scale=${width}:-1:flags=lanczos`, ...encoder, "alone.mkv");
  yield* race(
    "`down`, `lanczos` ×2",
    () => rescale("down", source, "small.mp4", "--model", "lanczos-x2"),
    lanczos(source, clip.width / 2, ENCODERS.hevc),
  );
  yield* race(
    "`up`, `lanczos` ×2",
    () => rescale("up", "small.mp4", "restored.mp4", "--backend", "native"),
    lanczos("small.mp4", clip.width, ENCODERS.restored),
  );
}
