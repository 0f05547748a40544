import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { shippedModels } from "../../../packages/rescale/src/node/packages.ts";
import { packageFiles, shrinkerOnlyFiles, zipped } from "../../../testing/packages.ts";
import { startCpuBackend } from "../../../testing/pipeline.ts";
import { ModelStore } from "../src/engine/model-store.ts";

const backend = await startCpuBackend();
const undying = new Proxy(backend, {
  get: (target, key) => (key === Symbol.dispose ? () => {} : (target[key]?.bind?.(target) ?? target[key])),
});

function storeOn(kept) {
  const store = {
    entries: async () => [...kept],
    set: async (key, value) => void kept.set(key, value),
    del: async (key) => void kept.delete(key),
  };
  return new ModelStore(shippedModels(), store, async () => undying);
}

const loose = (files) => Object.entries(files).map(([name, bytes]) => new File([bytes], name));
const mine = (changes = {}) => packageFiles("selfc-codec", { id: "mine", ...changes });

test.each([
  ["a zip", [new File([zipped(mine())], "mine.ZIP")]],
  ["a folder's files", loose(mine())],
])("%s is kept for the next visit, until it is removed", async (_, files) => {
  const kept = new Map();
  const { hash } = await storeOn(kept).add("mine", files);
  const later = storeOn(kept);
  expect((await later.catalogue()).find({ model: { id: "mine" } }).info.hash).toBe(hash);
  await expect(later.add("mine", files)).rejects.toThrow("is here already");
  await later.remove({ id: "mine", version: 1 });
  expect([await later.added(), kept.size]).toEqual([[], 0]);
});

test("the same weights stand under two ids, beside a package that an earlier release kept by its hash", async () => {
  const files = Object.entries(mine()).map(([name, bytes]) => ({ name, content: new Blob([bytes]) }));
  const kept = new Map([["a hash", { name: "mine", files }]]);
  const store = storeOn(kept);
  await store.add("twin", loose(mine({ id: "twin" })));
  expect((await storeOn(kept).added()).map(({ id }) => id)).toEqual(["mine", "twin"]);
  await store.remove({ id: "mine", version: 1 });
  expect([...kept.keys()]).toEqual(["twin@1"]);
});

test.each([
  ["is not a model package", [new File(["no zip"], "a.zip")]],
  ["model.json is larger than 1 MB", [new File([zipSync({ "model.json": new Uint8Array(2e6) })], "a.zip")]],
  ["it has no up.onnx", loose(mine()).slice(0, 2)],
  ["down.onnx in theirs is damaged", loose({ ...mine(), "down.onnx": "other" })],
  ["calls itself mimo-vrn version 1, as another model does", loose(mine({ id: "mimo-vrn" }))],
  ["calls itself lanczos version 2", loose(mine({ id: "lanczos", version: 2 }))],
  ["a QP, blur or noise only where model.json says so", loose(mine({ qpRange: null }))],
  ["half only shrinks and has no restorer, which the studio needs", loose(shrinkerOnlyFiles())],
  ["theirs does not run as its model.json says", loose(mine({ framesPerGroup: 3 }))],
])("a package is refused and not kept: %s", async (message, files) => {
  const kept = new Map();
  await expect(storeOn(kept).add("theirs", files)).rejects.toThrow(message);
  expect(kept.size).toBe(0);
});
