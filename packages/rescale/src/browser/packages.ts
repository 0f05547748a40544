import { Catalogue, openPackage } from "@rescale/core/model";
import { RescaleError } from "@rescale/core/support";

// A new model is a new folder under models/: nothing here names one.
const FILES = import.meta.glob<string>("../../../../models/*/{model.json,*.onnx}", {
  query: "?url",
  import: "default",
  eager: true,
});

let shipped: Promise<Catalogue> | undefined;

export function shippedModels(): Promise<Catalogue> {
  shipped ??= fetchShippedModels().catch((error: unknown) => {
    shipped = undefined;
    throw error;
  });
  return shipped;
}

async function fetchShippedModels(): Promise<Catalogue> {
  const folders = Object.keys(FILES).flatMap((path) => /^(.*\/)model\.json$/.exec(path)?.[1] ?? []);
  const packages = folders.map((folder) => {
    const where = folder.replace(/^(\.\.\/)+|\/$/g, "");
    return openPackage(async (name) => {
      const response = await fetch(FILES[folder + name]).catch(() => undefined);
      if (!response?.ok)
        throw new RescaleError("download-failed", `${where}/${name} could not be loaded: check the connection`);
      return new Uint8Array(await response.arrayBuffer());
    }, where);
  });
  return new Catalogue(await Promise.all(packages));
}
