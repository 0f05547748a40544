// Measures a wrapped network, for its model.json.

import type { Tensors } from "../backend/runtime.ts";
import { readOnnx } from "../model/onnx.ts";
import { type Bytes, roundUp, type Size, scaleSize } from "../video/frame.ts";
import { checkTensors, countMacs, tensorsToWatch } from "./cost.ts";
import { type Feed, fixedPixelsOf } from "./feeds.ts";
import type { Form } from "./form.ts";
import { ignoresArea, runBeyond, takesFramesSingly } from "./freeing.ts";
import { surrounded, withShapesOf } from "./graph-edits.ts";
import { picture, type Scene, STILL } from "./picture.ts";
import { type Baseline, gridOf, type Run, reachAlong } from "./reach.ts";
import { firstFitting, Misfit, refusal } from "./refusal.ts";
import { type Bench, startTrial, type Trial } from "./trial.ts";

/** Wide enough to show a reach, and thin enough for the largest networks. Every multiple divides its width. */
const STRIP = { width: 192, height: 8 };

export interface Measures {
  /** The input's sides must be multiples of this. */
  multiple: number;
  /** In pixels of the input. Null if it sees the whole frame. */
  reach: number | null;
  /** For each pixel of the input's frames. */
  macs: number;
}

export async function measure(onnx: Bytes, feed: Feed, form: Form, bench: Bench): Promise<Measures> {
  const { name } = bench;
  const { tile, factor, multiple } = form;
  const graph = readOnnx(onnx);
  const [input] = graph.inputs;
  const [output] = graph.outputs;
  async function resultsOf(trial: Trial, frames: Form["frames"], scene: Scene, size: Size): Promise<Tensors> {
    const results = await trial.run(picture(scene, frames.taken, 3, size));
    const { data, dims } = results[output];
    const { width, height } = scaleSize(size, factor);
    if (dims.join() !== [frames.given, 3, Math.round(height), Math.round(width)].join())
      throw new Misfit(name, `it does not keep its scale for frames of ${size.width}×${size.height}`);
    if (!data.every(Number.isFinite))
      throw refusal(name, "its result for an ordinary picture holds NaN or infinite values");
    return results;
  }

  using trial = await startTrial(bench, withShapesOf(onnx, tensorsToWatch(graph)), input, fixedPixelsOf(feed));
  const run: Run = async (scene, size) => (await resultsOf(trial, form.frames, scene, size))[output];
  const strips = [roundUp(STRIP.height, multiple), form.size.height].map((height) => ({ ...STRIP, height }));
  const { size, results } = await firstFitting(tile ? [tile] : strips, async (size) => ({
    size,
    results: await resultsOf(trial, form.frames, STILL, size),
  }));
  const pixels = form.frames.taken * size.width * size.height;
  checkTensors(graph, results, pixels, factor, name);
  const macs = countMacs(graph, results) / pixels;
  const baseline: Baseline = { run, size, factor, result: results[output] };

  const across = await reachAlong("width", baseline, multiple);
  if (tile) {
    const down = across && (await reachAlong("height", baseline, multiple));
    const reach = down && Math.max(across, down);
    return { multiple: await gridOf(baseline, reach), reach, macs };
  }

  const { stated } = feed;
  if (stated) await runBeyond(baseline, stated, multiple);
  if (stated && across === null && !(await ignoresArea(baseline)))
    throw new Misfit(name, "its result depends on the size that it was exported at");
  if (stated && stated.frames !== feed.frames) {
    const frames = { taken: stated.frames, given: stated.frames };
    const ports = { input: { name: input, shape: [stated.frames, 3, "height", "width"] }, outputs: [{ name: output }] };
    using batch = await startTrial(bench, surrounded(onnx, ports), input, 0);
    const runAll: Run = async (scene, size) => (await resultsOf(batch, frames, scene, size))[output];
    if (!(await takesFramesSingly(runAll, { ...baseline, size: form.size }, stated.frames)))
      throw new Misfit(name, `it needs its ${stated.frames} frames at once`);
  }
  return { multiple, reach: across, macs };
}
