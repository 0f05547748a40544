import { adaptEncode } from "@rescale/analysis/adapt-encode";
import { DEFAULT_EFFORT, PLAN_METRICS } from "@rescale/analysis/plan";
import { labelWithScale, namesWithFolders, pathOfInput, renamed } from "@rescale/analysis/text";
import { DEFAULT_MODEL_TO_ADAPT, exactNameOf } from "@rescale/core/model";
import { type NoteListener, RescaleError } from "@rescale/core/support";
import { checkRequest, type Request } from "../request/request.ts";
import { PLAN_METRIC_OPTIONS } from "../request/schema.ts";
import { extensionOf } from "./extension.ts";
import { type AdaptResult, depthFieldsOf, type Input } from "./results.ts";
import type { Run, Session } from "./session.ts";

export async function adaptFile(
  session: Session,
  input: Input,
  encoded: Input,
  name: string,
  given?: Request<"adapt">,
): Promise<AdaptResult> {
  const { platform } = session;
  const options = checkRequest("adapt", given);
  const container = extensionOf(name);
  if (container !== "mp4" && container !== "mkv")
    throw new RescaleError("invalid-option", `${name} must end in .mp4, which the player reads, or in .mkv`);
  const network = (await platform.shippedModels()).find({ model: { id: DEFAULT_MODEL_TO_ADAPT } });
  const request = {
    network,
    container,
    effort: options.effort ?? DEFAULT_EFFORT,
    metric: PLAN_METRIC_OPTIONS.get(options.metric ?? "") ?? PLAN_METRICS[0],
    av1Encoder: platform.av1Encoder,
  } as const;

  async function adapt({ clip, workspace, notes, note, onBackend }: Run): Promise<AdaptResult> {
    const clips = [clip, await workspace.openClip(encoded)];
    const names = namesWithFolders(
      clips.map((one) => one.name),
      [input, encoded].map(pathOfInput),
    );
    const [source, encode] = clips.map((one, index) => renamed(one, names[index]));
    const onNote: NoteListener = (text, advice) => note(`${encode.name}: ${text}`, advice);
    return await onBackend([network], clip.video.format, async (context) => {
      const { file, model, ...figures } = await adaptEncode(source, encode, request, { ...context, onNote });
      return {
        ...(await workspace.deliver(file)),
        model: exactNameOf(model),
        label: labelWithScale(model),
        ...figures,
        ...depthFieldsOf(encode.video.format, encode.video.format),
        backend: context.backend.name,
        damage: clip.damage ?? null,
        notes,
      };
    });
  }
  const output = { name, kind: "file" } as const;
  return session.process({ input, otherInput: encoded, output, options, expected: [network] }, adapt);
}
