import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import { noise, probe, scratchFolder } from "../../../testing/media.ts";
import { HEVC, lossy, signal } from "../../../testing/pipeline.ts";
import { steadyTiming } from "../../core/src/video/timing.ts";
import { FfmpegMediaIo } from "../../ffmpeg/src/media-io.ts";
import { findFfmpeg, wasmRunner } from "../src/node/ffmpeg.ts";

const scratch = scratchFolder(afterAll);
afterEach(() => vi.unstubAllEnvs());
const realFfmpeg = () => execFileSync("sh", ["-c", "command -v ffmpeg"]).toString().trim();

test.skipIf(process.platform === "win32")("ffmpeg.wasm writes what the machine's ffmpeg cannot", async () => {
  const real = realFfmpeg();
  const script = `#!/bin/sh\ncase "$*" in *-encoders*) "${real}" "$@" | grep -v "x265\\|av1";; *libx265*) exit 1;; *) exec "${real}" "$@";; esac`;
  writeFileSync(join(scratch, "ffmpeg"), script, { mode: 0o755 });
  vi.stubEnv("PATH", scratch + delimiter + process.env.PATH);
  const notes = [];
  const media = new FfmpegMediaIo(findFfmpeg(scratch, signal, (note) => notes.push(note)));

  const format = { width: 16, height: 16, layout: "yuv420p", depth: 8, matrix: "bt709", fullRange: true };
  const video = { format, timing: steadyTiming(1, 25, 1), pixelAspect: [1, 1] };
  async function* frames() {
    yield noise(384, 1);
  }
  const file = await media.encode({ video, frames: frames(), encoding: HEVC, comment: "ours", signal });
  expect(notes).toEqual(["ffmpeg lacks the encoder libx265, so the slower ffmpeg.wasm is used"]);
  expect((await media.open(file, "small")).comment).toBe("ours");
  expect(await new FfmpegMediaIo(wasmRunner(scratch)).fingerprint(file)).toEqual(await media.fingerprint(file));
  await expect(media.encode({ video, frames: frames(), encoding: lossy({ codec: "av1" }), signal })).rejects.toThrow(
    "AV1 needs an ffmpeg on PATH that has the encoder libsvtav1",
  );
});

test.skipIf(process.platform === "win32")("so it does where the machine's x265 has only 8 bits", async () => {
  const folder = join(scratch, "shallow");
  mkdirSync(folder);
  const real = realFfmpeg();
  const script = `#!/bin/sh\ncase "$*" in *encoder=*) echo "Supported pixel formats: yuv420p";; *libx265*) exit 1;; *) exec "${real}" "$@";; esac`;
  writeFileSync(join(folder, "ffmpeg"), script, { mode: 0o755 });
  vi.stubEnv("PATH", folder + delimiter + process.env.PATH);
  const notes = [];
  const media = new FfmpegMediaIo(findFfmpeg(folder, signal, (note) => notes.push(note)));

  const format = { width: 16, height: 16, layout: "yuv420p", depth: 10, matrix: "bt709", fullRange: true };
  const video = { format, timing: steadyTiming(1, 25, 1), pixelAspect: [1, 1] };
  async function* frames() {
    yield new Uint8Array(768);
  }
  const file = await media.encode({ video, frames: frames(), encoding: HEVC, signal });
  expect(notes).toEqual(["ffmpeg lacks the encoder libx265 for 10 bits, so the slower ffmpeg.wasm is used"]);
  expect(probe(file).video.profile).toBe("Main 10");
});
