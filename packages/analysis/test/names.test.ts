import { expect, test } from "vitest";
import { commandLine } from "../src/publish/command.ts";
import { namesWithFolders, numberNamesakes } from "../src/text/names.ts";

test("namesakes get as many folders as tell them apart, or else a number", () => {
  const paths = [
    "/home/ann/a/x/out.mp4",
    "/home/ann/b/x/out.mp4",
    "C:\\c\\out.mp4",
    "./out.mp4",
    "out.mp4",
    "/d/in.mp4",
  ];
  const names = namesWithFolders([...Array(5).fill("out.mp4"), "in.mp4"], paths);
  expect(numberNamesakes(names)).toEqual([
    "a/x/out.mp4",
    "b/x/out.mp4",
    "c/out.mp4",
    "out.mp4",
    "out.mp4 (2)",
    "in.mp4",
  ]);
});

test("a report's command names no folder outside the working one", () => {
  const inputs = [
    "/home/ann/a.mp4",
    "C:\\Users\\ann\\b.mp4",
    "\\\\nas\\ann\\c.mp4",
    "../../ann/d.mp4",
    "own/e.mp4",
    "-",
  ];
  expect(commandLine("compare", inputs, {})).toBe("rescale compare a.mp4 b.mp4 c.mp4 d.mp4 own/e.mp4 -");
  const model = [
    "live,/home/ann/net.onnx",
    "tvrn+D:\\ann\\up.zip",
    "/home/ann/pack/model.json+lanczos",
    "/ann/p/model.json",
  ];
  expect(commandLine("eval", ["a.mp4"], { model })).toBe(
    "rescale eval a.mp4 --model live,net.onnx,tvrn+up.zip,pack+lanczos,p",
  );
});
