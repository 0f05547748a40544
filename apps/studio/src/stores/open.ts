import type { ClipInput } from "@rescale/library/browser";
import type { FileState } from "../engine/protocol.ts";
import { addModels } from "./adding.ts";
import { type Bundle, sortOut } from "./dropped.ts";
import { addFiles, inputOf } from "./files.ts";
import { mayLoseFit } from "./fit.ts";
import { usePackages } from "./packages.ts";
import { enqueue, useQueue } from "./queue.ts";
import { recallChoices } from "./remember.ts";
import { openFile, showProblem, useSession } from "./session.ts";

const bytesOf = (input: ClipInput): number =>
  (input instanceof File ? [input] : input.frames).reduce((sum, { size }) => sum + size, 0);

/** False if it did not open. */
async function openAsSource(source: ClipInput): Promise<boolean> {
  const before = useSession.getState().clip;
  await openFile(source);
  return useSession.getState().clip !== before;
}

/** The largest that opens is taken as the source. */
async function openWithEncodes(clips: ClipInput[]): Promise<void> {
  const unread: ClipInput[] = [];
  const problems: string[] = [];
  for (const source of clips.toSorted((a, b) => bytesOf(b) - bytesOf(a))) {
    const others = clips.filter((clip) => clip !== source && !unread.includes(clip));
    if (await openAsSource(source)) return addFiles(others, problems);
    const { problem } = useSession.getState();
    // The user has declined, or has opened another clip.
    if (!problem) return;
    unread.push(source);
    problems.push(problem);
  }
  showProblem(problems.join("; "));
}

/** The source takes its place among the files. */
export async function swapWithSource(file: FileState): Promise<void> {
  const { input, status } = useSession.getState();
  const source = inputOf(file);
  const others = status.compared?.files.flatMap((other) => (other.id === file.id ? input : inputOf(other)) ?? []) ?? [];
  if (source && mayLoseFit() && (await openAsSource(source))) await addFiles(others);
}

async function openClips(clips: ClipInput[]): Promise<void> {
  // The settings of a link or the last visit decide what is done with the clips.
  await recallChoices();
  const { choices, foregroundTask } = useSession.getState();
  const isForQueue = useQueue.getState().shown || foregroundTask?.kind === "queue";
  if (isForQueue || (clips.length > 1 && choices.job !== "files")) enqueue(clips);
  else if (mayLoseFit()) await (clips.length > 1 ? openWithEncodes(clips) : openFile(clips[0]));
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
