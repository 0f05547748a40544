// A researcher's networks, scored beside ours and restored in a comparison.

import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { compare, evaluate, restore, shrink } from "../../../lib/index.js";
import { rescale } from "../../../testing/cli.ts";
import { H264, makeClip, scratchFolder } from "../../../testing/media.ts";
import { compileOnnx } from "../../../testing/onnx.ts";

const scratch = scratchFolder(afterAll);
const at = (name) => join(scratch, name);
// Its small sides are no multiples of RISTN's cell, and its own are no multiples of the scale.
const source = makeClip(at("source.mp4"), { width: 70, height: 46, frames: 2, codec: H264 });

const NETWORKS = {
  "a/model.onnx": [4, "cubic"],
  "b/model.onnx": [4, "nearest"],
  "超解像.onnx": [2, "cubic"],
  "Увеличение.onnx": [2, "linear"],
  "My, Net+v@2.ONNX": [2, "nearest"],
  "lanczos.onnx": [3, "linear"],
};
const graphs = compileOnnx(
  Object.values(NETWORKS).map(
    ([scale, mode]) => `<ir_version: 8, opset_import: ["" : 17]>
      up (float[1, 3, h, w] x) => (float[1, 3, H, W] y) {
        scales = Constant <value = float[4] {1, 1, ${scale}, ${scale}}> ()
        y = Resize <mode = "${mode}"> (x, , scales)
      }`,
  ),
);
for (const [index, name] of Object.keys(NETWORKS).entries()) {
  mkdirSync(dirname(at(name)), { recursive: true });
  writeFileSync(at(name), graphs[index]);
}
const a = at("a/model.onnx");
const b = at("b/model.onnx");
const column = ({ results }, field) => results.map((result) => result[field]);
const sizesOf = ({ frames }) => frames.map(({ bytes }) => bytes);

const lossless = await evaluate(source, { model: [a, b, "ristn", "lanczos", "bicubic"], codec: "lossless" });

describe("eval", () => {
  test("every row of a lossless table enlarges the same small video, and namesakes go by their folders", () => {
    expect(column(lossless, "label")).toEqual(
      ["a/model.onnx", "b/model.onnx", "RISTN (compact)", "Lanczos after bicubic", "Bicubic"].map((one) => `${one} ×4`),
    );
    expect(new Set(column(lossless, "name")).size).toBe(5);
    expect(new Set(column(lossless, "psnrY")).size).toBe(5);
    for (const result of lossless.results) {
      expect(sizesOf(result), result.label).toEqual(sizesOf(lossless.results[0]));
      expect(result.played, result.label).toEqual(lossless.results[0].played);
    }
  });

  test("through a codec each scale has its Lanczos, and the saving is against every plain encode", async () => {
    const report = await evaluate(source, { model: [at("超解像.onnx"), a], codec: "h264", qp: [20, 40] });
    const curveOf = (name) => report.results.filter((result) => result.name === name).map(sizesOf);
    expect(curveOf("bicubic-lanczos-x2")).toEqual(curveOf(report.results[0].name));
    expect(curveOf("bicubic-lanczos-x4")).toEqual(curveOf("model@1"));
    const baselines = report.comparisons.filter(({ name }) => name === "model@1").map((one) => one.baselineName);
    expect(baselines).toEqual(["lanczos-x4", "full-size", "bicubic-lanczos-x4"]);
    expect(report.saving.against).toMatch(/Full size, Lanczos ×2, Lanczos after bicubic ×2, Lanczos ×4 or/);
  });

  test("a blur is for every upscaler, and equal bytes leave Lanczos their small video", async () => {
    const model = [at("lanczos.onnx"), "md-avsr"];
    const { results } = await evaluate(source, { model, blur: 1, codec: "h264", crf: 20, equalBytes: true });
    const [own, ours] = results;
    const lanczos = results.find(({ name }) => name === "bicubic-lanczos-x3");
    expect([own, ours, lanczos].map((one) => [one.blur, sizesOf(one)])).toEqual(Array(3).fill([1, sizesOf(own)]));
    // The file's name does not make it the baseline.
    expect(results.filter(({ model }) => model === "lanczos").map(({ hash }) => hash)).toEqual([null]);
  });

  test("the command keeps any file's name apart in a dataset's table and CSV", async () => {
    mkdirSync(at("set"));
    copyFileSync(source, at("set/one.mp4"));
    const models = "超解像.onnx,My, Net+v@2.ONNX,Увеличение.onnx,bicubic-lanczos-x2";
    const files = ["--table", "table.json", "--csv", "points.csv"];
    const { status, stderr } = await rescale(["eval", "set", "--model", models, ...files], { cwd: scratch });
    expect(status, stderr).toBe(0);
    const { methods } = JSON.parse(readFileSync(at("table.json"), "utf8"));
    expect(methods.slice(0, 4).map(({ label }) => label)).toEqual([
      "超解像 ×2",
      "My, Net+v@2 ×2",
      "Увеличение ×2",
      "Lanczos after bicubic ×2",
    ]);
    expect(new Set(methods.map(({ name }) => name)).size).toBe(methods.length);
    const rows = readFileSync(at("points.csv"), "utf8").trim().split("\n").slice(1);
    expect(new Set(rows.map((row) => row.split(",", 3).join())).size).toBe(methods.length);
  });
});

describe("an export of one's own network", async () => {
  const byA = (await shrink(source, at("a.mkv"), { model: a })).file;
  const byB = (await shrink(source, at("b.mkv"), { model: b })).file;
  copyFileSync(a, at("renamed.onnx"));

  test("is restored by the network of its hash, whatever that is called, and scores as in eval", async () => {
    const { results } = await compare(source, [byA, byB], { model: [b, at("renamed.onnx")] });
    expect(results.map(({ as }) => as)).toEqual(["played", "restored", "played", "restored"]);
    const evaluated = lossless.results;
    expect(results[1].psnrPlaneY).toBeCloseTo(evaluated[0].psnrPlaneY, 2);
    expect(results[3].psnrPlaneY).toBeCloseTo(evaluated[1].psnrPlaneY, 2);
    expect(Math.abs(results[1].psnrPlaneY - results[3].psnrPlaneY)).toBeGreaterThan(0.05);
  });

  test("is never restored by other weights of the same name", async () => {
    const [without, other] = await Promise.all([
      rescale(["compare", source, byA, "--json"]),
      rescale(["compare", source, byA, "--model", b]),
    ]);
    expect(column(JSON.parse(without.stdout), "as")).toEqual(["played"]);
    expect(without.stderr).toMatch(/a.mkv was made with model version 1 .* only as it plays; .* --model/);
    expect([other.status, other.stdout]).toEqual([1, ""]);
    expect(other.stderr).toMatch(/no network that is named has those weights; .* --model/);
  });

  test("gets its source's size back from a renamed network, and a note from another", async () => {
    const own = await restore(byA, at("own.y4m"), { model: at("renamed.onnx") });
    expect(own).toMatchObject({ width: 70, height: 46, notes: [] });
    const { notes } = await restore(byA, at("other.y4m"), { model: b });
    expect(notes.join()).toMatch(/these are other weights/);
  });

  test("does not let a report replace the network", () =>
    expect(compare(source, [byA], { model: a, csv: a, force: true })).rejects.toThrow(/model\.onnx/));
});
