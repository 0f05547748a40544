import { startDawn } from "../../rescale/src/node/dawn.ts";

/** It compiles each kernel once, which is most of a test's time on a software adapter. */
export async function startDevice() {
  const gpu = await startDawn(true);
  const device = await (await gpu.requestAdapter()).requestDevice();
  const createModule = device.createShaderModule;
  const compile = device.createComputePipelineAsync;
  const pipelines = new Map();
  return Object.assign(device, {
    createShaderModule: ({ code }) => Object.assign(createModule.call(device, { code }), { code }),
    createComputePipelineAsync(descriptor) {
      const { code } = descriptor.compute.module;
      if (!pipelines.has(code)) pipelines.set(code, compile.call(device, descriptor));
      return pipelines.get(code);
    },
  });
}
