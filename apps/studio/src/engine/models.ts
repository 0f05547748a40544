import { Catalogue, InputError, openPackage } from "@rescale/core";

// A new model is a new folder under models/: nothing here names one.
const FILES = import.meta.glob<string>("../../../../models/*/{model.json,*.onnx}", {
  query: "?url",
  import: "default",
  eager: true,
});

export async function shippedModels(): Promise<Catalogue> {
  const folders = Object.keys(FILES).flatMap((path) => /^(.*\/)model\.json$/.exec(path)?.[1] ?? []);
  const packages = folders.map((folder) => {
    const where = folder.replace(/^(\.\.\/)+|\/$/g, "");
    return openPackage(async (name) => {
      const response = await fetch(FILES[folder + name]).catch(() => undefined);
      if (!response?.ok) throw new InputError(`${where}/${name} could not be loaded: check the connection`);
      return new Uint8Array(await response.arrayBuffer());
    }, where);
  });
  return new Catalogue(await Promise.all(packages));
}
