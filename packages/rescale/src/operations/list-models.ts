import { labelOf } from "@rescale/analysis/text";
import { exactNameOf, type ModelInfo } from "@rescale/core/model";
import type * as Api from "../../index.d.ts";
import { checkOptions, listOptions } from "./options.ts";
import type { Session } from "./session.ts";

/** `rescale models --json` prints this, so the fields past the declared ones are permanent too. */
function describe(info: ModelInfo): Api.ModelDescription {
  const { id, version, hash, summary, score, temporalFactor, trainedFor, parameters, macsPerPixel } = info;
  const { framesPerGroup, framesAhead, fillsTo, contextFrames, cell, seesWholeFrame, changesSource } = info;
  const { drawsSamples, qpRange, blurRange } = info;
  // A version keeps its label when a newer one comes.
  const label = labelOf({ ...info, superseded: false });
  return {
    ...{ name: exactNameOf(info), id, version, hash, label, summary, score },
    job: info.kind === "upscaler" ? "upscale" : "rescale",
    ...{ spatialFactor: info.scale, temporalFactor, trainedFor, parameters, macsPerPixel },
    ...{ framesPerGroup, framesAhead, fillsTo, contextFrames, cell, seesWholeFrame, changesSource },
    ...{ drawsSamples, qpRange, blurRange },
  };
}

export async function describeModels(
  { platform }: Session,
  options?: { all?: boolean },
): Promise<Api.ModelDescription[]> {
  const { all } = checkOptions(listOptions, options);
  const catalogue = await platform.shippedModels();
  // Copies, so that a caller cannot change the catalogue.
  return structuredClone((all ? catalogue.list() : catalogue.newest()).map(({ info }) => describe(info)));
}
