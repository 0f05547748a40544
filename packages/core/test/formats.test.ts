import { readFile } from "node:fs/promises";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { noise, ROOT } from "../../../testing/media.ts";
import { HEVC, mimoVrn, startBackend } from "../../../testing/pipeline.ts";
import { framesAsCsv } from "../../analysis/src/report/csv.ts";
import { Pace } from "../../analysis/src/text/pace.ts";
import { formatBytes } from "../../analysis/src/text/units.ts";
import { matchInputs } from "../src/backend/network.ts";
import { fieldsOf } from "../src/media/encoding-fields.ts";
import { Catalogue } from "../src/model/catalogue.ts";
import { formatModelName, joinLinks, parseModelChain } from "../src/model/name.ts";
import { openPackage } from "../src/model/package.ts";
import { formatTag, readTag } from "../src/pipeline/tag.ts";
import { RescaleError } from "../src/support/errors.ts";
import { frameEdges, timingFromTimestamps } from "../src/video/timing.ts";

const tag = {
  model: { id: "mimo-vrn", version: 1, hash: "a".repeat(64), scale: 4 },
  unclipped: true,
  codec: fieldsOf(HEVC),
  source: {
    width: 1920,
    height: 1080,
    frames: 3,
    pixelAspect: [1, 1],
    matrix: "bt709",
    fullRange: false,
    timing: { timescale: 30000, start: 0, runs: [[3, 1001]] },
  },
};
const { frames: _, pixelAspect, timing, ...format } = tag.source;
const info = { ...mimoVrn.info, ...tag.model };
const comment = formatTag({ info, encoding: HEVC }, { format, pixelAspect, timing });
const read = (comment) => readTag({ comment, name: "a.mp4" });

/** Damages a text at random. `parse` must take it or refuse it, and never crash. */
function fuzz(text, parse) {
  const edits = fc.tuple(
    fc.nat(text.length),
    fc.nat(6),
    fc.oneof(fc.string({ maxLength: 3 }), fc.json({ maxDepth: 1 })),
  );
  const property = fc.asyncProperty(edits, async ([at, removed, added]) => {
    try {
      await parse(text.slice(0, at) + added + text.slice(at + removed));
    } catch (error) {
      expect(error).toBeInstanceOf(RescaleError);
    }
  });
  return fc.assert(property, { seed: 1, numRuns: 500 });
}

describe("the tag", () => {
  test("reads back as written, in under 1 KB", () => {
    expect(read(comment)).toEqual({ format: 1, ...tag });
    expect(comment.length).toBeLessThan(1000);
  });

  test.each([undefined, "", "holiday", "rescale: to do"])("%j is none", (comment) => {
    expect(read(comment)).toBeUndefined();
  });

  test.each([
    ['"format":1', '"format":5', "needs a newer Rescale Studio"],
    ['"width":1920', '"width":1e9', "invalid at source.width"],
    ['"frames":3', '"frames":4', "timing and frame count disagree"],
    ['"id":"mimo-vrn"', '"id":"../x"', "invalid at model.id"],
    ['"matrix"', '"transfer":"a,movie=x","matrix"', "invalid at source.transfer"],
    ["[[3,1001]]", '"AAAA"', "invalid at source.timing.runs"],
    ["}}}", "}", "not valid JSON"],
  ])("with %s changed to %s is refused", (from, to, message) => {
    expect(() => read(comment.replace(from, to))).toThrow(message);
  });

  test("holds an hour at a variable rate exactly, in under a byte a frame, as format 2", () => {
    const times = Array.from(noise(108_000, 1), (jitter, frame) => 33 * frame + (jitter >> 6));
    const timing = timingFromTimestamps(times, 33, 1000);
    const long = formatTag({ info, encoding: HEVC }, { format, pixelAspect, timing });
    expect(long.length).toBeLessThan(times.length);
    expect(read(long).format).toBe(2);
    expect(JSON.stringify(read(long).source.timing)).toBe(JSON.stringify(timing));
  });

  test("keeps a field that it does not know", () => {
    expect(read(comment.replace('"model"', '"later":7,"model"')).later).toBe(7);
  });

  test("survives fuzzing", () => fuzz(comment, read));

  test("names the weights that are missing", () => {
    expect(() => new Catalogue([mimoVrn]).findByHash(tag, "a.mp4")).toThrow("mimo-vrn version 1, hash aaaaaaaaaaaa");
  });
});

describe("a package", async () => {
  const shipped = (name) => readFile(join(ROOT, "models/mimo-vrn", name));
  const manifest = (await shipped("model.json")).toString();
  const open = (json) =>
    openPackage(async (name) => (name === "model.json" ? Buffer.from(json) : shipped(name)), "here");

  test.each([
    ["UTF-8 with a mark", Buffer.from(`\uFEFF${manifest}`)],
    ["UTF-16 LE", Buffer.from(`\uFEFF${manifest}`, "utf16le")],
    ["UTF-16 BE", Buffer.from(`\uFEFF${manifest}`, "utf16le").swap16()],
  ])("opens with its manifest in %s", async (_, bytes) => {
    expect((await open(bytes)).info).toEqual(mimoVrn.info);
  });

  test("may not point outside itself", async () => {
    await expect(open(manifest.replace("down.onnx", "../down.onnx"))).rejects.toThrow("invalid at graphs.down.file");
  });

  test("is refused when a graph is not the one that it lists", async () => {
    const swapped = await open(manifest.replace("down.onnx", "up.onnx"));
    await expect(swapped.prepare(await startBackend("wasm"))).rejects.toThrow("up.onnx in here is damaged");
  });

  test("survives fuzzing", () => fuzz(manifest, open));

  test("of a newer version is the default, while the older one still restores its exports", () => {
    const newer = { ...mimoVrn, info: { ...mimoVrn.info, version: 2, hash: tag.model.hash } };
    const catalogue = new Catalogue([mimoVrn, newer]);
    expect(catalogue.find(parseModelChain("mimo-vrn"))).toBe(newer);
    expect(catalogue.find(parseModelChain("mimo-vrn@1")).info.hash).toBe(mimoVrn.info.hash);
    expect(() => catalogue.find(parseModelChain("mimo-vrn@3"))).toThrow("the versions are mimo-vrn@2, mimo-vrn@1");
    expect(catalogue.findByHash({ model: mimoVrn.info }, "a.mp4").restorer).toBe(mimoVrn.restorer);
  });
});

test.each([
  ["mimo-vrn", { model: { id: "mimo-vrn" } }],
  ["mine-x2@12", { model: { id: "mine-x2", version: 12 } }],
  ["tvrn@1+lanczos-x3", { after: { id: "tvrn", version: 1 }, model: { id: "lanczos", scale: 3 } }],
])("the name %s reads as %j, and is written the same", (text, parsed) => {
  expect(parseModelChain(text)).toEqual(parsed);
  expect(joinLinks(parsed, formatModelName)).toBe(text);
});

test.each([
  ["by name, in any order", ["noise", "qp", "frames"], ["frames", "qp", "noise"]],
  ["by position, under other names", ["x", "y", "z"], ["x", "y", "z"]],
])("a graph's inputs are matched %s", (_, graphInputs, matched) => {
  expect(matchInputs(graphInputs, [{ name: "qp" }, { name: "noise" }])).toEqual(matched);
});

test("timing keeps any rising timestamps exactly", () => {
  const property = fc.property(fc.uniqueArray(fc.integer({ min: -50, max: 50 }), { minLength: 1 }), (times) => {
    times.sort((a, b) => a - b);
    expect(frameEdges(timingFromTimestamps(times, 3, 1))).toEqual([...times, times.at(-1) + 3]);
  });
  fc.assert(property, { seed: 2 });
});

test("a repeated timestamp moves that frame alone", () => {
  expect(frameEdges(timingFromTimestamps([0, 10, 10, 20], 10, 1))).toEqual([0, 10, 11, 20, 30]);
});

test.each([
  ["a.mp4", "a.mp4"],
  ['a, "b"\n.mp4', '"a, ""b""\n.mp4"'],
  ["=1+1.mp4", "'=1+1.mp4"],
  ["-x.mp4", "'-x.mp4"],
])("the name %j stays text in a CSV", (name, cell) => {
  const frames = [
    { frame: 0, time: -0.5, psnrY: 30, psnrRgb: 29, ssimY: null, bytes: 7, key: true, kept: true, counted: true },
  ].map((frame) => ({ ...frame, psnrPlaneY: 31, psnrPlanes: { y: 31, u: 41, v: 42 } }));
  const csv = framesAsCsv({
    clip: { name, totalFrames: 1 },
    verdict: { metric: "psnrY", winner: 0, standings: [], sentences: [name], sample: null },
    results: [{ name: "lanczos-x4", label: name, model: "lanczos", scale: 4, codec: fieldsOf(HEVC), frames }],
  });
  expect(csv.slice(csv.indexOf("\n") + 1)).toBe(
    `${cell},lanczos,4,hevc,x265,27,veryfast,420,,0,-0.5,30,29,,,7,1,1,lanczos-x4,1,,,,31,41,42,,,,,${cell},psnr_y,${cell},,1,${cell},,\n`,
  );
});

test("bytes are decimal", () => {
  expect([0, 999, 1000, 999_999, 8_500_000].map(formatBytes)).toEqual([
    "0 B",
    "999 B",
    "1.00 KB",
    "1.00 MB",
    "8.50 MB",
  ]);
});

test("the time left follows the pace of the present task", () => {
  const pace = new Pace();
  expect(pace.secondsLeft({ task: "a", done: 5, total: 25 }, 1000)).toBeUndefined();
  expect(pace.secondsLeft({ task: "a", done: 10, total: 25 }, 3000)).toBe(6);
  expect(pace.secondsLeft({ task: "b", done: 12, total: 25 }, 4000)).toBeUndefined();
});
