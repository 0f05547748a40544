import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { RescaleError } from "@rescale/core/support";

/** This file runs from its source in tests, and from the bundle otherwise. */
function findRoot(folder: string): string {
  if (existsSync(join(folder, "models", "CREDITS.md"))) return folder;
  if (dirname(folder) !== folder) return findRoot(dirname(folder));
  throw new RescaleError("internal", "rescale-studio cannot find its own folder: keep it out of a bundle for Node");
}

const ROOT = findRoot(dirname(fileURLToPath(import.meta.url)));

export const SHIPPED_MODELS = join(ROOT, "models");
export const SITE = join(ROOT, "dist");
/** Holds the player too, so that a clone need not build the site for it. */
export const SCRIPTS = join(ROOT, "lib");

/** Where onnxruntime's process says why it ends itself. */
export const REASON_FD = 3;

/** Always the built worker, since a thread cannot load TypeScript. */
export const workerPath = (name: "onnx" | "ffmpeg" | "watchdog"): string => join(SCRIPTS, `${name}.worker.js`);
