// onnxruntime on WebGPU at its best, as the benchmark's peer: tensors stay on the GPU, and the graph is replayed.

import { matchInputs, type Pictures, type SideInput } from "@rescale/core/backend";
import type { Bytes } from "@rescale/core/video";
import type { Tensor } from "onnxruntime-web";
import { inputsOf, type Ort } from "./runtime.ts";

interface ResidentGraph {
  captured: boolean;
  /** Runs on the same inputs again, and reads the result back. */
  run(): Promise<void>;
  release(): Promise<void>;
}

/** A graph that keeps a node on the CPU cannot be captured, and runs without. */
export async function residentGraph(
  ort: Ort,
  onnx: Bytes,
  input: Pictures,
  sideInputs: SideInput[],
  layout: "NCHW" | "NHWC",
): Promise<ResidentGraph> {
  const inputs = inputsOf(input, sideInputs);
  // Told the sizes, it works out at load time all that depends on them.
  const probe = await ort.InferenceSession.create(onnx, {
    executionProviders: ["wasm"],
    graphOptimizationLevel: "disabled",
    logSeverityLevel: 4,
  });
  const names = matchInputs(probe.inputNames, sideInputs);
  const sizes = probe.inputMetadata.flatMap((metadata) =>
    metadata.isTensor
      ? metadata.shape.map((name, axis) => [name, inputs[names.indexOf(metadata.name)].dims[axis]] as const)
      : [],
  );
  await probe.release();
  const freeDimensionOverrides = Object.fromEntries(sizes.filter(([name]) => typeof name === "string"));

  async function start(captured: boolean): Promise<ResidentGraph> {
    const session = await ort.InferenceSession.create(onnx, {
      executionProviders: [{ name: "webgpu", preferredLayout: layout }],
      preferredOutputLocation: "gpu-buffer",
      enableGraphCapture: captured,
      freeDimensionOverrides,
      logSeverityLevel: 4,
    });
    const device = await ort.env.webgpu.device;
    const buffers: GPUBuffer[] = [];
    const bufferOf = (bytes: number, usage: GPUBufferUsageFlags): GPUBuffer =>
      buffers[
        buffers.push(
          device.createBuffer({ size: 16 * Math.ceil(bytes / 16), usage: usage | GPUBufferUsage.COPY_DST }),
        ) - 1
      ];
    const feeds = inputs.map(({ data, dims }, index): [string, Tensor] => {
      const buffer = bufferOf(data.byteLength, GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC);
      device.queue.writeBuffer(buffer, 0, data as Float32Array<ArrayBuffer>);
      return [names[index], ort.Tensor.fromGpuBuffer(buffer, { dataType: "float32", dims })];
    });
    let staging: GPUBuffer | undefined;
    return {
      captured,
      async run() {
        const [output] = Object.values(await session.run(Object.fromEntries(feeds)));
        staging ??= bufferOf(4 * output.size, GPUBufferUsage.MAP_READ);
        const encoder = device.createCommandEncoder();
        encoder.copyBufferToBuffer(output.gpuBuffer, 0, staging, 0, 4 * output.size);
        device.queue.submit([encoder.finish()]);
        await staging.mapAsync(GPUMapMode.READ);
        staging.unmap();
        if (!captured) output.dispose();
      },
      async release() {
        for (const buffer of buffers) buffer.destroy();
        await session.release();
      },
    };
  }
  return start(true).catch(() => start(false));
}
