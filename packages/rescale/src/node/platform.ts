import type { Platform } from "../operations/platform.ts";
import { nodeBackends } from "./backends.ts";
import { isFolder, Output } from "./output.ts";
import { openPackageAt, shippedModels } from "./packages.ts";
import { NodeWorkspace, pathOf } from "./workspace.ts";

/** A program that `ownsProcess` lets the backends set V8's flags, which hold for the whole process. */
export function platform(ownsProcess = false): Platform {
  return {
    backends: nodeBackends(ownsProcess),
    shippedModels,
    openPackageAt,
    isFolder,
    openWorkspace: NodeWorkspace.open,
    async claimTextFile(path, inputs, force) {
      const output = await Output.claim(path, "file", inputs.map(pathOf), force);
      return (text) => output.write(text);
    },
  };
}
