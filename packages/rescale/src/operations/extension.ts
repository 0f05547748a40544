import { RescaleError } from "@rescale/core/support";

/** Lower case, and without the dot. */
export function extensionOf(output: unknown): string {
  if (typeof output !== "string") throw new RescaleError("invalid-option", "the output must be a path or a file name");
  return /\.([^./\\]+)$/.exec(output)?.[1].toLowerCase() ?? "";
}
