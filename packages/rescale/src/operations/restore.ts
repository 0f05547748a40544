import { describeWeights, labelOf } from "@rescale/analysis/text";
import { conversionFor, type Encoding, encoderOf, listCodecs, lossyEncoderOf } from "@rescale/core/media";
import { exactNameOf, joinLinks } from "@rescale/core/model";
import {
  canRestore,
  chooseRestorer,
  convertRestored,
  type MediaContext,
  noteTracksLeftOut,
  type RestoredVideo,
  type RestorerChoice,
  readTag,
  SmallVideo,
  type Tag,
  usualRestoredEncoding,
  writeRestoredPlanes,
  writeRestoredVideo,
} from "@rescale/core/pipeline";
import { optionError, RescaleError } from "@rescale/core/support";
import {
  type Conversion,
  convertedFormat,
  type FrameFormat,
  frameCount,
  rgbaFormat,
  withHeadStart,
} from "@rescale/core/video";
import { checkRequest, type Request } from "../request/request.ts";
import type { ModelOption } from "../request/values.ts";
import { encodingsFor, lossyOptionIn } from "./encodings.ts";
import { extensionOf } from "./extension.ts";
import { atScales, checkConditions, findModel, hashesIn } from "./models.ts";
import type { Delivered, Platform, Workspace } from "./platform.ts";
import { depthFieldsOf, type Input, type RestoreResult } from "./results.ts";
import type { Run, Session } from "./session.ts";

type Options = Request<"restore">;
type Format = "mp4" | "mkv" | "y4m" | "frames";

function formatOf(output: string, platform: Platform): Format {
  const extension = extensionOf(output);
  if (platform.isFolder(output)) return "frames";
  if (extension === "mp4" || extension === "mkv" || extension === "y4m") return extension;
  throw new RescaleError(
    "invalid-option",
    `${output} must end in .mp4, .mkv (lossless), .y4m or / (a folder of PNG frames)`,
  );
}

/** Gives the encoding for a video of some format. */
function encodingFor(format: Format, options: Options, platform: Platform): (frames: FrameFormat) => Encoding {
  const isMp4 = format === "mp4";
  const isNamedForMp4 = options.codec ? encoderOf({ codec: options.codec }).container === "mp4" : isMp4;
  if (isMp4 !== isNamedForMp4 || (!isMp4 && lossyOptionIn(options)))
    throw new RescaleError(
      "invalid-option",
      `an .mp4 takes ${listCodecs("or")} and their options; any other output is lossless`,
    );
  const forFrames = (frames: FrameFormat): Encoding => {
    const { codec: usual, preset, chroma, rate } = usualRestoredEncoding(frames);
    const codec = options.codec ?? (isMp4 ? usual : "lossless");
    const takesChroma = codec === "lossless" || lossyEncoderOf({ codec }).chromas.includes(chroma);
    return encodingsFor(
      codec,
      options,
      { preset, chroma: takesChroma ? chroma : "420", qps: [rate.value] },
      platform,
    )[0];
  };
  // Faults that do not depend on the video show before the work starts.
  forFrames(rgbaFormat({ width: 2, height: 2 }));
  return forFrames;
}

/** The tag's own ids mean the versions that the tag names, which need not be the newest. */
async function asksForTagModel(given: ModelOption, tag: Tag, platform: Platform): Promise<boolean> {
  const ids = joinLinks(tag, ({ id }) => id);
  if (typeof given !== "string" || given.toLowerCase() !== ids) return false;
  return given === ids || !platform.isFolder(given);
}

async function restorerFor({ clip, note }: Run, platform: Platform, options: Options): Promise<RestorerChoice> {
  const { model: given, height, seed, blur, exit } = options;
  const tag = readTag(clip);
  const scale = height && !tag ? Number((height / clip.video.format.height).toFixed(4)) : options.scale;
  if (height && scale !== undefined && scale < 1)
    throw optionError((option) => `${option("height", height)} is less than the height of ${clip.name}`);
  const followsTag = given === undefined || (tag && (await asksForTagModel(given, tag, platform)));
  const request = { ...options, hashes: hashesIn([clip]), onNote: note };
  const found = followsTag ? undefined : await findModel(platform, given, undefined, request);
  const wanted = tag?.model.scale ?? scale;
  const asked = found?.atScale && wanted ? atScales([found], [wanted])[0] : found;
  const restorer = await chooseRestorer(clip, await platform.shippedModels(), { model: asked, seed, blur, exit });
  const { info } = restorer.model;
  if (scale !== undefined && scale !== info.scale)
    throw optionError(
      (option) => `${clip.name} is enlarged by ${info.scale}, so it cannot take ${option("scale", scale)}`,
    );
  if (height && tag && height !== tag.source.height)
    throw optionError(
      (option) =>
        `${clip.name} restores to a height of ${tag.source.height}, so it cannot take ${option("height", height)}`,
    );
  checkConditions([restorer.model], options);
  return restorer;
}

/** Checks the options once, and gives what restores one input to an output of the kind that `firstOutput` is. */
export async function planRestore(
  session: Session,
  firstOutput: string,
  given?: Options,
): Promise<(input: Input, output: string) => Promise<RestoreResult>> {
  const { platform } = session;
  const options = checkRequest("restore", given);
  const format = formatOf(firstOutput, platform);
  const encodingOf = encodingFor(format, options, platform);

  async function write(
    restored: RestoredVideo,
    encoding: Encoding,
    workspace: Workspace,
    context: MediaContext,
  ): Promise<Delivered> {
    if (format === "y4m") return workspace.deliver(await writeRestoredPlanes(restored, context));
    if (format !== "frames") return workspace.deliver(await writeRestoredVideo(restored, encoding, context));
    await noteTracksLeftOut(restored, "a folder", context);
    return workspace.deliverFrames(restored, context);
  }

  async function restore(run: Run): Promise<RestoreResult> {
    const { clip, workspace, notes } = run;
    const { model, suggestedBlur } = await restorerFor(run, platform, options);
    const tag = readTag(clip);
    if (tag?.model.hash && !canRestore(tag, model.info))
      run.note(
        `${clip.name} was made with ${describeWeights(tag)}, and these are other weights, so it is enlarged like any video`,
      );
    if (suggestedBlur !== undefined && options.blur === undefined)
      run.note(`${clip.name} looks blurred by σ ${suggestedBlur}`, (option) => `${option("blur")} sets another value`);

    await using started = withHeadStart(clip);
    await using small = new SmallVideo(started, model);
    const own = small.original.format;
    const { width, height } = own;
    const encoding = encodingOf(convertedFormat(own, options));
    const conversion = conversionFor(own, encoding, options);
    return await run.onBackend([model], own, async (context) => {
      const restored = convertRestored(
        small.restored({ ...context, ignoreDamage: options.ignoreDamage }),
        conversion,
        context,
      );
      return {
        ...(await write(restored, encoding, workspace, context)),
        width,
        height,
        frames: frameCount(small.original.timing),
        ...depthFieldsOf(restored.video.format, clip.convertedFrom ?? own),
        model: exactNameOf(model.info),
        label: labelOf(model.info),
        backend: context.backend.name,
        damage: small.damage ?? null,
        notes,
      };
    });
  }
  // More bits are added before restoring, so that the restorer can fill them. Any loss comes after it.
  const conversion = (): Conversion => (options.depth === 10 ? { depth: 10 } : {});
  const kind = format === "frames" ? "folder" : "file";
  const { rung } = options;
  return (input, name) => session.process({ input, rung, output: { name, kind }, options, conversion }, restore);
}
