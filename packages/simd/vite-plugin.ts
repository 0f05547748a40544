// Compiles the kernels for whatever imports `virtual:simd-kernels`.

import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "vite";

const NAME = "virtual:simd-kernels";
const SOURCES = join(import.meta.dirname, "assembly");
const CACHE = join(import.meta.dirname, "../../node_modules/.cache/simd");
const OPTIONS = ["-O3", "--runtime", "stub", "--enable", "simd", "--noAssert"];

async function compileOnce(): Promise<Buffer> {
  const hash = createHash("sha256").update(OPTIONS.join());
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
      ...OPTIONS,
    ]);
    if (error) throw new Error(stderr.toString());
    renameSync(own, file);
  }
  return readFileSync(file);
}

export function simdKernels(): Plugin {
  return {
    name: NAME,
    resolveId: (id) => (id === NAME ? `\0${NAME}` : undefined),
    load: async (id) =>
      id === `\0${NAME}` ? `export default "${(await compileOnce()).toString("base64")}";` : undefined,
  };
}
