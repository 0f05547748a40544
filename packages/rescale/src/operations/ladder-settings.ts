// What the options of `ladder` mean together.

import { type LadderRequest, USUAL_LADDER } from "@rescale/analysis/ladder";
import { DEFAULT_EFFORT, EFFORT_TABLE, networkToTry, withoutPadding } from "@rescale/analysis/plan";
import { type LossyEncoding, settingsIn } from "@rescale/core/media";
import { MAX_RUNGS } from "@rescale/core/pipeline";
import { optionError } from "@rescale/core/support";
import type { Clip } from "@rescale/core/video";
import { checkTitle } from "../ladder/limits.ts";
import { partOf, type Request } from "../request/request.ts";
import { encodingsFor } from "./encodings.ts";
import { scalesIn } from "./models.ts";
import type { Platform } from "./platform.ts";

type Options = Request<"ladder">;

/** From the top down, each height with its own bitrate. */
function listsIn({ height, bitrate, targetVmaf }: Options): { heights?: number[]; bitrates?: number[] } {
  if (Math.max(height?.length ?? 0, bitrate?.length ?? 0) > MAX_RUNGS)
    throw optionError(() => `a ladder has at most ${MAX_RUNGS} rungs`);
  if (!bitrate) return { heights: height && [...new Set(height)].sort((a, b) => b - a) };
  if (targetVmaf !== undefined)
    throw optionError(
      (option) => `${option("targetVmaf")} and ${option("bitrate")} cannot go together: choose one target`,
    );
  if (height && height.length !== bitrate.length && height.length > 1)
    throw optionError(
      (option) =>
        `${option("height")} has ${height.length} values and ${option("bitrate")} ${bitrate.length}: give one of each for each rung`,
    );
  const rungs = bitrate
    .map((bits, place) => ({ bits: 1000 * Math.round(bits / 1000), height: height?.[place % height.length] ?? 0 }))
    .sort((a, b) => b.bits - a.bits);
  const bitrates = rungs.map(({ bits }) => bits);
  if (new Set(bitrates).size < bitrates.length)
    throw optionError((option) => `${option("bitrate")} names one bitrate twice: each rung needs its own`);
  return { heights: height && rungs.map((rung) => rung.height), bitrates };
}

/** Refuses now what no clip could take. `forClip` refuses the rest. */
export async function ladderSettingsOf(
  options: Options,
  platform: Platform,
): Promise<{ usual: LadderRequest; forClip(clip: Clip): LadderRequest }> {
  const { codec = USUAL_LADDER.codec, keyint = USUAL_LADDER.keyint, targetVmaf = USUAL_LADDER.targetVmaf } = options;
  const { effort = DEFAULT_EFFORT } = options;
  const { heights, bitrates } = listsIn(options);
  // The keyint goes last in the settings, whose text is part of a half-made ladder's key.
  const top = { ...partOf(options, ["encoder"]), keyint: undefined, bitrate: bitrates?.[0] ?? 1 };
  const [encoding] = encodingsFor(codec, top, { qps: [], preset: EFFORT_TABLE[effort].presets[codec] }, platform);
  const settings = { ...settingsIn(encoding as LossyEncoding), keyint };
  const network = networkToTry(await platform.shippedModels(), effort, options.adapt);
  const usual = { targetVmaf, bitrates, settings, effort, network };

  function forClip(clip: Clip): LadderRequest {
    checkTitle(clip, keyint, options.ignoreDamage);
    const { format } = clip.video;
    const scales = heights?.flatMap((height) => scalesIn({ height }, format.height));
    return { ...usual, scales: scales?.map((scale) => withoutPadding(scale, format, settings) ?? scale) };
  }
  return { usual, forClip };
}
