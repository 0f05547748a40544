import { COLOUR_SHIFT, type ColourTransform } from "@rescale/core/file/video/colour";
import type { Size } from "@rescale/core/file/video/frame";

const WORKGROUP_SIDE = 8;

export function compile(device: GPUDevice, code: string): Promise<GPUComputePipeline> {
  return device.createComputePipelineAsync({
    layout: "auto",
    compute: { module: device.createShaderModule({ code }) },
  });
}

export function allocate(device: GPUDevice, size: number): GPUBuffer {
  const { STORAGE, COPY_DST, COPY_SRC } = GPUBufferUsage;
  return device.createBuffer({ size, usage: STORAGE | COPY_DST | COPY_SRC });
}

export function bind(device: GPUDevice, pipeline: GPUPipelineBase, resources: GPUBindingResource[]): GPUBindGroup {
  const entries = resources.map((resource, binding) => ({ binding, resource }));
  return device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
}

export interface KernelCall {
  pipeline: GPUComputePipeline;
  group: GPUBindGroup;
  threads: Size;
}

export function encode(encoder: GPUCommandEncoder, dispatches: KernelCall[]): void {
  const pass = encoder.beginComputePass();
  for (const { pipeline, group, threads } of dispatches) {
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    pass.dispatchWorkgroups(Math.ceil(threads.width / WORKGROUP_SIDE), Math.ceil(threads.height / WORKGROUP_SIDE));
  }
  pass.end();
}

/** Core's integer matrix, for values from 0 to 1 and without its rounding. */
export function inFloats(transform: ColourTransform): number[][] {
  const one = 2 ** COLOUR_SHIFT;
  const gain = 8 / one;
  return transform.map(([a, b, c, offset]) => [gain * a, gain * b, gain * c, (offset / one - 0.5) / 255]);
}
