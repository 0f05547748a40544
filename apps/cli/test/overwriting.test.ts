// What --force replaces, and what it leaves as it was.

import { spawnSync } from "node:child_process";
import {
  chmodSync,
  copyFileSync,
  cpSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import * as library from "../../../packages/rescale/src/index.ts";
import { Output } from "../../../packages/rescale/src/node/output.ts";
import { H264, makeClip, ROOT, scratchFolder } from "../../../testing/media.ts";
import { packageFiles, zipped } from "../../../testing/packages.ts";

const cwd = scratchFolder(afterAll);
const at = (...names) => join(cwd, ...names);
const clip = makeClip(at("clip.mp4"), { width: 32, height: 32, frames: 2, codec: H264 });
const modeOf = (path) => statSync(path).mode & 0o777;

describe.skipIf(process.platform === "win32")("--force", () => {
  for (const name of ["a.mp4", "no-extension"]) copyFileSync(clip, at(name));
  writeFileSync(at("grey"), `YUV4MPEG2 W2 H2 F25:1\nFRAME\n${"A".repeat(6)}`);
  linkSync(clip, at("hard.mp4"));
  symlinkSync("clip.mp4", at("soft.mp4"));
  cpSync(join(ROOT, "models/live"), at("package"), { recursive: true });
  writeFileSync(at("model.zip"), zipped(packageFiles("mimo-vrn")));
  symlinkSync("model.zip", at("model.mp4"));
  mkdirSync(at("frames"));
  makeClip(at("frames", "%05d.png"), { width: 8, height: 8, frames: 2, codec: [] });
  mkdirSync(at("vimeo", "sequences"), { recursive: true });
  symlinkSync(at("frames"), at("vimeo", "sequences", "1"));
  writeFileSync(at("vimeo", "sep_testlist.txt"), "1\n");
  const graph = readdirSync(at("package")).find((name) => name.endsWith(".onnx"));

  const IS_INPUT = "is the input itself";
  const IS_VIDEO = "not a report";
  test.each([
    ["rescale down - clip.mp4 < clip.mp4", "clip.mp4", IS_INPUT],
    ["rescale down - a.mp4 . < a.mp4", "a.mp4", IS_INPUT],
    ["cat clip.mp4 | rescale down - clip.mp4", "clip.mp4", IS_INPUT],
    ["rescale down soft.mp4 frames/../hard.mp4", "clip.mp4", IS_INPUT],
    ["rescale up clip.mp4 model.mp4 --model model.zip", "model.zip", IS_INPUT],
    ["rescale eval clip.mp4 --model lanczos,tvrn+model.zip --html model.zip", "model.zip", IS_INPUT],
    ["rescale eval clip.mp4 --model package --table package/model.json", "package/model.json", IS_INPUT],
    [`rescale eval clip.mp4 --model package/model.json --csv package/${graph}`, `package/${graph}`, IS_INPUT],
    ["rescale up frames/00001.png frames/ --model lanczos", "frames/00001.png", IS_INPUT],
    ["rescale eval frames --svg frames/00002.png", "frames/00002.png", IS_INPUT],
    ["rescale eval vimeo --table vimeo/sep_testlist.txt", "vimeo/sep_testlist.txt", IS_INPUT],
    ["rescale compare clip.mp4 --html a.mp4 hard.mp4", "a.mp4", IS_VIDEO],
    ["rescale eval --csv no-extension clip.mp4", "no-extension", IS_VIDEO],
    ["rescale eval --svg grey clip.mp4", "grey", IS_VIDEO],
  ])("refuses %s", (line, kept, message) => {
    const before = readFileSync(at(kept));
    const script = `rescale() { "$NODE" "$CLI" "$@" --force; }; ${line}`;
    const env = { ...process.env, NODE: process.execPath, CLI: join(ROOT, "lib/cli.js") };
    expect(spawnSync("sh", ["-c", script], { cwd, env, encoding: "utf8" })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(message),
    });
    expect(readFileSync(at(kept)).equals(before)).toBe(true);
  });

  test("never takes a shipped model's file", async () => {
    await expect(Output.claimAll([join(ROOT, "models/live/model.json")], "report", [], true)).rejects.toThrow(IS_INPUT);
  });

  test("keeps the mode of what it replaces, and works where nobody else can read", async () => {
    mkdirSync(at("private", "frames"), { recursive: true });
    const modes = { "small.mkv": 0o600, "frames/00001.png": 0o600, "frames/00002.png": 0o640, "scores.csv": 0o664 };
    for (const [name, mode] of Object.entries(modes)) {
      writeFileSync(at("private", name), "");
      chmodSync(at("private", name), mode);
    }
    const scratchModes = new Set();
    const options = {
      force: true,
      onProgress() {
        for (const folder of [at("private"), at("private", "frames")])
          for (const name of readdirSync(folder).filter((name) => name.startsWith(".")))
            scratchModes.add(modeOf(join(folder, name)));
      },
    };
    const { file } = await library.shrink(clip, at("private", "small.mkv"), { ...options, model: "lanczos" });
    await library.restore(file, at("private", "frames"), options);
    await library.evaluate(clip, { ...options, model: "full-size", csv: at("private", "scores.csv") });
    for (const [name, mode] of Object.entries(modes))
      expect([name, modeOf(at("private", name)), statSync(at("private", name)).size > 0]).toEqual([name, mode, true]);
    expect([...scratchModes]).toEqual([0o700]);
  });
});
