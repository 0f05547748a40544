// A model that restores each frame alone, and then refines it from its window.

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { largestDifference, makeClip, ROOT, scratchFolder } from "../../../testing/media.ts";
import { contextOf, framesOf, modelNamed, nativeMedia, startCpuBackend } from "../../../testing/pipeline.ts";
import { LOSSLESS } from "../src/media/encoding.ts";
import { openPackage } from "../src/model/package.ts";
import { SmallVideo, writeSmallVideo } from "../src/pipeline/index.ts";

const FRAMES = 11;
const scratch = scratchFolder(afterAll);
const media = nativeMedia(scratch);
const clip = await media.open(makeClip(join(scratch, "clip.mkv"), { width: 44, height: 28, frames: FRAMES }), "clip");
const shipped = (name) => readFile(join(ROOT, "models/lstm-vrn-2", name));
const manifest = JSON.parse(await shipped("model.json"));
const open = (changes) =>
  openPackage(
    async (name) => (name === "model.json" ? Buffer.from(JSON.stringify({ ...manifest, ...changes })) : shipped(name)),
    "here",
  );

/** `inputs` gets the shape of what each graph is run on. */
async function watchedContext() {
  const backend = await startCpuBackend();
  const inputs = [];
  const load = backend.load.bind(backend);
  vi.spyOn(backend, "load").mockImplementation(async (...args) => {
    const network = await load(...args);
    const run = (input, ...rest) => inputs.push(`${input.count} of ${input.width}`) && network.run(input, ...rest);
    return { ...network, run };
  });
  return { context: contextOf(backend, media), inputs };
}

async function exported(model, context) {
  return media.open(await writeSmallVideo(clip, { ...model, encoding: LOSSLESS }, context), "small");
}

async function restore(small, spans, context) {
  const frames = [];
  for (const span of spans) frames.push(...(await framesOf(context.backend, await small.restore(span, context))));
  return frames;
}

test("each frame is restored once, and refined once", async () => {
  const model = await open({});
  const { context, inputs } = await watchedContext();
  await using small = new SmallVideo(await exported(model, context), model);
  inputs.length = 0;
  await restore(small, small.spans, context);
  expect(inputs.sort()).toEqual([...Array(FRAMES).fill("1 of 12"), ...Array(FRAMES).fill("7 of 48")]);
});

test.each(["lstm-vrn@2", "blend+lstm-vrn@2"])("%s gives the same frames in any order, or afresh", async (name) => {
  const model = await modelNamed(name);
  const context = contextOf(await startCpuBackend(), media);
  const forgetful = {
    ...model,
    restorer: {
      ...model.restorer,
      run: (input, wanted, { window: _, ...rest }, device) => model.restorer.run(input, wanted, rest, device),
    },
  };
  const file = await exported(model, context);
  await using afresh = new SmallVideo(file, forgetful);
  await using small = new SmallVideo(file, model);
  const spans = [3, 2, 0, 1, 4, small.spans.length - 1].map((place) => small.spans[place]);
  expect(largestDifference(await restore(small, spans, context), await restore(afresh, spans, context))).toBe(0);
});

test("it goes on after a cancel, and keeps no frame of a backend that was replaced", async () => {
  const model = await open({});
  const first = await watchedContext();
  const second = await watchedContext();
  await using small = new SmallVideo(await exported(model, first.context), model);
  const middle = [small.spans[5]];
  await expect(restore(small, middle, { ...first.context, signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
  const frames = await restore(small, middle, first.context);
  expect(await restore(small, middle, second.context)).toEqual(frames);
  expect(second.inputs).toHaveLength(7 + 1);
});

test("the weights that refine are part of the model's hash", async () => {
  const refine = { ...manifest.graphs.refine, sha256: "0".repeat(64) };
  const other = await open({ graphs: { ...manifest.graphs, refine } });
  expect(other.info.hash).not.toBe((await open({})).info.hash);
});

test.each([{ format: 2 }, { framesPerGroup: 2 }, { receptiveField: { down: 1, up: 1 } }])(
  "a package that refines is refused with %j",
  (changes) => expect(open(changes)).rejects.toThrow("a refine graph needs format 3"),
);
