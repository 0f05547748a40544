// Compiles the kernels for whatever imports `virtual:simd-kernels`: once for each bit depth, so that no loop asks for it.

import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "vite";

const NAME = "virtual:simd-kernels";
const SOURCES = join(import.meta.dirname, "assembly");
const CACHE = join(import.meta.dirname, "../../node_modules/.cache/simd");
const OPTIONS = ["-O3", "--runtime", "stub", "--enable", "simd", "--noAssert"];

async function compileOnce(depth: number): Promise<string> {
  const options = [...OPTIONS, "--use", `DEPTH=${depth}`];
  const hash = createHash("sha256").update(options.join());
  for (const name of readdirSync(SOURCES)) hash.update(readFileSync(join(SOURCES, name)));
  const file = join(CACHE, `${hash.digest("hex")}.wasm`);
  if (!existsSync(file)) {
    mkdirSync(CACHE, { recursive: true });
    // Another build may be at the same work, even in this process.
    const own = `${file}.${randomUUID()}.wasm`;
    const { error, stderr } = await (await import("assemblyscript/asc")).main([
      join(SOURCES, "index.ts"),
      "-o",
      own,
      ...options,
    ]);
    if (error) throw new Error(stderr.toString());
    renameSync(own, file);
  }
  return readFileSync(file, "base64");
}

export function simdKernels(): Plugin {
  return {
    name: NAME,
    resolveId: (id) => (id === NAME ? `\0${NAME}` : undefined),
    async load(id) {
      if (id !== `\0${NAME}`) return undefined;
      return `export default ${JSON.stringify({ 8: await compileOnce(8), 10: await compileOnce(10) })};`;
    },
  };
}
