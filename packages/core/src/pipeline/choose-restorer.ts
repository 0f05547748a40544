// Which model restores a clip, and with which blur.

import type { Catalogue } from "../model/catalogue.ts";
import { FULL_SIZE } from "../model/filters.ts";
import type { Exit } from "../model/half.ts";
import { checkRestorer, isUpscaler, type Model, withSettings } from "../model/model.ts";
import { advisedError } from "../support/wording.ts";
import type { Clip } from "../video/clip.ts";
import { canRestore, whyNotRestorable } from "./origin.ts";
import { suggestBlur } from "./suggest-blur.ts";
import { isCopy, readTag, tagNames } from "./tag.ts";

export interface RestorerRequest {
  /** Without it, the model that the clip's tag names. */
  model?: Model;
  seed?: number;
  exit?: Exit;
  /** Without it, the tag's blur, or else the suggested one. */
  blur?: number;
}

export interface RestorerChoice {
  model: Model;
  /** Set for a model that undoes a blur, unless it made the clip. */
  suggestedBlur?: number;
}

export async function chooseRestorer(
  clip: Clip,
  catalogue: Catalogue,
  request: RestorerRequest,
): Promise<RestorerChoice> {
  const tag = readTag(clip);
  const named = tag?.noRestorer ? undefined : tag;
  const model = request.model ?? (isCopy(clip) ? FULL_SIZE : named && catalogue.findByHash(named, clip.name));
  if (model) checkRestorer(model.info, "restoring");
  const ownTag = tag && model && tagNames(tag, model.info) ? tag : undefined;
  if (!model || (!isUpscaler(model.info) && tag && !canRestore(tag, model.info))) {
    const upscalers = catalogue.newest().filter(({ info }) => isUpscaler(info));
    throw advisedError("not-restorable", whyNotRestorable(clip), (option) => {
      const offers = upscalers.map(({ info }) => `${option("model", info.id)} (×${info.scale})`).join(" or ");
      if (tag) return `to upscale any video, use ${offers}`;
      const naming = `name the model that made it with ${option("model")}, or ${option("model", "cleanup")} for a plain encode`;
      return `${naming}. To upscale any video, use ${offers}`;
    });
  }
  const suggestedBlur = model.info.restorer.takes.blur && !ownTag ? await suggestBlur(clip) : undefined;
  const blur = request.blur ?? ownTag?.blur ?? suggestedBlur;
  return { model: withSettings(model, { seed: request.seed, exit: request.exit, blur }), suggestedBlur };
}
