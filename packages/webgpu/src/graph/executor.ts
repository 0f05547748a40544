import { Float16Array } from "@petamoriken/float16";
import { type Group, type GroupShape, matchInputs, type Network, type SideInput } from "@rescale/core/backend";
import type { Gpu } from "../gpu.ts";
import { allocateGroup, type GpuGroup } from "../group.ts";
import { bytesPerValue, type ConvTile } from "./kernels/conv.ts";
import { bytesMovedBy } from "./launch.ts";
import { type Loaded, Loader } from "./loader.ts";
import { COLOURS } from "./operations.ts";
import { assemble, type InputShape, type Program } from "./program.ts";
import type { GraphPlan } from "./steps.ts";
import { packPlanes } from "./tensors.ts";

type KeptProgram = Program & { loaded?: Promise<Loaded> };

/** The tiles of a frame come in at most 16 sizes. */
const KEPT_PROGRAMS = 20;
/** Frames are tiled to stay under this, since a GPU does not say how much memory it has. */
const ARENA_BUDGET = 2 ** 31;

/** A tile's arena is not exactly its share of the frame's. */
const MARGIN = 1.05;

function shapesOf(
  { width, height, count: frames }: GroupShape,
  sideInputs: SideInput[],
  mayVary = false,
): InputShape[] {
  const others = sideInputs.map(({ name: _, values, ...shape }) => ({
    ...shape,
    frames,
    even: !mayVary && typeof values === "number",
  }));
  return [{ width, height, frames, channels: COLOURS, even: false }, ...others];
}

/** Runs a planned graph. All is laid out once for each size of frame, so that a run only records its dispatches. */
export class Executor implements Network<GpuGroup> {
  readonly #loader: Loader;
  readonly #constants: ArrayBuffer;
  readonly #programs = new Map<string, KeptProgram>();

  constructor(
    private readonly gpu: Gpu,
    private readonly plan: GraphPlan,
    private readonly tile: ConvTile,
  ) {
    this.#loader = new Loader(gpu, tile.half);
    const packed = [...plan.constants.values()].flatMap((constant) => [...packPlanes(constant, constant.values)]);
    this.#constants = this.#stored(Float32Array.from(packed));
  }

  shareThatFits(input: Group, sideInputs: SideInput[]): number {
    const { arenaBytes } = this.#programFor(shapesOf(input, sideInputs, true), sideInputs, input);
    return Math.min(ARENA_BUDGET, this.gpu.maxBufferBytes) / (MARGIN * arenaBytes);
  }

  bytesMoved(input: Group, sideInputs: SideInput[]): number {
    const { launches } = this.#programToRun(input, sideInputs);
    return launches.reduce((sum, launch) => sum + bytesMovedBy(launch, bytesPerValue(this.tile)), 0);
  }

  async run(input: GpuGroup, signal: AbortSignal, sideInputs: SideInput[] = []): Promise<GpuGroup> {
    const { gpu } = this;
    return await gpu.mutex.run(async () => {
      signal.throwIfAborted();
      const program = this.#programToRun(input, sideInputs);
      const arena = gpu.arena(program.arenaBytes);
      program.loaded ??= this.#loader.load(program.launches);
      const loaded = await program.loaded;
      gpu.device.queue.writeBuffer(arena, 0, this.#constants);
      sideInputs.forEach(({ values, ...shape }, index) => {
        const packed =
          typeof values === "number"
            ? Float32Array.of(values, 0, 0, 0)
            : packPlanes({ ...shape, frames: input.count }, values);
        gpu.device.queue.writeBuffer(arena, program.sideInputOffsets[index], this.#stored(packed));
      });
      const output = allocateGroup(gpu, program.output, program.output.frames, input.pixelFormat);
      try {
        await this.#submit(loaded, loaded.bind(arena, input.buffer, output.buffer), signal);
        return output;
      } catch (error) {
        output[Symbol.dispose]();
        throw error;
      }
    });
  }

  [Symbol.dispose](): void {
    this.#keepOnly(0);
  }

  #stored(values: Float32Array<ArrayBuffer>): ArrayBuffer {
    return this.tile.half ? (new Float16Array(values).buffer as ArrayBuffer) : values.buffer;
  }

  async #submit({ submissions }: Loaded, groups: ReturnType<Loaded["bind"]>, signal: AbortSignal): Promise<void> {
    const { device, timer, pacer } = this.gpu;
    for (const dispatches of submissions) {
      await pacer.admit(dispatches.reduce((sum, { cost }) => sum + cost, 0));
      signal.throwIfAborted();
      const encoder = device.createCommandEncoder();
      for (const batch of timer ? dispatches.map((dispatch) => [dispatch]) : [dispatches]) {
        const pass = encoder.beginComputePass({ timestampWrites: timer?.writesFor(batch[0].launch.kernel.name) });
        for (const { pipeline, launch, paramsOffset, weights, workgroups } of batch) {
          pass.setPipeline(pipeline);
          pass.setBindGroup(0, groups.tensors, [paramsOffset]);
          const extra = weights ?? groups.frames[launch.kernel.name];
          if (extra) pass.setBindGroup(1, extra);
          pass.dispatchWorkgroups(...workgroups);
        }
        pass.end();
      }
      device.queue.submit([encoder.finish()]);
    }
  }

  /** Winograd's terms take room, and not in proportion to the frames. Where they do not fit, it does without. */
  #programToRun(input: Group, sideInputs: SideInput[]): KeptProgram {
    const shapes = shapesOf(input, sideInputs);
    const program = this.#programFor(shapes, sideInputs, input);
    const fits = program.arenaBytes <= this.gpu.maxBufferBytes;
    return fits ? program : this.#programFor(shapes, sideInputs, input, { ...this.tile, winograd: false });
  }

  #programFor(
    shapes: InputShape[],
    sideInputs: SideInput[],
    { pixelFormat: { depth } }: Group,
    tile = this.tile,
  ): KeptProgram {
    const inputs = matchInputs(this.plan.inputs, sideInputs);
    const key = JSON.stringify([inputs, shapes, tile, depth]);
    const program = this.#programs.get(key) ?? assemble({ ...this.plan, inputs }, shapes, tile, depth);
    this.#programs.delete(key);
    this.#programs.set(key, program);
    this.#keepOnly(KEPT_PROGRAMS);
    return program;
  }

  #keepOnly(newest: number): void {
    for (const [oldest, { loaded }] of [...this.#programs].reverse().slice(newest)) {
      this.#programs.delete(oldest);
      loaded?.then((old) => old[Symbol.dispose]()).catch(() => {});
    }
  }
}
