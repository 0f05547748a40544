import type { Platform } from "../operations/platform.ts";
import { nodeBackends } from "./backends.ts";
import { readNetworkAt } from "./networks.ts";
import { isFolder, Output } from "./output.ts";
import { filesOfPackageAt, openPackageAt, shippedModels } from "./packages.ts";
import { NodeWorkspace, pathOf } from "./workspace.ts";

/** A program that `ownsProcess` lets the backends set V8's flags, which hold for the whole process. Its networks use `cores`. */
export function platform(ownsProcess = false, cores?: number): Platform {
  return {
    backends: nodeBackends(ownsProcess, cores),
    takesEncoderParams: true,
    shippedModels,
    openPackageAt,
    readNetworkAt,
    filesOfPackageAt,
    isFolder,
    openWorkspace: NodeWorkspace.open,
    async claimTextFiles(paths, inputs, force) {
      const named = paths.filter((path) => path !== undefined);
      const outputs = await Output.claimAll(named, "report", inputs.map(pathOf), force);
      return paths.map((path) => (path === undefined ? path : (text) => outputs[named.indexOf(path)].write(text)));
    },
  };
}
