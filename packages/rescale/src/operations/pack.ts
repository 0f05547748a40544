import { chooseBackend } from "@rescale/core/backend";
import { type BareNetwork, type Model, openPackage, type PackOptions, packNetwork } from "@rescale/core/model";
import { type NoteListener, RescaleError } from "@rescale/core/support";
import type { Bytes } from "@rescale/core/video";
import type { Platform } from "./platform.ts";

/**
 * Gives the files of a bare network's package, by name. The trial runs are on the CPU, where every operator works, and
 * `signal` ends them at once. If it rejects, `questionIn` tells whether the user can answer that. `onNote` hears of a
 * doubt that does not stop it.
 */
export async function packOn(
  { backends }: Pick<Platform, "backends">,
  up: BareNetwork,
  options: PackOptions = {},
  signal: AbortSignal = new AbortController().signal,
  onNote: NoteListener = () => {},
): Promise<Record<string, Bytes>> {
  using backend = await chooseBackend(
    "auto",
    [{ prepare: async () => {} }],
    backends.filter(({ onGpu }) => !onGpu),
  );
  if (!backend.trainer) throw new RescaleError("backend-unavailable", "there is no backend to try the network on");
  return await packNetwork(up, options, backend.trainer, signal, onNote);
}

/** What a request says about the bare networks among its models. */
export interface NetworkRequest extends Pick<PackOptions, "networkRange" | "hashes"> {
  signal?: AbortSignal;
  onNote?: NoteListener;
}

export async function openBareNetwork(
  platform: Platform,
  network: BareNetwork,
  { networkRange, hashes, signal, onNote }: NetworkRequest,
): Promise<Model> {
  const files = await packOn(platform, network, { networkRange, hashes }, signal, onNote);
  return openPackage(async (name) => files[name], network.name);
}
