// A bad network is refused with the cause, and its trial runs can be stopped.

import { execFileSync, spawn } from "node:child_process";
import { appendFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { afterAll, describe, expect, test, vi } from "vitest";
import { ROOT, scratchFolder } from "../../../testing/media.ts";
import { packAt, writeNetworks } from "../../../testing/networks.ts";
import { modelNamed, signal, startBackend } from "../../../testing/pipeline.ts";
import { field, messageOfFields } from "../../core/src/import/protobuf.ts";

const scratch = scratchFolder(afterAll);
const at = (name) => join(scratch, name);

const ANY = "(float[n, 3, h, w] x) => (float[n, 3, a, b] y)";
const enlarging = (scale) => `${ANY} <float[4] s = {1, 1, ${scale}, ${scale}}> { y = Resize(x, , s) }`;
const filling = (side) =>
  `${ANY} <int64[2] s = {${side}, ${side}}> { c = ConstantOfShape(s) m = ReduceMax<keepdims = 0>(c) y = Add(x, m) }`;
const looping = (
  frames,
) => `(float[${frames}, 3, h, w] x) => (float[n, 3, a, b] y) <bool always = {1}> { y = Loop(, always, x)
  <body = step (int64 i, bool c, float[n, 3, h, w] v) => (bool d, float[n, 3, h, w] u) { d = Identity(c) u = Relu(v) }> }`;

writeNetworks(scratch, {
  good: enlarging(2),
  x64: enlarging(64),
  x16: enlarging(16),
  batch: "(float[5000, 3, h, w] x) => (float[5000, 3, h, w] y) { y = Relu(x) }",
  vast: "(float[1, 3, 90000, 90000] x) => (float[1, 3, h, w] y) { y = Relu(x) }",
  constant: filling(1e6),
  large: filling(1e4),
  tile: `${ANY} <int64[4] s = {3000, 1, 1, 1}, int64[1] axes = {0}> { c = Tile(x, s) y = ReduceMean(c, axes) }`,
  nan: `${ANY} { n = Neg(x) y = Sqrt(n) }`,
  two: "(float[n, 3, h, w] x, float[n, 3, h, w] z) => (float[n, 3, h, w] y) { y = Add(x, z) }",
  opset: `<ir_version: 8, opset_import: ["" : 99]> graph ${ANY} { y = Relu(x) }`,
  ir: `<ir_version: 99, opset_import: ["" : 18]> graph ${ANY} { y = Relu(x) }`,
  loop: looping(1),
  slow: looping(32),
});

// It takes its whole time limit, so the other tests go on meanwhile.
const endless = packAt(at("loop.onnx")).catch((error) => error);

async function refusalOf(file, options?) {
  const { code, message } = await packAt(at(file), options).catch((error) => error);
  expect([code, message]).toEqual(["invalid-model", expect.not.stringContaining("model.json")]);
  return message;
}

test.each([
  ["x64", "it scales by 64, and the most is 8"],
  ["x16", "it scales by 16, and the most is 8"],
  ["batch", "a fixed batch of 5000 frames"],
  ["vast", "takes only 1×3×90000×90000"],
  ["constant", "needs more than 1.0 GB of memory"],
  ["tile", "its Tile makes 9000 values for each pixel"],
  ["nan", "holds NaN"],
  ["two", "it has 2 inputs"],
  ["opset", "it has opset 99, and the newest that onnxruntime takes is 26"],
  ["ir", "IR version 99, and the newest that onnxruntime takes is 13"],
  ["good", "is invalid at id", { id: "No Id" }],
])("%s is refused: %s", async (name, cause, options = {}) => {
  expect(await refusalOf(`${name}.onnx`, options)).toContain(cause);
});

test.each([
  ["native", /ran out of memory/],
  ["wasm", /bad_alloc/],
])("%s keeps to a cap on its memory", async (name, fault) => {
  using backend = await startBackend(name);
  async function run() {
    using graph = await backend.trainer.load(readFileSync(at("large.onnx")), false, { signal, bytes: 2e8 });
    await graph.compute({ x: { data: new Float32Array(3), dims: [1, 3, 1, 1] } }, signal);
  }
  await expect(run()).rejects.toThrow(fault);
});

describe("external data", () => {
  mkdirSync(at("net"));
  writeFileSync(at("outside.data"), new Uint8Array(16));
  writeFileSync(at("net/beside.data"), new Uint8Array(16));
  symlinkSync(at("outside.data"), at("net/link.data"));

  /** The good network, with more tensors that lie in a file. */
  function withData(entries, tensors = 1) {
    const place = Object.entries(entries).map(([key, value]) => field(13, [field(1, key), field(2, value)]));
    const tensor = field(5, [field(1, 4), field(2, 1), field(8, "t"), ...place, field(14, 1)]);
    return Buffer.concat([readFileSync(at("good.onnx")), messageOfFields([field(7, Array(tensors).fill(tensor))])]);
  }

  test.each([
    [{ location: "../outside.data" }, "only read from beside the graph"],
    [{ location: "sub\\..\\..\\outside.data" }, "only read from beside the graph"],
    [{ location: at("outside.data") }, "only read from beside the graph"],
    [{ location: "link.data" }, "links out of its folder"],
    [{ location: "lost.data" }, "its weights are in lost.data, which is missing"],
    [{ location: "beside.data", offset: "8", length: "16" }, "beside.data is cut off"],
    [{ location: "beside.data", offset: "-8", length: "16" }, "beside.data is cut off"],
    [{ location: "beside.data" }, "more than 4 times over", 5],
  ])("at %o is refused", async (entries, cause, tensors = 1) => {
    writeFileSync(at("net/net.onnx"), withData(entries, tensors));
    expect(await refusalOf("net/net.onnx")).toContain(cause);
  });

  test("is refused in a package", async () => {
    const { manifest } = await packAt(at("good.onnx"));
    const onnx = withData({ location: "package.json" });
    manifest.graphs.up.sha256 = Buffer.from(await crypto.subtle.digest("SHA-256", onnx)).toString("hex");
    writeFileSync(at("package.zip"), zipSync({ "model.json": Buffer.from(JSON.stringify(manifest)), "up.onnx": onnx }));
    await expect((await modelNamed(at("package.zip"))).prepare({})).rejects.toThrow("has weights in other files");
  });
});

test("a zip bomb is not unpacked, even if it understates its size", async () => {
  const zip = Buffer.from(zipSync({ "net.onnx": new Uint8Array(2e7) }, { level: 1 }));
  writeFileSync(at("bomb.zip"), zip);
  expect(await refusalOf("bomb.zip")).toContain("would grow more than 100 times");
  zip.writeUInt32LE(100, zip.lastIndexOf("PK\x01\x02") + 24);
  writeFileSync(at("bomb.zip"), zip);
  expect(await refusalOf("bomb.zip")).toContain("holds more than the zip says");
});

describe.skipIf(process.platform !== "linux")("an endless trial run leaves no process", () => {
  // Many frames and a large file give it minutes.
  appendFileSync(at("slow.onnx"), messageOfFields([field(6, " ".repeat(5e6))]));
  const library = JSON.stringify(join(ROOT, "lib/index.js"));
  const caller = `import { evaluate } from ${library};
    const stop = new AbortController();
    process.on("SIGUSR2", () => stop.abort("stopped"));
    await evaluate("clip.mp4", { model: "slow.onnx", signal: stop.signal }).catch((reason) => process.exitCode = reason === "stopped" ? 7 : 1);`;
  const ps = (...args) => execFileSync("ps", args, { encoding: "utf8" });
  const patiently = { timeout: 60_000 };

  test.concurrent.each([
    ["the CLI gets SIGTERM", [join(ROOT, "lib/cli.js"), "pack", "slow.onnx"], "SIGTERM", 143],
    ["the library's signal is aborted", ["--input-type=module", "-e", caller], "SIGUSR2", 7],
    ["the library's caller is killed", ["--input-type=module", "-e", caller], "SIGKILL", null],
  ])("when %s", async (_, args, sent, status) => {
    const child = spawn(process.execPath, args, { cwd: scratch, stdio: "ignore" });
    const ended = new Promise((resolve) => child.on("exit", resolve));
    // Only the loop takes it a second of CPU time.
    const runner = await vi.waitFor(() => {
      const [pid, seconds] = ps("-o", "pid=,times=", "--ppid", child.pid).trim().split(/\s+/);
      return seconds > 0 ? pid : Promise.reject(new Error("it does not run yet"));
    }, patiently);
    child.kill(sent);
    expect(await ended).toBe(status);
    await vi.waitFor(
      () => expect(ps("-eo", "pid=,stat=")).not.toMatch(new RegExp(`^ *${runner} [^Z]`, "m")),
      patiently,
    );
  });
});

test("an endless Loop is given up", async () => {
  expect((await endless).message).toMatch(/^loop.onnx cannot be used: it takes more than 8 seconds .* may never end$/);
});
