import { inNaturalOrder, isJpeg, isPng } from "@rescale/core/video";
import type { ClipInput } from "@rescale/library/browser";
import { isOnnx } from "../engine/protocol.ts";
import { addFiles } from "./files.ts";
import { addPackage } from "./packages.ts";
import { enqueue, useQueue } from "./queue.ts";
import { recallChoices } from "./remember.ts";
import { openFile, showProblem, useSession } from "./session.ts";

/** Files that came together: loose, or those at the top of one folder. */
export interface Bundle {
  files: File[];
  folder?: string;
}

const isPackage = ({ files }: Bundle): boolean =>
  files.some(({ name }) => name === "model.json" || (files.length === 1 && /\.zip$/i.test(name)));

const isNetwork = ({ name }: File): boolean => isOnnx(name);

const isFrame = (name: string): boolean => isPng(name) || isJpeg(name);

/** Its pictures are one clip, and every other file is one of its own. A folder of frames may hold anything else. */
function clipsIn({ files, folder }: Bundle): ClipInput[] {
  const frames = files.filter(({ name }) => isFrame(name));
  const others = files.filter(({ name }) => !isFrame(name) && !(folder && name.startsWith(".")));
  const videos = others.sort((a, b) => inNaturalOrder(a.name, b.name));
  if (frames.length === 0) return videos;
  const clip = { name: folder ?? frames[0].name, frames };
  return folder && frames.length > videos.length ? [clip] : [clip, ...videos];
}

const bytesOf = (input: ClipInput): number =>
  (input instanceof File ? [input] : input.frames).reduce((sum, { size }) => sum + size, 0);

/** The largest is taken as the source. */
async function openWithEncodes(clips: ClipInput[]): Promise<void> {
  const source = clips.reduce((largest, clip) => (bytesOf(clip) > bytesOf(largest) ? clip : largest));
  const before = useSession.getState().clip;
  await openFile(source);
  if (useSession.getState().clip !== before) await addFiles(clips.filter((clip) => clip !== source));
}

export async function openBundles(bundles: Bundle[]): Promise<void> {
  for (const { files, folder } of bundles.filter(isPackage)) await addPackage(files, folder ?? files[0].name);
  const others = bundles.filter((bundle) => !isPackage(bundle));
  const networks = others.flatMap(({ files }) => files.filter(isNetwork));
  for (const network of networks) await addPackage([network], network.name);
  const clips = others.flatMap(({ files, folder }) =>
    clipsIn({ files: files.filter((file) => !isNetwork(file)), folder }),
  );
  // The settings of a link or the last visit decide what is done with the clips.
  await recallChoices();
  const { choices, foregroundTask } = useSession.getState();
  const isForQueue = useQueue.getState().shown || foregroundTask?.kind === "queue";
  if (clips.length > 1 && choices.job === "files" && !isForQueue) return openWithEncodes(clips);
  if (clips.length > (isForQueue ? 0 : 1)) enqueue(clips);
  else if (clips.length === 1) await openFile(clips[0]);
  else if (!bundles.some(isPackage) && networks.length === 0)
    showProblem("there is no video, PNG or JPEG frame, or model package in that folder");
}

export async function openAsEncodes(bundles: Bundle[]): Promise<void> {
  if (useQueue.getState().shown) return openBundles(bundles);
  const clips = bundles.flatMap(clipsIn);
  if (clips.length > 0) await addFiles(clips);
  else showProblem("there is no video, or PNG or JPEG frame, in that folder");
}
