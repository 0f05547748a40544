import { readFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { packNetwork } from "../../../packages/core/src/model/index.ts";
import { shippedModels } from "../../../packages/rescale/src/node/packages.ts";
import { ROOT } from "../../../testing/media.ts";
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
  return new ModelStore(shippedModels(), store, async () => undying, pack);
}

const pack = (network, options, signal) => packNetwork(network, options, backend.trainer, signal);
const add = (store, files, name = files.length > 1 ? "mine" : files[0].name, signal = new AbortController().signal) =>
  store.add({ name, files }, {}, signal);
const listed = async (store) => (await store.added()).map(({ info }) => info);
const fixture = (name) => readFileSync(join(ROOT, "testing/upscalers", name));
const network = (family, name) => [new File([fixture(`${family}.legacy.onnx`)], name)];
const asStored = (name, files) => ({
  name,
  files: Object.entries(files).map(([name, bytes]) => ({ name, content: new Blob([bytes]) })),
});

const loose = (files) => Object.entries(files).map(([name, bytes]) => new File([bytes], name));
const mine = (changes = {}) => packageFiles("selfc-codec", { id: "mine", ...changes });

test.each([
  ["a zip", [new File([zipped(mine())], "mine.ZIP")]],
  ["a folder's files", loose(mine())],
])("%s is kept for the next visit, until it is removed", async (_, files) => {
  const kept = new Map();
  const { hash } = await add(storeOn(kept), files);
  const later = storeOn(kept);
  expect((await later.catalogue()).find({ model: { id: "mine" } }).info.hash).toBe(hash);
  await expect(add(later, files)).rejects.toThrow("is here already");
  await later.remove((await later.added())[0].key);
  expect([await later.added(), kept.size]).toEqual([[], 0]);
});

test("the same weights stand under two ids, beside a package that an earlier release kept by its hash", async () => {
  const kept = new Map([["a hash", asStored("mine", mine())]]);
  const store = storeOn(kept);
  await add(store, loose(mine({ id: "twin" })));
  expect((await listed(storeOn(kept))).map(({ id }) => id)).toEqual(["mine", "twin"]);
  await store.remove("a hash");
  expect((await listed(storeOn(kept))).map(({ id }) => id)).toEqual(["twin"]);
});

test("networks that release 231d805 kept as two versions keep their names, and are not added twice", async () => {
  const kept = new Map();
  for (const [version, family] of [
    [1, "compact"],
    [2, "span"],
  ]) {
    const bare = { name: "model.onnx", onnx: fixture(`${family}.legacy.onnx`) };
    kept.set(`model@${version}`, asStored(bare.name, await pack(bare, { version }, new AbortController().signal)));
  }
  const store = storeOn(kept);
  await expect(add(store, network("compact", "model.onnx"))).rejects.toThrow("model is here already");
  const { hash } = await add(store, network("realplksr", "model.onnx"));
  expect(await listed(storeOn(kept))).toMatchObject([
    { id: "model", version: 1, title: "model", superseded: true },
    { id: "model", version: 2, title: "model" },
    { id: `model-${hash.slice(0, 6)}`, version: 1, title: `model (${hash.slice(0, 6)})` },
  ]);
});

test.each([
  ["a model.onnx", network("compact", "model.onnx"), network("span", "model.onnx")],
  ["a package of one id", loose(mine()), loose(packageFiles("mimo-vrn", { id: "mine", name: "SelfC" }))],
])("two tabs that each add %s keep both, under two ids and two titles", async (_, ...given) => {
  const kept = new Map();
  const tabs = [storeOn(kept), storeOn(kept)];
  const added = await Promise.all(tabs.map((tab, place) => add(tab, given[place])));
  await tabs[0].readStore();
  const infos = await listed(tabs[0]);
  expect(infos).toEqual(await listed(storeOn(kept)));
  expect(infos.map(({ hash }) => hash).sort()).toEqual(added.map(({ hash }) => hash).sort());
  expect(infos[0].id).not.toBe(infos[1].id);
  expect(infos[0].title).not.toBe(infos[1].title);
  const catalogue = await tabs[0].catalogue();
  for (const { id, hash } of infos) expect(catalogue.find({ model: { id } }).info.hash).toBe(hash);
});

test("names in any script stay as typed, and a shipped model's name takes nothing from it", async () => {
  const store = storeOn(new Map());
  const titles = { compact: "超解像", span: "Модель ×2", realplksr: "live" };
  for (const [family, title] of Object.entries(titles)) await add(store, network(family, `${title}.onnx`));
  const infos = await listed(store);
  expect(infos.map(({ title }) => title)).toEqual(Object.values(titles));
  expect(new Set([...infos.map(({ id }) => id), "live"]).size).toBe(4);
});

test("a removed network is put back as it was", async () => {
  const kept = new Map();
  const store = storeOn(kept);
  for (const family of ["compact", "span"]) await add(store, network(family, "model.onnx"));
  const before = await store.added();
  const stored = await store.remove(before[0].key);
  expect(await listed(storeOn(kept))).toMatchObject([{ hash: before[1].info.hash }]);
  await store.keep(before[0].key, stored);
  expect(await storeOn(kept).added()).toEqual(before);
});

test("a network that another tab has removed is kept again when it is dropped again", async () => {
  const kept = new Map();
  const store = storeOn(kept);
  await add(store, network("compact", "a.onnx"));
  kept.clear();
  await expect(add(store, network("compact", "a.onnx"))).rejects.toThrow("a is here already");
  expect(kept.size).toBe(1);
});

test("a graph and its data are one network, loose or zipped, and neither is one alone", async () => {
  const files = Object.fromEntries(
    ["compact.dynamo.onnx", "compact.dynamo.onnx.data"].map((name) => [name, fixture(name)]),
  );
  const [graph, data] = loose(files);
  const store = storeOn(new Map());
  await expect(add(store, [graph])).rejects.toThrow("compact.dynamo.onnx.data");
  await expect(add(store, [data])).rejects.toThrow("drop it together with its .onnx file");
  expect(await add(store, [graph, new File([], "README.md"), data])).toMatchObject({ title: "compact.dynamo" });
  await expect(add(store, [new File([zipped(files)], "a.zip")])).rejects.toThrow("compact.dynamo is here already");
});

test("a cancelled trial keeps nothing", async () => {
  const kept = new Map();
  const stop = new AbortController();
  const adding = add(storeOn(kept), loose(mine()), "mine", stop.signal);
  stop.abort(new Error("cancelled"));
  await expect(adding).rejects.toThrow("cancelled");
  expect(kept.size).toBe(0);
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
  await expect(add(storeOn(kept), files, "theirs")).rejects.toThrow(message);
  expect(kept.size).toBe(0);
});
