// Makes a model package of a plain ONNX network.

import type { GraphRuntime } from "../backend/runtime.ts";
import { type Manifest, parseManifest, TILE_FORMAT } from "../model/manifest.ts";
import { checkPackageSize } from "../model/package.ts";
import { overlapsFully } from "../model/tiling.ts";
import { RescaleError } from "../support/errors.ts";
import { sha256 } from "../support/sha256.ts";
import { advisedError, type NoteListener } from "../support/wording.ts";
import type { Bytes } from "../video/frame.ts";
import type { BareNetwork } from "./external-data.ts";
import { type Imported, type ImportOptions, importNetwork } from "./import-network.ts";
import { questionError, refusal } from "./refusal.ts";

/** What cannot be read from a graph. The answer to a `Question` goes under the key that it names. */
export interface PackOptions
  extends ImportOptions,
    Partial<Pick<Manifest, "id" | "version" | "name" | "summary" | "trainedFor">> {
  /** The network that shrinks for it. */
  down?: BareNetwork;
}

/** Gives the package's files by name. `runtime` is of no other use afterwards. */
export async function packNetwork(
  up: BareNetwork,
  options: PackOptions,
  runtime: GraphRuntime,
  signal: AbortSignal,
  onNote: NoteListener,
): Promise<Record<string, Bytes>> {
  const { down } = options;
  async function bringIn(network: BareNetwork): Promise<Imported> {
    const imported = await importNetwork(network, options, { runtime, signal }, onNote);
    const { onnx, tile, reach } = imported;
    checkPackageSize(`${network.name} in float32`, onnx.length);
    if (tile && (reach === null || !overlapsFully(tile, reach)))
      onNote(
        `${network.name} takes only ${tile.width}×${tile.height} pixels, and sees further than such tiles can overlap, ` +
          "so seams may show. An export with a dynamic height and width has none",
      );
    return imported;
  }
  const restorer = await bringIn(up);
  const { factor: scale, frames } = restorer;
  if (scale < 1)
    throw advisedError(
      "invalid-model",
      `${up.name} shrinks frames`,
      (option) => `pack it as the ${option("down")} of the network that restores them`,
    );
  const context = (frames.taken - frames.given) / 2;
  if (!Number.isInteger(context) || context < 0)
    throw refusal(up.name, `it makes ${frames.given} frames of ${frames.taken}, and does not say which they are`);
  const shrinker = down && (await bringIn(down));
  if (
    shrinker &&
    [shrinker.factor * scale, shrinker.frames.taken, shrinker.frames.given].join() !==
      [1, frames.given, frames.given].join()
  )
    throw new RescaleError(
      "invalid-model",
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
  const entry = async (file: string, { onnx, tile }: Imported) => ({ file, sha256: await sha256(onnx), tile });
  const reaches = { down: shrinker ? shrinker.reach && Math.ceil(shrinker.reach / scale) : 0, up: restorer.reach };
  const cells = [restorer.multiple, Math.ceil((shrinker?.multiple ?? 1) / scale)];
  const manifest = {
    format: restorer.tile || shrinker?.tile ? TILE_FORMAT : 2,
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
    graphs: { down: shrinker && (await entry("down.onnx", shrinker)), up: await entry("up.onnx", restorer) },
  };
  const written = new TextEncoder().encode(`${JSON.stringify(manifest, null, 2)}\n`);
  parseManifest(written, `the package of ${up.name}`);
  const files: Record<string, Bytes> = { "model.json": written, "up.onnx": restorer.onnx };
  if (shrinker) files["down.onnx"] = shrinker.onnx;
  return files;
}
