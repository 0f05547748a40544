// Why a native addon does not load.

import { messageOf } from "@rescale/core/support";

/** On one line, and without the list of modules that asked for it. */
export function loadFault(error: unknown): string {
  return messageOf(error).split("\nRequire stack:")[0].replace(/\s+/g, " ").replace(/\.$/, "");
}

export function whyNoNativeBackend(error: unknown, system = `${process.platform}-${process.arch}`): string {
  // It has had none since 1.24: https://github.com/huggingface/transformers.js/issues/1634
  if (system === "darwin-x64")
    return "the native backend has no build for Intel Macs. On Apple silicon, use a build of Node.js for arm64";
  if ((error as NodeJS.ErrnoException).code !== "ERR_MODULE_NOT_FOUND")
    return `the native backend does not load here: ${loadFault(error)}`;
  return (
    "the native backend is not installed. To get it, set the environment variable " +
    'ONNXRUNTIME_NODE_INSTALL=skip and run "npm install onnxruntime-node"'
  );
}
