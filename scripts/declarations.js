// The library's type declarations. tsc emits those of every source, and rolldown gathers the public ones in one file.

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "rolldown";
import { dts } from "rolldown-plugin-dts";
import { ROOT, toolCommand } from "./install.js";

/** Finds a workspace package's declarations among the emitted ones. */
function workspacePackages(emitted) {
  function handler(id) {
    const [, name, ...path] = id.split("/");
    const file = path[0] === "file" ? `${path.slice(1).join("/")}.d.ts` : join(...path, "index.d.ts");
    return join(emitted, "packages", name, "src", file);
  }
  return { name: "workspace-packages", resolveId: { order: "pre", filter: { id: /^@rescale\// }, handler } };
}

/** Writes `index.d.ts`. It needs the bundle for Node, from which it reads the options' schema. */
export async function writeDeclarations(folder) {
  const { declareOptions } = await import("../lib/build/declarations.js");
  const emitted = mkdtempSync(join(tmpdir(), "rescale-types-"));
  const library = join(emitted, "packages/rescale/src");
  try {
    const emit = ["--noEmit", "false", "--emitDeclarationOnly", "--noCheck"];
    const [node, ...args] = toolCommand("typescript", "tsc", [...emit, "--rootDir", ROOT, "--outDir", emitted]);
    execFileSync(node, args, { cwd: ROOT, stdio: "inherit" });
    writeFileSync(join(library, "options.d.ts"), declareOptions());
    await build({
      input: join(library, "index.d.ts"),
      plugins: [workspacePackages(emitted), dts({ dtsInput: true, tsconfig: false })],
      // Other packages are not here, and no public type may reach one.
      checks: { unresolvedImport: false, bundlerTimings: false },
      treeshake: { moduleSideEffects: false },
      experimental: { attachDebugInfo: "none" },
      output: { dir: folder },
    });
  } finally {
    rmSync(emitted, { recursive: true });
  }
}
