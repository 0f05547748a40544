// Faults that must neither pass in silence nor cost the user a file.

import { spawnSync } from "node:child_process";
import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { rescale } from "../../../testing/cli.ts";
import { DEMO, damagedCopy, ffmpeg, H264, makeClip, probe, ROOT, scratchFolder } from "../../../testing/media.ts";

const cwd = scratchFolder(afterAll);
const at = (...names) => join(cwd, ...names);
const CLI = join(ROOT, "apps/cli/rescale.js");
const onPosix = test.skipIf(process.platform === "win32");
for (const name of ["clip.mp4", "other.mp4"]) makeClip(at(name), { width: 32, height: 32, frames: 3, codec: H264 });

async function succeed(command) {
  const result = await rescale(command.split(" "), { cwd });
  expect(result.status, result.stderr).toBe(0);
  return result;
}

/** `line` is a shell's, in which `"$@"` is the CLI. */
const inShell = (line) => spawnSync("sh", ["-c", line, "sh", process.execPath, CLI], { cwd, encoding: "utf8" });

test("exact frames are left out of every mean and counted, and a lossless point enters no curve", async () => {
  const filter = "drawbox=c=black:t=fill:enable='lt(n,2)'";
  makeClip(at("black.mp4"), { width: 48, height: 32, frames: 5, filter, codec: H264 });
  const { stdout } = await succeed(
    "eval black.mp4 --model lanczos --scale 2 --codec h264 --qp 0,22,32 --metric ssim-y --json --svg black.svg",
  );
  const { results, exactFrames, notes, summary, comparisons } = JSON.parse(stdout);
  expect(exactFrames).toBe(2);
  for (const { psnrY, frames } of results) {
    expect(frames.map(({ counted }) => counted)).toEqual([false, false, true, true, true]);
    expect(psnrY).toBeCloseTo((frames[2].psnrY + frames[3].psnrY + frames[4].psnrY) / 3);
  }
  expect(results.filter(({ exact }) => exact)).toMatchObject([{ model: "full-size", codec: { qp: 0 } }]);
  expect(notes).toEqual([
    "2 exactly restored frames are left out of every mean",
    "Full size at QP 0 is lossless, and is left out of the curves",
  ]);
  expect(readFileSync(at("black.svg"), "utf8").match(/<circle/g)).toHaveLength(5);
  expect(Math.abs(comparisons[0].bdPsnr)).toBeLessThan(20);
  expect(summary).toMatch(/By SSIM-Y, /);
});

test("a source that is cut off keeps its result, is named on both streams and in the JSON, and fails the command", async () => {
  const flags = ["-c:v", "libx264", "-g", 1, "-pix_fmt", "yuv420p", "-movflags", "+faststart"];
  ffmpeg("-i", DEMO, "-vf", "scale=64:36", "-frames:v", 20, ...flags, at("whole.mp4"));
  const whole = readFileSync(at("whole.mp4"));
  writeFileSync(at("cut.mp4"), whole.subarray(0, 0.7 * whole.length));
  const fails = async (command) => {
    const result = await rescale(command.split(" "), { cwd });
    expect(result, command).toMatchObject({ status: 1, stderr: expect.stringMatching(/^rescale: .*--ignore-damage/m) });
    return result;
  };
  const { stdout, stderr } = await fails("down cut.mp4 cut.mkv --model lanczos");
  expect([stdout, stderr]).toEqual([
    expect.stringContaining("INCOMPLETE"),
    expect.stringMatching(/^WARNING: cut.mp4 .*20/m),
  ]);
  for (const command of [
    "down cut.mp4 clip.mp4 cuts --model lanczos --force",
    "up cut.mp4 larger.mkv --model lanczos --scale 2 --force",
    "eval clip.mp4 cut.mp4 --model lanczos",
    "compare cut.mp4 whole.mp4 --offset AUTO",
  ]) {
    await fails(command);
    expect((await succeed(`${command} --ignore-damage`)).stderr).toMatch(/^WARNING: cut.mp4/m);
  }
  expect(readdirSync(at("cuts"))).toEqual(["clip.mp4", "cut.mp4"]);
  const { damage } = JSON.parse((await fails("eval cut.mp4 --model lanczos --json")).stdout);
  expect(damage).toMatchObject({ frames: probe(at("cut.mkv")).video.times.length, expectedFrames: 20 });
});

test("frames replace an earlier export's in a folder, and every other file stays", async () => {
  await succeed("down clip.mp4 small.mkv --model lanczos");
  mkdirSync(at("frames"));
  const others = ["00099.png", "2024.png", "7.png", "notes.txt"];
  for (const name of [...others, ...[1, 2, 3, 4, 5].map((number) => `0000${number}.png`)])
    writeFileSync(at("frames", name), "");
  const { stderr } = await succeed("up small.mkv frames/ --force");
  expect(readdirSync(at("frames"))).toEqual(["00001.png", "00002.png", "00003.png", ...others]);
  expect(stderr).toContain("also holds PNG files that are no frames of this clip");
});

onPosix("an output that cannot be written is refused before the input is opened", async () => {
  writeFileSync(at("locked.mp4"), "mine", { mode: 0o444 });
  mkdirSync(at("locked"), { mode: 0o555 });
  onTestFinished(() => chmodSync(at("locked"), 0o755));
  for (const [command, message] of [
    ["down missing.mp4 locked.mp4 --force", "locked.mp4 is read-only"],
    ["down missing.mp4 locked/a.mp4", "locked is read-only"],
    ["eval missing.mp4 --csv /dev/null --force", "is not an ordinary file"],
    ["eval missing.mp4 --csv same --svg ./same", "is named for two outputs"],
  ]) {
    expect(await rescale(command.split(" "), { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(message),
    });
  }
  expect(readFileSync(at("locked.mp4"), "utf8")).toBe("mine");
});

onPosix("an output that is a link is written where it points", async () => {
  writeFileSync(at("target.mkv"), "");
  symlinkSync("target.mkv", at("link.mkv"));
  await succeed("down clip.mp4 link.mkv --model lanczos --force");
  expect([lstatSync(at("link.mkv")).isSymbolicLink(), probe(at("target.mkv")).video.width]).toEqual([true, 8]);
});

onPosix("a reader that leaves early stops no work", () => {
  const { stderr } = inShell('{ "$@" down clip.mp4 other.mp4 both --model lanczos; echo "status $?" >&2; } | true');
  expect(stderr.replace(/^.*frames.*\n/gm, "")).toBe("status 0\n");
  expect(readdirSync(at("both"))).toEqual(["clip.mp4", "other.mp4"]);
});

test.runIf(existsSync("/dev/full")).each(["models --json", "--help"])("%s fails if stdout takes nothing", (command) => {
  expect(inShell(`"$@" ${command} > /dev/full`)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^rescale: the results could not be written to stdout: .*\n$/),
  });
});

test("a later run clears up after a killed one, and leaves a running one's folder", async () => {
  mkdirSync(at("out"));
  const waiting = rescale(["down", "-", "out/first.mkv", "--model", "lanczos"], { cwd });
  await vi.waitFor(() => expect(readdirSync(at("out"))).toHaveLength(1), { timeout: 60_000 });
  await succeed("down clip.mp4 out/second.mkv --model lanczos");
  expect(readdirSync(at("out"))).toHaveLength(2);
  waiting.child.kill("SIGKILL");
  await waiting;
  await succeed("down clip.mp4 out/third.mkv --model lanczos");
  expect(readdirSync(at("out"))).toEqual(["second.mkv", "third.mkv"]);
});

test("a location is kept only if asked for, and a damaged export is restored only if asked for", async () => {
  ffmpeg("-i", at("clip.mp4"), "-c", "copy", "-metadata", "location=+48.8577+002.2950/", at("located.mp4"));
  const hasLocation = (name) => JSON.stringify(probe(at(name)).format.tags).includes("+48.8577");
  expect((await succeed("down located.mp4 private.mkv --model lanczos")).stderr).toMatch(
    /^note: located.mp4: .*location/im,
  );
  await succeed("down located.mp4 public.mkv --model lanczos --keep-location");
  expect(["private.mkv", "public.mkv"].map(hasLocation)).toEqual([false, true]);

  // Not FFV1, of which nothing is left when its key frame is damaged.
  await succeed("down located.mp4 public.mp4 --model lanczos-x2 --qp 4 --keep-location");
  damagedCopy(at("public.mp4"), at("changed.mp4"));
  expect(await rescale(["up", "changed.mp4", "changed/"], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--ignore-damage"),
  });
  expect((await succeed("up changed.mp4 changed/ --ignore-damage")).stderr).toMatch(
    /a folder holds only pictures.*may be wrong.*WARNING/s,
  );
  expect(readdirSync(at("changed"))).toHaveLength(3);
});
