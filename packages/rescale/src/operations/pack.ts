import { chooseBackend } from "@rescale/core/backend";
import { type BareNetwork, type Model, openPackage, type PackOptions, packNetwork } from "@rescale/core/model";
import { RescaleError } from "@rescale/core/support";
import type { Bytes } from "@rescale/core/video";
import type { Platform } from "./platform.ts";

export const isOnnx = (name: string): boolean => /\.onnx$/i.test(name);

/** The trial runs are on the CPU, where every operator works. */
export async function packOn(
  { backends }: Pick<Platform, "backends">,
  up: BareNetwork,
  options: PackOptions = {},
): Promise<Record<string, Bytes>> {
  using backend = await chooseBackend(
    "auto",
    [{ prepare: async () => {} }],
    backends.filter(({ onGpu }) => !onGpu),
  );
  if (!backend.trainer) throw new RescaleError("backend-unavailable", "there is no backend to try the network on");
  return await packNetwork(up, options, backend.trainer, new AbortController().signal);
}

export async function openBareNetwork(platform: Platform, network: BareNetwork): Promise<Model> {
  const files = await packOn(platform, network);
  return openPackage(async (name) => files[name], network.name);
}
