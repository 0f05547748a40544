import { readFile } from "node:fs/promises";

/** A module hook that gives Node vite's `?raw` imports, by which the kernels are loaded. */
export async function load(url, context, nextLoad) {
  if (!url.endsWith(".wgsl?raw")) return nextLoad(url, context);
  const source = `export default ${JSON.stringify(await readFile(new URL(url), "utf8"))};`;
  return { format: "module", source, shortCircuit: true };
}
