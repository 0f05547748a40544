// Whether the player can restore a video. The player, the CLI and the studio all ask here.

import models from "virtual:player-models";
import type { ModelChain, ModelName } from "@rescale/core/file/model/name";
import { Obstacle } from "./reasons.ts";

/** A later format holds something that this player would restore wrongly. */
const NEWEST_FORMAT = 2;

/** A tag, or the models that an export will name in its tag. */
export interface Maker extends ModelChain<ModelName & { hash: string | null }> {
  format?: number;
}

/** What is known of a video's frames. What is left out counts as no obstacle. */
export interface VideoTraits {
  isUpright?: boolean;
  /** With 8 bits a sample. */
  isYuv420?: boolean;
  isHdr?: boolean;
  /** Every description of them, in the words of WebCodecs or of ffmpeg. */
  colours?: ({ primaries?: string | null; transfer?: string | null } | undefined)[];
}

/** The canvas is sRGB, so a wider gamut or HDR would lose the browser's colour management. */
const WIDE_PRIMARIES = /bt2020|smpte43/;
const HDR_TRANSFERS = /pq|hlg|smpte2084|arib-std-b67/;

/** Undefined if the player can restore the video. One without a tag has no `maker`. */
export function obstacleToRestoring(maker: Maker | undefined, picture: VideoTraits = {}): Obstacle | undefined {
  const { isUpright = true, isYuv420 = true, isHdr, colours = [] } = picture;
  const isWide = colours.some(
    (own) => WIDE_PRIMARIES.test(`${own?.primaries}`) || HDR_TRANSFERS.test(`${own?.transfer}`),
  );
  if (!isUpright || !isYuv420 || isHdr || isWide) return new Obstacle("unsupported-video");
  if (!maker) return undefined;
  const { format = NEWEST_FORMAT, model, after } = maker;
  if (format > NEWEST_FORMAT) return new Obstacle("unsupported-model", "this video needs a newer player");
  if (!after && models.some(({ hash }) => hash === model.hash)) return undefined;
  const { id, version } = after ?? model;
  return new Obstacle("unsupported-model", `this video needs ${id}, version ${version}`);
}
