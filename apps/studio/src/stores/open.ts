import type { ClipInput } from "@rescale/library/browser";
import { addModels } from "./adding.ts";
import { type Bundle, sortOut } from "./dropped.ts";
import { addFiles } from "./files.ts";
import { usePackages } from "./packages.ts";
import { enqueue, useQueue } from "./queue.ts";
import { recallChoices } from "./remember.ts";
import { openFile, showProblem, useSession } from "./session.ts";

const bytesOf = (input: ClipInput): number =>
  (input instanceof File ? [input] : input.frames).reduce((sum, { size }) => sum + size, 0);

/** The largest is taken as the source. */
async function openWithEncodes(clips: ClipInput[]): Promise<void> {
  const source = clips.reduce((largest, clip) => (bytesOf(clip) > bytesOf(largest) ? clip : largest));
  const before = useSession.getState().clip;
  await openFile(source);
  if (useSession.getState().clip !== before) await addFiles(clips.filter((clip) => clip !== source));
}

async function openClips(clips: ClipInput[]): Promise<void> {
  // The settings of a link or the last visit decide what is done with the clips.
  await recallChoices();
  const { choices, foregroundTask } = useSession.getState();
  const isForQueue = useQueue.getState().shown || foregroundTask?.kind === "queue";
  if (clips.length > 1 && choices.job === "files" && !isForQueue) return openWithEncodes(clips);
  if (clips.length > 1 || isForQueue) enqueue(clips);
  else await openFile(clips[0]);
}

/** The models come first, since a clip may be an export that needs one. */
async function take(bundles: Bundle[], open: (clips: ClipInput[]) => Promise<void>): Promise<void> {
  const { models, clips } = sortOut(bundles);
  if (models.length === 0)
    return clips.length > 0
      ? open(clips)
      : showProblem("there is no video, PNG or JPEG frame, or model in that folder");
  const { hasAdded, problems } = await addModels(models);
  if (clips.length > 0) await open(clips);
  const { clip, choices, problem } = useSession.getState();
  // Opening a clip clears what was said before it.
  if (problems.length > 0) showProblem(problems.concat(problem ?? []).join("; "));
  const isForExports = clips.length > 0 && (clip?.madeWith || choices.job === "files");
  // Not chosen at once: the picker first says how long a run would take.
  if (hasAdded && !isForExports) usePackages.setState({ picking: true });
}

export const openBundles = (bundles: Bundle[]): Promise<void> => take(bundles, openClips);

export const openAsEncodes = (bundles: Bundle[]): Promise<void> =>
  take(bundles, useQueue.getState().shown ? openClips : addFiles);
