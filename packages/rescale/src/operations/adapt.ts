import { type AdaptRequest, adaptEncode } from "@rescale/analysis/adapt-encode";
import { DEFAULT_EFFORT, PLAN_METRICS } from "@rescale/analysis/plan";
import { labelWithScale, namesWithFolders, pathOfInput, renamed } from "@rescale/analysis/text";
import type { Container } from "@rescale/core/media";
import { DEFAULT_MODEL_TO_ADAPT, exactNameOf } from "@rescale/core/model";
import { isPlaylistName } from "@rescale/core/pipeline";
import { type NoteListener, RescaleError } from "@rescale/core/support";
import { checkRequest, type Request } from "../request/request.ts";
import { PLAN_METRIC_OPTIONS } from "../request/schema.ts";
import { adaptLadder } from "./adapt-ladder.ts";
import { extensionOf } from "./extension.ts";
import { type AdaptLadderResult, type AdaptResult, depthFieldsOf, type Input } from "./results.ts";
import type { Run, Session } from "./session.ts";

async function requestOf(
  { platform }: Session,
  { effort = DEFAULT_EFFORT, metric = "" }: Request<"adapt">,
  container: Container,
): Promise<AdaptRequest> {
  return {
    network: (await platform.shippedModels()).find({ model: { id: DEFAULT_MODEL_TO_ADAPT } }),
    container,
    effort,
    metric: PLAN_METRIC_OPTIONS.get(metric) ?? PLAN_METRICS[0],
    av1Encoder: platform.av1Encoder,
  };
}

/** The sidecar goes beside the playlist. */
export async function adaptPlaylist(
  session: Session,
  input: Input,
  playlist: Input,
  given?: Request<"adapt">,
): Promise<AdaptLadderResult> {
  const options = checkRequest("adapt", given);
  const request = await requestOf(session, options, "mp4");
  const { network } = request;

  async function adapt({ clip, workspace, notes, onBackend }: Run): Promise<AdaptLadderResult> {
    const ladder = await workspace.openLadder(playlist);
    if (!ladder) throw new RescaleError("invalid-option", "name the file to write: only a playlist takes none");
    const writeSidecar = await ladder.claimSidecar(options.force);
    const catalogue = await session.platform.shippedModels();
    return await onBackend([network], clip.video.format, async (context) => {
      const { tags, rungs, cap } = await adaptLadder(clip, ladder, request, catalogue, context);
      const file = await writeSidecar(tags, cap);
      return { file, rungs, backend: context.backend.name, damage: clip.damage ?? null, notes };
    });
  }
  return session.process({ input, options, expected: [network] }, adapt);
}

export async function adaptFile(
  session: Session,
  input: Input,
  encoded: Input,
  name: string,
  given?: Request<"adapt">,
): Promise<AdaptResult> {
  const options = checkRequest("adapt", given);
  if (typeof encoded === "string" && isPlaylistName(encoded))
    throw new RescaleError("invalid-option", `a playlist gets its sidecar beside it, so leave out ${name}`);
  const container = extensionOf(name);
  if (container !== "mp4" && container !== "mkv")
    throw new RescaleError("invalid-option", `${name} must end in .mp4, which the player reads, or in .mkv`);
  const request = await requestOf(session, options, container);
  const { network } = request;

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
