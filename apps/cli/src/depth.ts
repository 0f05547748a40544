import type { RestoreResult } from "@rescale/library/operations";

/** For a result's line, as in ", 10-bit HLG". Empty for 8-bit SDR that was so before. */
export function depthWords({ depth, hdr, converted }: Pick<RestoreResult, "depth" | "hdr" | "converted">): string {
  if (depth === 8 && !hdr && !converted) return "";
  return `, ${converted ? "converted to " : ""}${depth}-bit ${hdr ?? "SDR"}`;
}
