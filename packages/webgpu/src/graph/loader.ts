import type { Gpu } from "../gpu.ts";
import { type Dispatch, dispatchesOf, PARAMS_BYTES } from "./dispatches.ts";
import { WEIGHT_TEXTURE_WIDTH } from "./kernels/conv.ts";
import { codeOf } from "./kernels/index.ts";
import type { Launch, Weights } from "./launch.ts";

type Compiled = Dispatch & { pipeline: GPUComputePipeline; weights?: GPUBindGroup };

/** A program with its kernels compiled and its tables on the GPU. */
export interface Loaded extends Disposable {
  submissions: Compiled[][];
  /** `frames` is by the name of the kernel. */
  bind(
    arena: GPUBuffer,
    input: GPUBuffer,
    output: GPUBuffer,
  ): { tensors: GPUBindGroup; frames: Record<string, GPUBindGroup | undefined> };
}

/** Every kernel has the same first bind group. Some have weights or frames as a second. */
const LAYOUTS = {
  tensors: [
    { buffer: { type: "uniform", hasDynamicOffset: true } },
    { buffer: { type: "storage" } },
    { buffer: { type: "read-only-storage" } },
  ],
  buffer: [{ buffer: { type: "read-only-storage" } }],
  texture: [{ texture: { sampleType: "unfilterable-float" } }],
  frames: [{ buffer: { type: "storage" } }],
} satisfies Record<string, Partial<GPUBindGroupLayoutEntry>[]>;

type GroupKind = keyof typeof LAYOUTS;

/** Puts one graph's programs on the GPU. They share its weights. */
export class Loader {
  readonly #weights = new Map<string, GPUBindGroup>();

  constructor(
    private readonly gpu: Gpu,
    private readonly half?: boolean,
  ) {}

  async load(launches: Launch[]): Promise<Loaded> {
    const { workAtOnce } = this.gpu.pacer;
    const { dispatches, ...words } = dispatchesOf(launches, workAtOnce);
    const compiled = await Promise.all(dispatches.map((dispatch) => this.#compile(dispatch)));
    const params = this.gpu.upload([words.params], GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST);
    const tables = this.gpu.upload([words.tables]);
    return {
      submissions: inBatches(compiled, workAtOnce),
      bind: (arena, input, output) => ({
        tensors: this.#group(
          "tensors",
          { buffer: params.buffer, size: PARAMS_BYTES },
          { buffer: arena },
          { buffer: tables.buffer },
        ),
        frames: {
          from_frames: this.#group("frames", { buffer: input }),
          to_frames: this.#group("frames", { buffer: output }),
        },
      }),
      [Symbol.dispose]() {
        for (const lease of [params, tables]) lease[Symbol.dispose]();
      },
    };
  }

  async #compile(dispatch: Dispatch): Promise<Compiled> {
    const { kernel, weights } = dispatch.launch;
    const extra: GroupKind[] = weights ? [weights.kind] : kernel.name.endsWith("_frames") ? ["frames"] : [];
    const pipeline = await this.gpu.compile(kernel.name, codeOf(kernel, this.half), () =>
      this.gpu.device.createPipelineLayout({
        bindGroupLayouts: ["tensors" as const, ...extra].map((kind) => this.#layout(kind)),
      }),
    );
    return { ...dispatch, pipeline, weights: weights && this.#upload(weights) };
  }

  #upload({ key, kind, pack }: Weights): GPUBindGroup {
    const group =
      this.#weights.get(key) ??
      this.#group(kind, kind === "texture" ? this.#texture(pack()) : { buffer: this.gpu.upload([pack()]).buffer });
    this.#weights.set(key, group);
    return group;
  }

  #texture(values: Float32Array): GPUTextureView {
    const { device } = this.gpu;
    const width = Math.min(WEIGHT_TEXTURE_WIDTH, values.length / 4);
    const size = { width, height: Math.ceil(values.length / 4 / width) };
    const texels = new Float32Array(4 * size.width * size.height);
    texels.set(values);
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    const texture = device.createTexture({ size, format: "rgba32float", usage });
    device.queue.writeTexture({ texture }, texels, { bytesPerRow: 16 * width }, size);
    return texture.createView();
  }

  /** Equal layouts are interchangeable. */
  #layout(kind: GroupKind): GPUBindGroupLayout {
    const entries = LAYOUTS[kind].map((entry, binding) => ({ binding, ...entry, visibility: GPUShaderStage.COMPUTE }));
    return this.gpu.device.createBindGroupLayout({ entries });
  }

  #group(kind: GroupKind, ...resources: GPUBindingResource[]): GPUBindGroup {
    const entries = resources.map((resource, binding) => ({ binding, resource }));
    return this.gpu.device.createBindGroup({ layout: this.#layout(kind), entries });
  }
}

function inBatches(dispatches: Compiled[], maxCost: number): Compiled[][] {
  const batches: Compiled[][] = [];
  let cost = Infinity;
  for (const dispatch of dispatches) {
    cost += dispatch.cost;
    if (cost > maxCost) {
      batches.push([]);
      cost = dispatch.cost;
    }
    batches[batches.length - 1].push(dispatch);
  }
  return batches;
}
