// Whether the player can restore a video. The player, the CLI and the studio all ask here.

import models from "virtual:player-models";
import type { ModelChain, ModelName } from "@rescale/core/file/model/name";
import { Obstacle } from "./reasons.ts";

/** The tag of a 10-bit or HDR export without adapted weights. */
const DEEP_FORMAT = 3;
/** A later format holds something that this player does not know. */
const LAST_FORMAT = 4;

/** In the words of WebCodecs or of ffmpeg. */
interface Colours {
  depth?: number;
  primaries?: string | null;
  transfer?: string | null;
}

/** A tag, or the models that an export will name in its tag. */
export interface Maker extends ModelChain<ModelName & { hash: string | null }> {
  format?: number;
  source?: Colours;
}

/** What is known of a video's frames. What is left out counts as no obstacle. */
export interface VideoTraits {
  isUpright?: boolean;
  /** With 8 bits a sample. */
  isYuv420?: boolean;
  /** Every description of them. */
  colours?: (Colours | undefined)[];
}

/** The canvas is sRGB, so a wider gamut or HDR would lose the browser's colour management. */
const WIDE_PRIMARIES = /bt2020|smpte43/;
const HDR_TRANSFERS = /pq|hlg|smpte2084|arib-std-b67/;

/** Undefined if the player can restore the video. One without a tag has no `maker`. */
export function obstacleToRestoring(maker: Maker | undefined, picture: VideoTraits = {}): Obstacle | undefined {
  const { isUpright = true, isYuv420 = true, colours = [] } = picture;
  const isWide = [...colours, maker?.source].some(
    (own) => WIDE_PRIMARIES.test(`${own?.primaries}`) || HDR_TRANSFERS.test(`${own?.transfer}`),
  );
  const isDeep = maker?.format === DEEP_FORMAT || colours.some((own) => (own?.depth ?? 8) > 8);
  if (!isUpright || !isYuv420 || isDeep || isWide) return new Obstacle("unsupported-video");
  if (!maker) return undefined;
  const { format = 1, model, after } = maker;
  if (format > LAST_FORMAT) return new Obstacle("unsupported-model", "this video needs a newer player");
  if (!after && models.some(({ hash }) => hash === model.hash)) return undefined;
  const { id, version } = after ?? model;
  return new Obstacle("unsupported-model", `this video needs ${id}, version ${version}`);
}
