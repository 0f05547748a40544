import { plan } from "@rescale/analysis/plan";
import { encodingWarning, labelWithScale } from "@rescale/analysis/text";
import { conversionFor, type Encoding, fieldsOf } from "@rescale/core/media";
import { exactNameOf, FULL_SIZE, filterModel, type ModelInfo } from "@rescale/core/model";
import { SourceVideo, writeSmallVideo } from "@rescale/core/pipeline";
import { type Conversion, type FrameFormat, trim, withHeadStart } from "@rescale/core/video";
import { checkRequest, type Request } from "../request/request.ts";
import { atScales, scalesIn } from "./models.ts";
import { depthFieldsOf, type Input, type ShrinkResult } from "./results.ts";
import type { Run, Session } from "./session.ts";
import { shrinkSettingsOf } from "./shrink-settings.ts";

type Described = Pick<ShrinkResult, "model" | "label" | "codec">;

const COPIED: Described = { model: exactNameOf(FULL_SIZE.info), label: FULL_SIZE.info.title, codec: { codec: "copy" } };

function describe(info: ModelInfo, encoding: Encoding): Described {
  const restorer = { ...info, settings: { ...info.settings, adapt: false } };
  return { model: exactNameOf(restorer), label: labelWithScale(restorer), codec: fieldsOf(encoding) };
}

/** Checks the options once, and gives what shrinks one input to an output that ends as `firstOutput` does. */
export async function planShrink(
  session: Session,
  firstOutput: string,
  given?: Request<"shrink">,
): Promise<(input: Input, output: string) => Promise<ShrinkResult>> {
  const options = checkRequest("shrink", given);
  const { encoding, named, expected, request } = await shrinkSettingsOf(firstOutput, options, session);

  async function shrink(run: Run): Promise<ShrinkResult> {
    await using clip = withHeadStart(trim(run.clip, options));
    const scales = scalesIn(options, clip.video.format.height);
    const model = named && atScales([named], scales)[0];
    if (model) run.note(encodingWarning(model.info, encoding));
    return await run.onBackend(expected, clip.video.format, async (context) => {
      const { format } = clip.video;
      const about = {
        ...depthFieldsOf(format, clip.convertedFrom ?? format),
        backend: context.backend.name,
        damage: clip.damage ?? null,
        notes: run.notes,
      };
      if (!request) {
        const method = { ...(model ?? FULL_SIZE), encoding };
        const file = await writeSmallVideo(clip, method, context);
        return { ...(await run.workspace.deliver(file)), ...describe(method.info, encoding), ...about };
      }
      await using source = new SourceVideo(clip);
      const planned = await plan(source, { ...request, model, scale: scales.at(0) }, context);
      const { file, method, saving, plainSaving, reason } = planned;
      const written = {
        saving,
        plainSaving,
        ...(await run.workspace.deliver(file)),
        ...about,
        reason: reason || undefined,
      };
      if (!method) return { ...written, ...COPIED, backend: "none" };
      run.noteConversions();
      if (!method.adaptation) return { ...written, ...describe(method.model, method.encoding) };
      const { choice, bytes } = method.adaptation;
      const restorer = choice === "none" ? filterModel("lanczos", method.model.scale).info : method.model;
      return { ...written, ...describe(restorer, method.encoding), adaptation: { choice, bytes } };
    });
  }
  const mayCopy = options.size !== undefined;
  const conversion = (format: FrameFormat): Conversion => conversionFor(format, encoding, options);
  return (input, name) =>
    session.process({ input, output: { name, kind: "file" }, options, expected, conversion, mayCopy }, shrink);
}
