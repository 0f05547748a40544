import { type GraphRuntime, matchInputs, type Pictures, type SideInput, type Tensors } from "@rescale/core/backend";
import { Mutex, messageOf, RescaleError } from "@rescale/core/support";
import type { Bytes, Depth } from "@rescale/core/video";
import { Simd } from "@rescale/simd";
import type { InferenceSession } from "onnxruntime-web";

/** onnxruntime-node, or one of onnxruntime-web's builds. The caller imports it, since each platform finds its WASM file in its own way. */
export type Ort = Pick<typeof import("onnxruntime-web"), "env" | "InferenceSession" | "Tensor">;

export type OnnxBackendName = "ort-webgpu" | "wasm" | "native";

const PROVIDERS: Record<OnnxBackendName, InferenceSession.ExecutionProviderConfig> = {
  wasm: "wasm",
  native: "cpu",
  // In its default layout, 1.31 gets a 3×3 convolution of six channels wrong (microsoft/onnxruntime#29651 is alike).
  "ort-webgpu": { name: "webgpu", preferredLayout: "NCHW" },
};

const nativeOptions = (threads: number): InferenceSession.SessionOptions => ({
  intraOpNumThreads: threads,
  // With a pattern, the second run allocates all that the first did once more.
  enableMemPattern: false,
  // Threads that spin while they wait would take the cores from ffmpeg.
  extra: { session: { intra_op: { allow_spinning: "0" } } },
});

function toFloats({ width, height, frames, depth }: Pictures, spare?: Float32Array): Float32Array {
  const pixels = width * height;
  const length = 3 * pixels * frames.length;
  const planes = spare?.length === length ? spare : new Float32Array(length);
  for (const [frame, rgba] of frames.entries()) {
    const simd = new Simd(depth);
    const floats = simd.reserve(12 * pixels);
    simd.run.pixelsToFloats(simd.put(rgba), pixels, floats);
    planes.set(simd.floats(floats, 3 * pixels), 3 * pixels * frame);
  }
  return planes;
}

/** The pictures' floats go into `spare`, if that has their length. */
export function inputsOf(pictures: Pictures, sideInputs: SideInput[], spare?: Float32Array): Tensors[string][] {
  const frames = pictures.frames.length;
  const others = sideInputs.map(({ channels, height, width, values }) => ({
    data: typeof values === "number" ? new Float32Array(frames * channels * height * width).fill(values) : values,
    dims: [frames, channels, height, width],
  }));
  return [{ data: toFloats(pictures, spare), dims: [frames, 3, pictures.height, pictures.width] }, ...others];
}

function joinColours(planes: Float32Array, pixels: number, depth: Depth): Bytes {
  const simd = new Simd(depth);
  const rgba = simd.reserve(4 * pixels);
  simd.run.floatsToPixels(simd.put(planes.subarray(0, 3 * pixels)), pixels, rgba);
  return simd.bytes(rgba, 4 * pixels).slice();
}

function toPictures({ dims, data }: Tensors[string], depth: Depth): Pictures {
  const [count, colours, height, width] = dims;
  if (dims.length !== 4 || colours !== 3 || !(data instanceof Float32Array)) {
    throw new RescaleError(
      "invalid-model",
      `the model's graph gives a tensor of shape ${dims.join("×")}, not float32 RGB frames`,
    );
  }
  const pixels = width * height;
  const frames = Array.from({ length: count }, (_, frame) =>
    joinColours(data.subarray(3 * pixels * frame), pixels, depth),
  );
  return { width, height, frames, depth };
}

/** `device` describes the GPU for `ort-webgpu`, and is ignored on the CPU. */
export function onnxRuntime(ort: Ort, name: OnnxBackendName, threads: number, device = "GPU"): GraphRuntime {
  const sessions = new Set<InferenceSession>();
  // It refuses a run while another is under way.
  const mutex = new Mutex();
  let spare: Float32Array | undefined;
  const release = (session: InferenceSession): void =>
    void (sessions.delete(session) && mutex.run(() => session.release()));
  ort.env.logLevel = "fatal";
  ort.env.wasm.numThreads = threads;
  return {
    name,
    device: name === "ort-webgpu" ? device : `CPU, ${threads} ${threads === 1 ? "thread" : "threads"}`,
    async load(onnx) {
      const options = {
        executionProviders: [PROVIDERS[name]],
        // Whatever goes wrong is thrown too.
        logSeverityLevel: 4 as const,
      };
      if (name === "native") Object.assign(options, nativeOptions(threads));
      const session = await ort.InferenceSession.create(onnx, options).catch((error: unknown) => {
        throw new RescaleError("invalid-model", `onnxruntime cannot load the model's graph: ${messageOf(error)}`);
      });
      sessions.add(session);
      async function compute(inputs: Tensors): Promise<Tensors> {
        const feeds = Object.entries(inputs).map(([name, { data, dims }]) => [name, new ort.Tensor(data, dims)]);
        const outputs = await session.run(Object.fromEntries(feeds), { logSeverityLevel: 4 });
        return Object.fromEntries(
          Object.entries(outputs).map(([name, { data, dims }]) => [
            name,
            { data: data as Float32Array, dims: [...dims] },
          ]),
        );
      }
      return {
        compute: (inputs) => mutex.run(() => compute(inputs)),
        run: (input, _signal, sideInputs = []) =>
          mutex.run(async () => {
            const inputs = inputsOf(input, sideInputs, spare);
            spare = inputs[0].data;
            const names = matchInputs(session.inputNames, sideInputs);
            const outputs = await compute(Object.fromEntries(names.map((name, index) => [name, inputs[index]])));
            return toPictures(outputs[session.outputNames[0]], input.depth);
          }),
        [Symbol.dispose]: () => release(session),
      };
    },
    [Symbol.dispose]: () => sessions.forEach(release),
  };
}
