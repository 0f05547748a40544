import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import * as library from "../../../lib/index.js";
import { H264, makeClip, probe, scratchFolder } from "../../../testing/media.ts";
import { packageFiles, zipped } from "../../../testing/packages.ts";

const scratch = scratchFolder(afterAll);
const at = (name) => join(scratch, name);
const clip = makeClip(at("clip.mp4"), { width: 48, height: 32, frames: 6, codec: H264 });
const secondVersion = new Blob([zipped(packageFiles("mimo-vrn-c", { version: 2 }))]);

test("it shrinks and restores, with progress", async () => {
  const heard = [];
  const small = await library.shrink(clip, at("small.mp4"), {
    model: "selfc-codec",
    qp: 30,
    onProgress: (progress) => heard.push(progress),
  });
  expect(small).toMatchObject({
    file: at("small.mp4"),
    bytes: statSync(at("small.mp4")).size,
    model: "selfc-codec@1",
    codec: { qp: 30 },
  });
  expect(heard[0]).toEqual({ task: "Shrinking", done: 0, total: 6 });
  expect(await library.restore(small.file, at("restored.mkv"))).toMatchObject({ width: 48, height: 32, frames: 6 });
  expect(probe(at("restored.mkv")).video.width).toBe(48);
});

test("two versions of a model are told apart in the report and its CSV, and each restores its own export", async () => {
  const { results } = await library.evaluate(clip, {
    model: ["mimo-vrn-c@1", secondVersion],
    frames: [0, 4],
    csv: at("a.csv"),
  });
  expect(results.slice(0, 2).map(({ name, label }) => [name, label])).toEqual([
    ["mimo-vrn-c@1", "MIMO-VRN-C (compact) ×4"],
    ["mimo-vrn-c@2", "MIMO-VRN-C (compact) v2 ×4"],
  ]);
  expect(readFileSync(at("a.csv"), "utf8")).toMatch(/,name,.*\n.*,mimo-vrn-c@1,.*\n.*,mimo-vrn-c@2,/);

  const { file } = await library.shrink(clip, at("second.mkv"), { model: secondVersion });
  await expect(library.restore(file, at("b.mkv"))).rejects.toMatchObject({ code: "missing-weights" });
  await expect(library.restore(file, at("b.mkv"), { model: "mimo-vrn-c@1" })).rejects.toMatchObject({
    code: "not-restorable",
  });
  expect((await library.restore(file, at("b.mkv"), { model: secondVersion })).model).toBe("mimo-vrn-c@2");
});

writeFileSync(at("text.mp4"), "no video");

test.each([
  ["invalid-option", 'there is no option "pq"', () => library.shrink(clip, at("x.mp4"), { pq: 3 })],
  [
    "invalid-option",
    '`qp` is invalid: "99" is not a whole number from 0 to 63',
    () => library.evaluate(clip, { qp: [20, 99] }),
  ],
  ["invalid-option", "`qp` must be from 0 to 51 for hevc", () => library.evaluate(clip, { qp: [20, 52] })],
  ["invalid-option", "the output must be", () => library.shrink(clip)],
  ["invalid-option", '"cuda" is not one of auto, webgpu', () => library.evaluate(clip, { backend: "cuda" })],
  ["invalid-option", "the input must be a path", () => library.evaluate(new Blob([]))],
  ["input-not-found", "does not exist", () => library.evaluate(at("missing.mp4"))],
  ["invalid-input", "text.mp4 is", () => library.evaluate(at("text.mp4"))],
  ["output-exists", "already exists; add `force`", () => library.shrink(clip, at("text.mp4"))],
  ["unknown-model", "the versions are selfc@1", () => library.evaluate(clip, { model: "selfc@9" })],
  ["invalid-model", "is not a model package", () => library.evaluate(clip, { model: new Blob(["no zip"]) })],
  ["not-restorable", "has no Rescale tag", () => library.restore(clip, at("x.mp4"))],
  ["unreachable-size", "cannot be made", () => library.shrink(clip, at("x.mp4"), { size: 100 })],
])("%s: %s", async (code, message, call) => {
  const error = await call().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(library.RescaleError);
  expect(error).toMatchObject({ code, message: expect.stringContaining(message) });
});

test("a signal stops it with its own reason, and leaves no file", async () => {
  const before = readdirSync(scratch);
  const stop = new AbortController();
  const options = { signal: stop.signal, onProgress: () => stop.abort("enough") };
  await expect(library.shrink(clip, at("stopped.mp4"), options)).rejects.toBe("enough");
  expect(readdirSync(scratch)).toEqual(before);
});

test.each(["auto", "wasm", "webgpu"])("a script that has used it twice on %s ends by itself", (backend) => {
  const script = `
    const { evaluate } = await import(process.argv[1]);
    const options = { model: "cleanup", qp: 30, frames: "0-0", backend: process.argv[3] };
    for (const _ of [1, 2]) console.log((await evaluate(process.argv[2], options)).results[0].name);`;
  const args = [
    "--input-type=module",
    "-e",
    script,
    new URL("../../../lib/index.js", import.meta.url).href,
    clip,
    backend,
  ];
  expect(execFileSync(process.execPath, args, { timeout: 200_000 }).toString()).toBe("cleanup@1\ncleanup@1\n");
});
