import { expect, test } from "vitest";
import { sortOut } from "../src/stores/dropped.ts";

test.each([
  ["a.onnx clip.mp4", undefined, ["a.onnx"], ["clip.mp4"]],
  ["a.onnx weights.bin b.onnx 1.png", undefined, ["a.onnx", "b.onnx"], ["1.png"]],
  ["a.zip clip.mp4 b.zip", undefined, ["a.zip", "b.zip"], ["clip.mp4"]],
  ["model.json up.onnx README.md clip.MOV", undefined, ["your package"], ["clip.MOV"]],
  ["model.json up.onnx curve.png", "mine", ["mine"], []],
  ["model.onnx config.json README.md sample.png", "repo", ["model.onnx"], []],
  ["a.onnx.data", undefined, ["a.onnx.data"], []],
  ["1.png 2.png notes.zip", "frames", [], ["frames"]],
  ["b.raw a", undefined, [], ["a", "b.raw"]],
])("%s, in the folder %s, are the models %j and the clips %j", (names, folder, models, clips) => {
  const sorted = sortOut([{ files: names.split(" ").map((name) => new File([], name)), folder }]);
  expect([sorted.models, sorted.clips].map((all) => all.map(({ name }) => name))).toEqual([models, clips]);
});

test("a graph is offered every file that could hold its weights", () => {
  const files = ["weights.bin", "a.onnx", "b.onnx"].map((name) => new File([], name));
  expect(sortOut([{ files }]).models.map((model) => model.files.map(({ name }) => name))).toEqual([
    ["a.onnx", "weights.bin"],
    ["b.onnx", "weights.bin"],
  ]);
});
