import { type Encoding, isLossy } from "@rescale/core/media";
import { hasWeights, isUpscaler, type ModelInfo, tilesInexactly } from "@rescale/core/model";
import type { Size } from "@rescale/core/video";
import { labelOf } from "./labels.ts";

export function encodingWarning(info: ModelInfo, encoding: Encoding): string | undefined {
  if (!isLossy(encoding) && hasWeights(info) && info.scale * info.temporalFactor === 1)
    return "A lossless copy at full size is exact already, so this model can only make it worse. It is made for lossy codecs.";
  if (info.trainedFor !== "lossless" || isUpscaler(info) || !isLossy(encoding)) return undefined;
  return (
    `This ×${info.scale} model hides detail in faint patterns, which lossy coding destroys. ` +
    "Expect little or no gain over plain scaling here: it is made for lossless storage."
  );
}

export function tilingWarning(info: ModelInfo, size: Size): string | undefined {
  if (!tilesInexactly(info, size)) return undefined;
  return `${labelOf(info)} looks at the whole frame, but frames this large are cut into tiles, so its result is not exact`;
}
