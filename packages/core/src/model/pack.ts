// Makes a model package of a plain ONNX network.

import type { GraphRuntime } from "../backend/runtime.ts";
import { type BareNetwork, withDataInside } from "../import/external-data.ts";
import { questionError } from "../import/refusal.ts";
import { RescaleError } from "../support/errors.ts";
import { sha256 } from "../support/sha256.ts";
import { advisedError } from "../support/wording.ts";
import type { Bytes } from "../video/frame.ts";
import { type Manifest, parseManifest } from "./manifest.ts";
import { probeNetwork } from "./probe.ts";

/** What cannot be read from a graph. The answer to a `Question` goes under the key that it names. */
export interface PackOptions extends Partial<Pick<Manifest, "id" | "version" | "name" | "summary" | "trainedFor">> {
  /** The network that shrinks for it. */
  down?: BareNetwork;
  /** The values of the pixels that it takes. Without it, trial runs decide, or else the user is asked. */
  networkRange?: "0-1" | "0-255";
}

const refuse = (why: string): RescaleError => new RescaleError("invalid-model", why);

/** Gives the package's files by name. */
export async function packNetwork(
  given: BareNetwork,
  options: PackOptions,
  runtime: GraphRuntime,
  signal: AbortSignal,
): Promise<Record<string, Bytes>> {
  const up = { name: given.name, onnx: withDataInside(given) };
  const { down } = options;
  const { factor: scale, frames, ...restorer } = await probeNetwork(up.onnx, up.name, runtime, signal);
  if (scale < 1)
    throw advisedError(
      "invalid-model",
      `${up.name} shrinks frames`,
      (option) => `pack it as the ${option("down")} of the network that restores them`,
    );
  const context = (frames.taken - frames.given) / 2;
  if (!Number.isInteger(context) || context < 0)
    throw refuse(
      `${up.name} makes ${frames.given} frames of ${frames.taken}, and only a model.json can say which they are`,
    );
  const shrinker = down && (await probeNetwork(down.onnx, down.name, runtime, signal));
  if (
    shrinker &&
    [shrinker.factor * scale, shrinker.frames.taken, shrinker.frames.given].join() !==
      [1, frames.given, frames.given].join()
  )
    throw refuse(
      `${down.name} must shrink ${frames.given} ${frames.given === 1 ? "frame" : "frames"} by ${scale}, as ${up.name} enlarges them`,
    );
  if (shrinker && !options.trainedFor)
    throw questionError({
      text: `What did the small video go through when ${down.name} and ${up.name} were trained? A graph does not show it`,
      option: "trainedFor",
      choices: [
        { value: "lossless", label: "Lossless storage" },
        { value: "lossy", label: "A lossy codec" },
        { value: "both", label: "Both" },
      ],
    });

  const stem = up.name.replace(/\.onnx$/i, "");
  const entry = async (file: string, { onnx }: BareNetwork) => ({ file, sha256: await sha256(onnx) });
  const reaches = { down: shrinker ? shrinker.reach && Math.ceil(shrinker.reach / scale) : 0, up: restorer.reach };
  const cells = [restorer.multiple, Math.ceil((shrinker?.multiple ?? 1) / scale)];
  const manifest = {
    format: 2,
    id:
      options.id ??
      (stem
        .toLowerCase()
        .replace(/[^a-z0-9._-]+/g, "-")
        .replace(/^[^a-z0-9]+|-$/g, "")
        .slice(0, 64) ||
        "network"),
    version: options.version ?? 1,
    name: options.name ?? (stem.slice(0, 80) || "Network"),
    summary: options.summary ?? `Packed from ${up.name}.`.slice(0, 400),
    family: "custom",
    configuration: "custom",
    job: down || scale === 1 ? "rescale" : "upscale",
    spatialFactor: scale,
    temporalFactor: 1,
    framesPerGroup: frames.given,
    contextFrames: context,
    cell: Math.max(...cells) % Math.min(...cells) ? cells[0] * cells[1] : Math.max(...cells),
    trainedFor: options.trainedFor ?? (scale === 1 ? "lossy" : "both"),
    receptiveField: Object.values(reaches).includes(null) ? null : reaches,
    parameters: restorer.parameters + (shrinker?.parameters ?? 0),
    macsPerPixel: {
      down: Math.round(shrinker?.macs ?? 0),
      up: Math.round((restorer.macs * frames.taken) / frames.given / scale ** 2),
    },
    graphs: { down: down && (await entry("down.onnx", down)), up: await entry("up.onnx", up) },
  };
  const written = new TextEncoder().encode(`${JSON.stringify(manifest, null, 2)}\n`);
  parseManifest(written, `the package of ${up.name}`);
  const files: Record<string, Bytes> = { "model.json": written, "up.onnx": up.onnx };
  if (down) files["down.onnx"] = down.onnx;
  return files;
}
