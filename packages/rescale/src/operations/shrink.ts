import { fitToSize, isWorthTrying } from "@rescale/analysis/fit";
import { encodingWarning, labelWithScale, parseBytes } from "@rescale/analysis/text";
import { DEFAULT_QP, type Encoding, encoderOf, fieldsOf, isLossy } from "@rescale/core/media";
import { DEFAULT_MODEL, exactNameOf, shrinksWithNetwork } from "@rescale/core/model";
import { writeSmallVideo } from "@rescale/core/pipeline";
import { RescaleError } from "@rescale/core/support";
import { trim } from "@rescale/core/video";
import type { z } from "zod";
import type * as Api from "../../index.d.ts";
import { encodingsFor, rateModeIn } from "./encodings.ts";
import { atScales, findModels, scalesIn, withConditions } from "./models.ts";
import { checkOptions, extensionOf, shrinkOptions } from "./options.ts";
import type { Platform } from "./platform.ts";
import type { Run, Session } from "./session.ts";

type Options = z.infer<typeof shrinkOptions>;

const refuse = (why: string): RescaleError => new RescaleError("invalid-option", why);

function encodingFor(output: string, options: Options, platform: Platform): Encoding {
  const extension = extensionOf(output);
  const codec = options.codec ?? (extension === "mkv" ? "lossless" : "hevc");
  const { container } = encoderOf({ codec });
  if (extension !== container)
    throw refuse(
      `${output} must end in ${options.codec ? `.${container} for ${codec}` : ".mp4 (HEVC) or .mkv (lossless)"}`,
    );
  const fits = options.size !== undefined;
  if (fits && codec === "lossless") throw refuse("--size needs hevc, h264 or av1 in an .mp4, not lossless");
  if (fits && rateModeIn(options))
    throw refuse(`--size chooses the bitrate itself, so it cannot go with --${rateModeIn(options)}`);
  return encodingsFor(codec, options, { qps: [DEFAULT_QP], ...(fits && { preset: "medium" }) }, platform)[0];
}

function checkTogether({ model, size, scale, height, start = 0, end, for: goal }: Options): void {
  if (goal && size === undefined) throw refuse("--for names the goal of --size, which is not given");
  if (scale && height) throw refuse("--scale and --height cannot go together");
  if (end !== undefined && end <= start) throw refuse("--end must be later than --start");
  if (size !== undefined && model === undefined && (scale || height))
    throw refuse("--size chooses the scale itself, unless --model is bicubic or lanczos");
}

/** Checks the options once, and gives what shrinks one input to an output that ends as `firstOutput` does. */
export async function planShrink(
  session: Session,
  firstOutput: string,
  given?: Api.ShrinkOptions,
): Promise<(input: Api.Input, output: string) => Promise<Api.ShrinkResult>> {
  const { platform } = session;
  const options = checkOptions(shrinkOptions, given);
  checkTogether(options);
  const size = typeof options.size === "string" ? parseBytes(options.size) : options.size;
  const goal = options.for ?? "restored";
  const isFree = size !== undefined && options.model === undefined;
  const networks = (await platform.shippedModels())
    .list()
    .filter((model) => goal === "restored" && isWorthTrying(model));
  const named = withConditions(await findModels(platform, [options.model ?? DEFAULT_MODEL]), options);
  atScales(named, scalesIn({ scale: options.scale }, 0));
  const asked = encodingFor(firstOutput, options, platform);
  const expected = isFree ? networks : named.filter(({ info }) => shrinksWithNetwork(info));

  async function shrink(run: Run): Promise<Api.ShrinkResult> {
    const { workspace, notes } = run;
    const clip = trim(run.clip, options);
    const [chosen] = atScales(named, scalesIn(options, clip.video.format.height));
    return await run.onBackend(expected, clip.video.format, async (context) => {
      const request = size &&
        isLossy(asked) && { size, goal, settings: asked, networks, model: isFree ? undefined : chosen };
      const fit = request ? await fitToSize(clip, request, context) : undefined;
      const { model, encoding } = fit ?? { model: chosen.info, encoding: asked };
      run.note(encodingWarning(model, encoding));
      const file = fit?.file ?? (await writeSmallVideo(clip, { model: chosen, encoding }, context));
      return {
        ...(await workspace.deliver(file)),
        ...{ model: exactNameOf(model), label: labelWithScale(model), codec: fieldsOf(encoding) },
        ...{ backend: context.backend.name, damage: clip.damage ?? null, notes, ...(fit && { reason: fit.reason }) },
      };
    });
  }
  return (input, name) => session.process({ input, output: { name, kind: "file" }, options, expected }, shrink);
}
