import { Ladder, type LadderReport, type LadderRequest, nameOfStep } from "@rescale/analysis/ladder";
import { listInWords } from "@rescale/analysis/text";
import { conversionFor, isEightBitSdr } from "@rescale/core/media";
import type { FileContext } from "@rescale/core/pipeline";
import { optionError, sha256 } from "@rescale/core/support";
import type { Clip, Conversion, FrameFormat } from "@rescale/core/video";
import { MASTER } from "../ladder/layout.ts";
import { publishLadder } from "../ladder/publish.ts";
import { checkRequest, keyOf, type Request } from "../request/request.ts";
import { ladderSettingsOf } from "./ladder-settings.ts";
import type { Input, LadderResult } from "./results.ts";
import type { Run, Session } from "./session.ts";

const hashOf = (value: unknown): Promise<string> => sha256(new TextEncoder().encode(JSON.stringify(value)));

/** By its contents, so that a copy on another machine is the same source. */
async function identityOf(clip: Clip, { media, signal }: FileContext): Promise<unknown> {
  if (clip.file) return Promise.all([media.fingerprint(clip.file), media.bytesOf(clip.file)]);
  let hash = "";
  for await (const frame of clip.frames(0)) {
    signal.throwIfAborted();
    hash = await hashOf([hash, await sha256(frame)]);
  }
  return hash;
}

/** All that the rungs depend on, as the defaults fill it in. */
async function keyOfRungs(clip: Clip, { network: { info }, ...request }: LadderRequest, context: FileContext) {
  const network = [info.hash, info.settings.adapt];
  return await hashOf([await identityOf(clip, context), clip.video.format, request, network]);
}

export async function makeLadder(
  session: Session,
  input: Input,
  folder: string,
  given?: Request<"ladder">,
): Promise<LadderResult> {
  const { platform } = session;
  const options = checkRequest("ladder", given);
  const { plan: onlyPlans, only } = options;
  if (onlyPlans && only) throw optionError((option) => `${option("plan")} and ${option("only")} cannot go together`);
  const { usual, forClip } = await ladderSettingsOf(options, platform);

  async function make({ clip, workspace, notes, note, context: files, onBackend }: Run): Promise<LadderResult> {
    const request = forClip(clip);
    const site = workspace.site();
    const key = { rungs: await keyOfRungs(clip, request, files), packing: await hashOf(keyOf(options, ["packing"])) };
    const resultOf = (report: LadderReport | null, unfinished: string[] = []): LadderResult => ({
      file: `${folder.replace(/[/\\]*$/, "/")}${MASTER}`,
      report,
      unfinished,
      damage: clip.damage ?? null,
      notes,
    });
    const finished = await site.claim(key);
    if (finished) {
      note(`${folder} holds this ladder already`, (option) => `${option("force")} makes it again`);
      return resultOf(finished);
    }
    if (!isEightBitSdr(clip.video.format))
      note(
        "The player restores only 8-bit SDR, so the rungs get no weights",
        (option) => `${option("depth", 8)} gives that`,
      );

    return await onBackend([request.network], clip.video.format, async (context) => {
      await using ladder = await Ladder.open(clip, request, site, context);
      if (only) {
        const steps = await ladder.steps();
        const step = steps.find(({ bitrate }) => bitrate === only);
        const names = listInWords(steps.map(nameOfStep));
        if (!step) throw optionError((option) => `${option("only")} must be one of this ladder's ${names}`);
        await ladder.make(step);
      }
      if (only || onlyPlans) return resultOf(null, (await ladder.unfinished()).map(nameOfStep));
      const { write } = site;
      const where = { write, key, catalogue: await platform.shippedModels() };
      const report = await publishLadder(clip, await ladder.makeAll(), request, where, context);
      await site.finish();
      return resultOf(report);
    });
  }
  const conversion = (format: FrameFormat): Conversion => conversionFor(format, usual.settings, options);
  const output = { name: folder, kind: "site" } as const;
  return session.process({ input, output, options, expected: [usual.network], conversion }, make);
}
