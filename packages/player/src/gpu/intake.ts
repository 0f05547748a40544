// Brings a decoded frame into the renderer's planes. WebGPU offers a video only as RGB, which stays on the GPU but may
// be clipped: on a screen recording that costs 1 dB. So that way is checked against the real planes before it is used.
// The same check tells how the browser shows them.

import type { RestorePlan } from "../plan.ts";
import { CHROMA_TAPS, type ChromaFilter, conversionOf, type Route } from "./conversion.ts";
import { bind, compile, encode } from "./kernel.ts";
import { type Look, looksOf } from "./look.ts";
import { differences, HEADER_BYTES, type PlaneBytes, planeBufferOf, planeBytes, strideOf } from "./planes.ts";
import recoverCode from "./recover.wgsl?raw";
import { constantsOf } from "./renderer.ts";

/** Mean squared errors, in 8-bit levels, that cost a picture of 45 dB under 0.1 dB. */
const FAITHFUL = { luma: 0.04, chroma: 0.1 };
/** Another look is tried from this error of luma on, and is taken if it leaves no more than this share of it. */
const OTHER_LOOK = { error: 1, share: 0.25 };
/** A frame whose neighbouring lumas differ by less proves nothing. */
const LEAST_DETAIL = 2;
/** While frames are that flat, one in this many is looked at. */
const CHECK_INTERVAL = 30;
const FILTERS = Object.keys(CHROMA_TAPS) as ChromaFilter[];
const CONVERSION_BYTES = 128;

const READERS = {
  external: "alias Frame = texture_external; fn load(at: vec2i) -> vec4f { return textureLoad(frame, at); }",
  copied: "alias Frame = texture_2d<f32>; fn load(at: vec2i) -> vec4f { return textureLoad(frame, at, 0); }",
};

export const hasPlanes = (frame: VideoFrame): frame is VideoFrame & { format: "I420" | "NV12" } =>
  frame.format === "I420" || frame.format === "NV12";

/** Firefox on Linux lacks the function, or has one that throws. */
function canImport(device: GPUDevice, source: VideoFrame): boolean {
  try {
    return Boolean(device.importExternalTexture({ source }));
  } catch {
    return false;
  }
}

export class Intake {
  /** Of the planes that `take` wrote. */
  look: Look;
  /** How the browser enlarges chroma, once its RGB has proved faithful. Null once it has not. */
  #trusted?: ChromaFilter | null;
  #unchecked = 0;
  readonly #bytes: Uint8Array<ArrayBuffer>;
  readonly #conversion: GPUBuffer;
  readonly #readable: GPUBuffer;
  /** For a browser that gives neither planes nor a texture. */
  readonly #pixels?: GPUTexture;

  static async create(
    device: GPUDevice,
    plan: RestorePlan,
    planes: GPUBuffer,
    first: VideoFrame,
    stored?: VideoColorSpaceInit,
  ): Promise<Intake> {
    const imports = canImport(device, first);
    const recover = await compile(device, constantsOf(plan) + READERS[imports ? "external" : "copied"] + recoverCode);
    return new Intake(device, plan, planes, recover, { imports, stored, coded: plan.coded }, first);
  }

  private constructor(
    private readonly device: GPUDevice,
    private readonly plan: RestorePlan,
    private readonly planes: GPUBuffer,
    private readonly recover: GPUComputePipeline,
    private readonly route: Route,
    first: VideoFrame,
  ) {
    const { coded } = plan;
    const { imports } = route;
    [this.look] = looksOf(first, plan.coding);
    const { COPY_DST, MAP_READ, UNIFORM } = GPUBufferUsage;
    this.#conversion = device.createBuffer({ size: CONVERSION_BYTES, usage: UNIFORM | COPY_DST });
    this.#readable = device.createBuffer({ size: FILTERS.length * planeBytes(coded), usage: MAP_READ | COPY_DST });
    this.#bytes = new Uint8Array(Math.max(planeBytes(coded), imports ? 0 : 4 * coded.width * coded.height));
    if (imports) return;
    this.#trusted = null;
    this.#pixels = device.createTexture({
      size: coded,
      format: first.format?.startsWith("BGR") ? "bgra8unorm" : "rgba8unorm",
      usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
    });
  }

  /** One frame at a time. A frame that `isStill` has time for its exact planes, and for another check. */
  async take(frame: VideoFrame, isStill: boolean): Promise<void> {
    const { queue } = this.device;
    const { coded } = this.plan;
    if (!hasPlanes(frame)) {
      if (this.#pixels) {
        await frame.copyTo(this.#bytes);
        queue.writeTexture({ texture: this.#pixels }, this.#bytes, { bytesPerRow: 4 * coded.width }, coded);
      }
      return this.#recover(frame, "nearest");
    }
    if (this.#trusted && !isStill) return this.#recover(frame, this.#trusted);
    const { layout, header } = planeBufferOf(coded, frame.format);
    await frame.copyTo(this.#bytes, { layout });
    if (this.#trusted !== null && (isStill || this.#unchecked++ % CHECK_INTERVAL === 0))
      await this.#check(frame, { header, bytes: this.#bytes });
    queue.writeBuffer(this.planes, 0, header);
    queue.writeBuffer(this.planes, HEADER_BYTES, this.#bytes, 0, planeBytes(coded));
  }

  destroy(): void {
    for (const owned of [this.#conversion, this.#readable, this.#pixels]) owned?.destroy();
  }

  #recover(frame: VideoFrame, filter: ChromaFilter, look = this.look): void {
    const { device, planes, recover: pipeline } = this;
    const { coded } = this.plan;
    // At its stored size, or the browser would stretch pixels that are not square. See `apparentSize` in
    // https://github.com/chromium/chromium/blob/01cb563493a79c9cfaa384a2ae6ca9ff354d37fd/third_party/blink/renderer/modules/webgpu/external_texture_helper.cc
    const source = new VideoFrame(frame, { displayWidth: coded.width, displayHeight: coded.height });
    try {
      device.queue.writeBuffer(planes, 0, planeBufferOf(coded, "NV12").header);
      device.queue.writeBuffer(this.#conversion, 0, conversionOf(frame, this.route, look, filter));
      const texture = this.#pixels?.createView() ?? device.importExternalTexture({ source });
      const group = bind(device, pipeline, [{ buffer: planes }, texture, { buffer: this.#conversion }]);
      const encoder = device.createCommandEncoder();
      encode(encoder, [{ pipeline, group, threads: { width: strideOf(coded) / 4, height: coded.height / 2 } }]);
      device.queue.submit([encoder.finish()]);
    } finally {
      source.close();
    }
  }

  async #check(frame: VideoFrame, exact: PlaneBytes): Promise<void> {
    const { coded, coding } = this.plan;
    let errors = await this.#errorsWith(this.look, frame, exact);
    for (const look of looksOf(frame, coding)) {
      if (errors[0].luma < OTHER_LOOK.error) break;
      const own = await this.#errorsWith(look, frame, exact);
      if (own[0].luma < OTHER_LOOK.share * errors[0].luma) {
        this.look = look;
        errors = own;
      }
    }
    if (differences(exact, exact, coded, 1).luma < LEAST_DETAIL) return;
    // On a grey frame both are right, and the first does less harm if it is the wrong one.
    const best = errors[1].chroma < errors[0].chroma ? 1 : 0;
    this.#trusted = errors[best].luma <= FAITHFUL.luma && errors[best].chroma <= FAITHFUL.chroma ? FILTERS[best] : null;
  }

  /** How far the planes from the RGB are from the real ones, with each of the filters. */
  async #errorsWith(look: Look, frame: VideoFrame, exact: PlaneBytes): Promise<(typeof FAITHFUL)[]> {
    const { coded } = this.plan;
    const size = planeBytes(coded);
    for (const [index, filter] of FILTERS.entries()) {
      this.#recover(frame, filter, look);
      const encoder = this.device.createCommandEncoder();
      encoder.copyBufferToBuffer(this.planes, HEADER_BYTES, this.#readable, index * size, size);
      this.device.queue.submit([encoder.finish()]);
    }
    await this.#readable.mapAsync(GPUMapMode.READ);
    const all = new Uint8Array(this.#readable.getMappedRange());
    const { header } = planeBufferOf(coded, "NV12");
    const errors = FILTERS.map((_, index) => differences(exact, { header, bytes: all.subarray(index * size) }, coded));
    this.#readable.unmap();
    return errors;
  }
}
