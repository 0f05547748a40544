// Runs a graph that nobody has vouched for, under limits on its time and its memory.

import type { GraphRuntime, Tensors } from "../backend/runtime.ts";
import { hasCode, messageOf, type RescaleError } from "../support/errors.ts";
import type { Bytes } from "../video/frame.ts";
import type { Tensor } from "./picture.ts";
import { textIn } from "./protobuf.ts";
import { Misfit, refusal } from "./refusal.ts";
import { walk } from "./walk.ts";

/** What any network gets. Only one with a Loop can run for ever, so others get time for a busy machine. */
const SECONDS = { looping: 8, other: 20 };
const BYTES = 1e9;
/** What a slow machine does in a second: it loads bytes, and it multiplies each pixel with each byte of the weights. */
const LOADED_BYTES = 1e6;
const PIXEL_BYTES = 1e9;
const PIXELS = 1e5;
/** onnxruntime holds the weights several times while it loads them. */
const COPIES = 8;
/** Of large frames, which only a fixed size asks for. */
const BYTES_A_PIXEL = 2000;
const MOST_FOR_PIXELS = 3e9;

export interface Bench {
  /** The network's, for messages. */
  name: string;
  /** It is of no other use afterwards, since the cap on its memory stays. */
  runtime: GraphRuntime;
  signal: AbortSignal;
}

/** onnxruntime's own words for these run to a paragraph, with its source files. */
function whyTooNew(message: string): string | undefined {
  const [, ir, newestIr] = /IR version: (\d+), max supported IR version: (\d+)/.exec(message) ?? [];
  if (ir) return `it has ONNX IR version ${ir}, and the newest that onnxruntime takes is ${newestIr}`;
  const [, opset, newest] = /Opset (\d+) is under development.* is till opset (\d+)/s.exec(message) ?? [];
  return opset && `it has opset ${opset}, and the newest that onnxruntime takes is ${newest}`;
}

/** A loaded graph. A fault that another size or layout of the input might avoid is a `Misfit`. */
export interface Trial extends Disposable {
  run(input: Tensor): Promise<Tensors>;
}

function hasLoop(onnx: Bytes, name: string): boolean {
  let found = false;
  walk(onnx, name, {
    node(node) {
      found ||= textIn(node, 4) === "Loop";
      return undefined;
    },
  });
  return found;
}

function faultOf(name: string, error: unknown, task: string, bytes: number): RescaleError {
  const message = messageOf(error);
  const tooNew = whyTooNew(message);
  if (tooNew) return refusal(name, `${tooNew}: export it for an older one`);
  if (/bad_alloc|failed to allocate|out of memory|size overflow|too large|supported maximum/i.test(message))
    return refusal(name, `it needs more than ${(bytes / 1e9).toFixed(1)} GB of memory ${task}`);
  if (hasCode(error, "backend-lost")) return refusal(name, message);
  return new Misfit(name, hasCode(error, "invalid-model") ? message : `it fails ${task}: ${message}`);
}

/** `fixedPixels` counts those of an input that can have only one size. */
export async function startTrial(bench: Bench, onnx: Bytes, inputName: string, fixedPixels: number): Promise<Trial> {
  const { name, runtime } = bench;
  const bytes = BYTES + COPIES * onnx.length + Math.min(MOST_FOR_PIXELS, BYTES_A_PIXEL * fixedPixels);
  const patience = hasLoop(onnx, name) ? SECONDS.looping : SECONDS.other;
  async function limited<T>(task: string, moreSeconds: number, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const seconds = Math.round(patience + moreSeconds);
    const late = AbortSignal.timeout(1000 * seconds);
    try {
      return await work(AbortSignal.any([bench.signal, late]));
    } catch (error) {
      bench.signal.throwIfAborted();
      if (late.aborted) throw refusal(name, `it takes more than ${seconds} seconds ${task}, and may never end`);
      throw faultOf(name, error, task, bytes);
    }
  }

  const graph = await limited("to load", onnx.length / LOADED_BYTES, (signal) =>
    runtime.load(onnx, false, { signal, bytes }),
  );
  return {
    run(input) {
      const pixels = input.data.length / 3;
      const seconds = pixels / PIXELS + (pixels * onnx.length) / PIXEL_BYTES;
      return limited(`on an input of ${input.dims.join("×")}`, seconds, (signal) =>
        graph.compute({ [inputName]: input }, signal),
      );
    },
    [Symbol.dispose]: () => graph[Symbol.dispose](),
  };
}
