// Networks load as they were shipped.

import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { afterAll, describe, expect, test } from "vitest";
import { restore, shrink } from "../../../lib/index.js";
import { rescale } from "../../../testing/cli.ts";
import { makeClip, ROOT, scratchFolder } from "../../../testing/media.ts";
import { packAt, writeNetworks } from "../../../testing/networks.ts";
import { framesOf, modelNamed, runHalf, startCpuBackend } from "../../../testing/pipeline.ts";
import { networkAmong, openPackage, questionIn } from "../../core/src/model/index.ts";
import { rgbaFormat } from "../../core/src/video/frame.ts";

const scratch = scratchFolder(afterAll);
const at = (name) => join(scratch, name);
const fixture = (name) => join(ROOT, "testing/upscalers", name);
const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

/** In 256ths, which fp16 holds. Each output repeats one colour, with a little of its neighbours. */
const weights = (colours) =>
  Array.from({ length: 36 * colours ** 2 }, (_, at) => {
    const isOwn = at % (9 * colours) === 9 * Math.floor(at / (36 * colours)) + 4;
    return (isOwn ? 256 : 0) + ((at * 7) % 11) - 5;
  }).map((value) => value / 256);

/** ONNX's text syntax takes the bits of an fp16. */
function halfBits(value) {
  const [bits] = new Uint32Array(Float32Array.of(value).buffer);
  return value && ((bits >>> 16) & 0x8000) | ((((bits >>> 23) & 255) - 112) << 10) | ((bits >>> 13) & 1023);
}

const W = `float[12, 3, 3, 3] w = {${weights(3)}}`;
const HALF_W = `float16[12, 3, 3, 3] w = {${weights(3).map(halfBits)}}`;
const doubled = (from, to) =>
  `c = Conv<pads = [1, 1, 1, 1]>(${from}, w) ${to} = DepthToSpace<blocksize = 2, mode = "CRD">(c)`;
const ANY = "(float[n, 3, h, w] x) => (float[n, 3, a, b] y)";
/** It has its size in a constant, as a traced `view` leaves it. */
const baked = (height, width, body = doubled("v", "y")) =>
  `(float[1, 3, ${height}, ${width}] x) => (float[1, 3, a, b] y) <${W}, int64[4] s = {1, 3, ${height}, ${width}}> { v = Reshape(x, s) ${body} }`;
const blocky = (from) =>
  `p = AveragePool<kernel_shape = [2, 2], strides = [2, 2]>(${from}) q = Concat<axis = 1>(p, p, p, p) r = DepthToSpace<blocksize = 2>(q) ${doubled("r", "y")}`;

writeNetworks(scratch, {
  plain: `${ANY} <${W}> { ${doubled("x", "y")} }`,
  half: `(float16[n, 3, h, w] x) => (float16[n, 3, a, b] y) <${HALF_W}> { ${doubled("x", "y")} }`,
  casts: `${ANY} <${HALF_W}> { i = Cast<to = 10>(x) ${doubled("i", "o")} y = Cast<to = 1>(o) }`,
  fixed: `(float[4, 3, 20, 32] x) => (float[4, 3, 40, 64] y) <${W}> { ${doubled("x", "y")} }`,
  tiled: baked(20, 32),
  cropped: `(float[1, 3, 40, 200] x) => (float[1, 3, 80, 400] y) <${W}, int64[2] from = {0, 0}, int64[2] to = {80, 400}, int64[2] axes = {2, 3}> {
    ${doubled("x", "o")} y = Slice(o, from, to, axes) }`,
  nhwc: `(float[n, h, w, 3] x) => (float[n, a, b, 3] y) <${W}> {
    i = Transpose<perm = [0, 3, 1, 2]>(x) ${doubled("i", "o")} y = Transpose<perm = [0, 2, 3, 1]>(o) }`,
  bytes: `${ANY} <${W}, float k = {255}, float low = {2}> { m = Max(x, low) i = Div(m, k) ${doubled("i", "o")} y = Mul(o, k) }`,
  outputs: `(float[n, 3, h, w] x, float[12, 3, 3, 3] w) => (float[n, 12, h, w] c, float[n, 3, a, b] y) <${W}> { ${doubled("x", "y")} }`,
  listed: `(float[n, 3, h, w] x, float[12, 3, 3, 3] w) => (float[n, 3, a, b] y, float[n, 12, h, w] c) <${W}> { ${doubled("x", "y")} }`,
  blocky: `${ANY} <${W}> { ${blocky("x")} }`,
  blockyTiles: baked(26, 22, blocky("v")),
  summing: `(float[1, 3, 32, 32] x) => (float[1, 3, 32, 32] y) <int64[2] axes = {2, 3}, float k = {20480}> {
    s = ReduceSum(x, axes) m = Div(s, k) y = Sub(x, m) }`,
  mixing: `(float[2, 3, 32, 32] x) => (float[2, 3, 32, 32] y) <int64[1] axes = {0}> { m = ReduceMean(x, axes) y = Mean(x, m) }`,
  luma: `<ir_version: 3, opset_import: ["" : 9]> graph (float[1, 1, 16, 16] x, float[4, 1, 1, 1] w) => (float[1, 1, 32, 32] y)
    <float[4, 1, 1, 1] w = {1, 1, 1, 1}> { c = Conv(x, w) y = DepthToSpace<blocksize = 2>(c) }`,
  untrained: `${ANY} <${W}> { i = Neg(x) ${doubled("i", "y")} }`,
  biased: `${ANY} <${W}, float k = {0.15}> { i = Add(x, k) ${doubled("i", "y")} }`,
});

const backend = await startCpuBackend();
afterAll(() => backend[Symbol.dispose]());

const PIXELS = (x, y, colour) => 128 + 50 * Math.sin(x / 2 + colour) + 40 * Math.cos(y / 3 - x / 7);

async function enlarged(model, width = 62, height = 46, pixels = PIXELS) {
  const frame = Uint8Array.from({ length: 4 * width * height }, (_, at) =>
    at % 4 === 3 ? 255 : pixels((at >> 2) % width, Math.floor(at / 4 / width), at % 4),
  );
  using small = backend.upload([frame], rgbaFormat({ width, height }));
  using large = await runHalf(model, "up", small, backend);
  return (await framesOf(backend, large))[0];
}

async function load(name, options?) {
  const packed = await packAt(at(`${name}.onnx`), options);
  return { ...packed, model: await openPackage(async (file) => packed.files[file], name) };
}

function gap(first, second) {
  expect(first.length).toBe(second.length);
  return first.reduce((most, value, at) => Math.max(most, Math.abs(value - second[at])), 0);
}

const plain = await load("plain");

// Exports name these hashes, so none may ever change.
test.each([
  ["half", "711ca637e5cc64e7"],
  ["casts", "54b668ac2d076365"],
  ["fixed", "fda3615778ba29fc"],
  ["nhwc", "c32e433de205a472"],
  ["bytes", "a3efe2d0044651a4"],
  ["outputs", "fda3615778ba29fc"],
])("%s gives the plain network's pixels, a frame at a time, under a hash that stays", async (name, hash) => {
  const { model, manifest, notes } = await load(name);
  expect(gap(await enlarged(model), await enlarged(plain.model))).toBeLessThanOrEqual(1);
  expect([manifest.format, manifest.framesPerGroup, notes]).toEqual([2, 1, []]);
  expect(model.info.hash.slice(0, 16)).toBe(hash);
});

test("a float32 graph that needs nothing keeps its bytes, and so does one that an export names", async () => {
  const own = (name) => sha256(readFileSync(at(`${name}.onnx`)));
  expect(plain.manifest.graphs.up.sha256).toBe(own("plain"));
  expect((await load("listed")).manifest.graphs.up.sha256).toBe(own("listed"));
  const hash = sha256(own("casts"));
  expect((await load("casts", { hashes: [hash] })).model.info.hash).toBe(hash);
});

describe("a size that cannot be set free", () => {
  test("runs in tiles that leave no seam, and a small frame is padded", async () => {
    const { model, manifest, notes } = await load("tiled");
    expect([manifest.format, manifest.graphs.up.tile, notes]).toEqual([5, { width: 32, height: 20 }, []]);
    expect(gap(await enlarged(model), await enlarged(plain.model))).toBe(0);
    // Its last row and column see the padding.
    const small = await enlarged(model, 9, 7);
    const whole = await enlarged(plain.model, 9, 7);
    const isInside = (_, at) => (at >> 2) % 18 < 16 && at < 4 * 18 * 12;
    expect(gap(small.filter(isInside), whole.filter(isInside))).toBe(0);
  });

  test("keeps its tiles on the grid that the network works on", async () => {
    const tiles = await load("blockyTiles");
    const whole = await load("blocky");
    expect([tiles.manifest.cell, whole.manifest.cell]).toEqual([2, 2]);
    expect(gap(await enlarged(tiles.model, 61, 45), await enlarged(whole.model, 61, 45))).toBe(0);
  });

  test("shows in a crop that only larger frames meet", async () => {
    expect((await load("cropped")).manifest.graphs.up.tile).toEqual({ width: 200, height: 40 });
  });

  test("shows in a mean over the example's area, and a note warns of seams", async () => {
    const { manifest, notes } = await load("summing");
    expect([manifest.graphs.up.tile, notes]).toEqual([{ width: 32, height: 32 }, [expect.stringContaining("seams")]]);
  });
});

test("frames that a network mixes stay together", async () => {
  expect((await load("mixing")).manifest).toMatchObject({ format: 2, framesPerGroup: 2 });
});

test("a network on luma, even of an old opset, gets its colour from bicubic", async () => {
  const { model } = await load("luma");
  expect(model.info.hash.slice(0, 16)).toBe("70d1ae66634a55e6");
  const grey = (x, y) => PIXELS(x, y, 0);
  const repeated = await enlarged(model, 20, 10, grey);
  expect([...repeated.subarray(0, 16)]).toEqual(
    [0, 0, 1, 1].flatMap((x) => [...Array(3).fill(Math.floor(grey(x, 0))), 255]),
  );
  // Red against green, at one luma.
  const colours = (x, y, colour) => Math.round(128 + [0.587, -0.299, 0][colour] * (PIXELS(x, y, 0) - 128));
  const bicubic = await enlarged(await modelNamed("bicubic-x2"), 20, 10, colours);
  expect(gap(await enlarged(model, 20, 10, colours), bicubic)).toBeLessThanOrEqual(1);
});

describe("the range of the pixels", () => {
  test("is asked for if no trial shows it, and an export restores without the answer", async () => {
    const model = at("untrained.onnx");
    expect(await packAt(model).catch(questionIn)).toMatchObject({
      option: "networkRange",
      choices: [{ value: "0-1" }, { value: "0-255" }],
    });
    const clip = makeClip(at("clip.mkv"), { width: 32, height: 24, frames: 1 });
    await shrink(clip, at("small.mkv"), { model, networkRange: "0-255" });
    expect(await restore(at("small.mkv"), at("large.mkv"), { model })).toMatchObject({ width: 32, notes: [] });
  });

  test("stays 0 to 1 for a graph that needs no conversion, with a note on the doubt", async () => {
    const { manifest, notes } = await load("biased");
    expect(manifest.graphs.up.sha256).toBe(sha256(readFileSync(at("biased.onnx"))));
    expect(notes).toEqual([expect.stringContaining("better with pixels from 0 to 255")]);
  });
});

describe("external data", () => {
  const names = ["espcn.dynamo.onnx", "espcn.dynamo.onnx.data"];
  const files = Object.fromEntries(names.map((name) => [name, readFileSync(fixture(name))]));

  test("is found beside the graph, among files, and in a zip from a Mac", async () => {
    const zip = zipSync({ net: files, __MACOSX: { net: { [`._${names[0]}`]: Buffer.from("junk") } } });
    writeFileSync(at("net.zip"), zip);
    const [onDisk, inZip] = await Promise.all([modelNamed(fixture(names[0])), modelNamed(at("net.zip"))]);
    expect([onDisk.info.hash.slice(0, 16), inZip.info.hash]).toEqual(["9227172fc710c1b0", onDisk.info.hash]);
    const dropped = names.map((name) => ({ name, content: new Blob([files[name]]) }));
    expect(await networkAmong(dropped)).toEqual(await networkAmong([{ name: "net.zip", content: new Blob([zip]) }]));
    expect(await networkAmong([...dropped, { name: "model.json", content: new Blob() }])).toBeUndefined();
  });

  test("is an input that no output replaces", async () => {
    for (const name of names) writeFileSync(at(name), files[name]);
    makeClip(at("tiny.mkv"), { width: 24, height: 24, frames: 1 });
    const { stderr } = await rescale(["eval", "tiny.mkv", "--model", names[0], "--csv", names[1], "--force"], {
      cwd: scratch,
    });
    expect(stderr).toContain("is the input itself");
  });
});

test("onnxruntime's log stays out of a run whose first trials fail", async () => {
  const { status, stderr } = await rescale(["pack", fixture("esrgan.legacy.onnx"), at("esrgan.zip")]);
  expect([status, stderr]).toEqual([0, ""]);
});
