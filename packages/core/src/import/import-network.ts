// Makes one float32 graph of a network as it was shipped, and works out what it does.

import { hashOf } from "../model/manifest.ts";
import { type Graph, readOnnx } from "../model/onnx.ts";
import { messageOf } from "../support/errors.ts";
import { sha256 } from "../support/sha256.ts";
import type { NoteListener } from "../support/wording.ts";
import type { Bytes } from "../video/frame.ts";
import { parametersOf } from "./cost.ts";
import { type BareNetwork, withDataInside } from "./external-data.ts";
import { type Feed, feedsFor, fixedPixelsOf, freeShapeOf } from "./feeds.ts";
import { type Form, findForm, sampleOf } from "./form.ts";
import { surrounded } from "./graph-edits.ts";
import { inFloat32 } from "./half-floats.ts";
import { type Measures, measure } from "./measure.ts";
import { STILL } from "./picture.ts";
import { ALL_WHITES, findWhites, type NetworkRange } from "./range.ts";
import { firstFitting, Misfit, refusal } from "./refusal.ts";
import { type Bench, startTrial } from "./trial.ts";
import { wrapped } from "./wrap.ts";

export interface ImportOptions {
  /** The values of the pixels that it takes. Without it, trial runs decide, or else the user is asked. */
  networkRange?: NetworkRange;
  /** Those that an export's tag names. If the network can be read so that it has one of them, it is. */
  hashes?: string[];
}

export interface Imported extends Measures, Pick<Form, "factor" | "frames" | "tile"> {
  onnx: Bytes;
  parameters: number;
}

function graphOf(onnx: Bytes, name: string): Graph {
  try {
    return readOnnx(onnx);
  } catch (error) {
    throw refusal(name, messageOf(error));
  }
}

export async function importNetwork(
  network: BareNetwork,
  { networkRange: answer, hashes = [] }: ImportOptions,
  given: Omit<Bench, "name">,
  onNote: NoteListener,
): Promise<Imported> {
  const { name } = network;
  const bench = { ...given, name };
  async function isNamed(onnx: Bytes): Promise<boolean> {
    return hashes.includes(await hashOf({ graphs: { up: { file: "", sha256: await sha256(onnx) }, ranges: [] } }));
  }
  const namesAny = hashes.length > 0;
  // An earlier release ran float16 inside a graph as it was.
  const plain = namesAny && (await isNamed(network.onnx)) ? network.onnx : inFloat32(withDataInside(network), name);
  const graph = graphOf(plain, name);

  async function convert(feed: Feed): Promise<{ form: Form; onnx: Bytes; doubt?: string }> {
    const input = { name: feed.input.name, shape: freeShapeOf(feed) };
    const tried = feed.stated ? surrounded(plain, { input, outputs: graph.outputs.map((name) => ({ name })) }) : plain;
    using trial = await startTrial(bench, tried, input.name, fixedPixelsOf(feed));
    const { form, sample } = await findForm(trial, feed, name);
    const wrap = wrapped.bind(null, plain, graph.opset, form);
    for (const whites of namesAny && !answer ? ALL_WHITES : []) {
      const onnx = wrap(whites);
      if (await isNamed(onnx)) return { form, onnx };
    }
    let doubt: string | undefined;
    const whites = await findWhites({
      name,
      answer,
      sampleAt: async (white) =>
        white === 1 ? sample : sampleOf(trial, feed, (...place) => white * STILL(...place), form.size, name),
      // A graph that needs no change has always loaded without a question.
      onDoubt: wrap(ALL_WHITES[0]) === network.onnx ? (text) => (doubt = text) : undefined,
    });
    return { form, onnx: wrap(whites), doubt };
  }

  async function attempt(feed: Feed): Promise<Imported> {
    const { form, onnx, doubt } = await convert(feed);
    const measures = await measure(onnx, feed, form, bench);
    if (doubt) onNote(doubt, (option) => `if it was trained on those, give ${option("networkRange", "0-255")}`);
    const { factor, frames, tile } = form;
    return { ...measures, onnx, factor, frames, tile, parameters: parametersOf(graph) };
  }

  // The last feed is the one that the graph states, so its fault is the one to tell.
  return firstFitting(feedsFor(graph, name), async (feeds) => {
    for (const feed of feeds.slice(0, -1)) {
      const imported = await attempt(feed).catch((error) =>
        error instanceof Misfit ? undefined : Promise.reject(error),
      );
      if (imported) return imported;
    }
    return attempt(feeds[feeds.length - 1]);
  });
}
