import { expect, test } from "vitest";
import { chooseBackend } from "../../core/src/backend/choose-backend.ts";
import { unsupported } from "../../webgpu/src/graph/unsupported.ts";
import { cpuProvider, gpuProvider } from "../src/providers.ts";

function choose(choice, adapter, knownOperators, onFallback) {
  const make = (name) => async () => ({ name, [Symbol.dispose]() {} });
  const providers = [
    ...["webgpu", "ort-webgpu"].map((name) => gpuProvider(name, async () => adapter, make(name), {})),
    cpuProvider("wasm", make("wasm")),
  ];
  const model = {
    async prepare({ name }) {
      if (name === "webgpu" && !knownOperators) throw unsupported("the operator Erf");
    },
  };
  return chooseBackend(choice, [model], providers, onFallback);
}

const HARDWARE = { software: false };
const SOFTWARE = { software: true };

test.each([
  ["auto", HARDWARE, true, "webgpu"],
  ["auto", HARDWARE, false, "ort-webgpu"],
  ["auto", SOFTWARE, true, "wasm"],
  ["auto", undefined, true, "wasm"],
  ["webgpu", SOFTWARE, true, "webgpu"],
  ["ort-webgpu", HARDWARE, true, "ort-webgpu"],
  ["wasm", HARDWARE, true, "wasm"],
])("%s on %j, operators known: %s, gives %s", async (choice, adapter, known, name) => {
  expect((await choose(choice, adapter, known)).name).toBe(name);
});

test("auto names the operator for which it leaves our kernels", async () => {
  const notes = [];
  await choose("auto", HARDWARE, false, (note) => notes.push(note));
  expect(notes).toEqual(["the webgpu backend cannot run the operator Erf, so onnxruntime runs the model"]);
});

test("a backend asked for by name never falls back", async () => {
  await expect(choose("webgpu", HARDWARE, false)).rejects.toThrow("cannot run the operator Erf");
  await expect(choose("webgpu", undefined, true)).rejects.toThrow("needs WebGPU");
  await expect(choose("ort-webgpu", undefined, true)).rejects.toThrow("needs WebGPU");
});

test("auto goes on to the CPU when a GPU gives no device, and says so", async () => {
  const fail = () => Promise.reject(new DOMException("no device", "OperationError"));
  const providers = [
    gpuProvider("webgpu", async () => HARDWARE, fail, {}),
    cpuProvider("wasm", async () => ({ name: "wasm" })),
  ];
  const notes = [];
  expect((await chooseBackend("auto", [], providers, (note) => notes.push(note))).name).toBe("wasm");
  expect(notes).toEqual(["the webgpu backend did not start: no device"]);
});
