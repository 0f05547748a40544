import { inNaturalOrder, isJpeg, isPng } from "@rescale/core/video";
import type { ClipInput } from "@rescale/library/browser";
import { addPackage } from "./packages.ts";
import { enqueue } from "./queue.ts";
import { addSecond } from "./second.ts";
import { openFile, showProblem, useSession } from "./session.ts";

/** Files that came together: loose, or those at the top of one folder. */
export interface Bundle {
  files: File[];
  folder?: string;
}

const isPackage = ({ files }: Bundle): boolean =>
  files.some(({ name }) => name === "model.json" || (files.length === 1 && /\.zip$/i.test(name)));

const isFrame = (name: string): boolean => isPng(name) || isJpeg(name);

/** Its pictures are one clip, and every other file is one of its own. A folder of frames may hold anything else. */
function clipsIn({ files, folder }: Bundle): ClipInput[] {
  const frames = files.filter(({ name }) => isFrame(name));
  const others = files.filter(({ name }) => !isFrame(name) && !(folder && name.startsWith(".")));
  const videos = others.sort((a, b) => inNaturalOrder(a.name, b.name));
  if (frames.length === 0) return videos;
  return [{ name: folder ?? frames[0].name, frames }, ...(folder && frames.length > videos.length ? [] : videos)];
}

export async function openBundles(bundles: Bundle[]): Promise<void> {
  for (const { files, folder } of bundles.filter(isPackage)) await addPackage(files, folder ?? files[0].name);
  const clips = bundles.filter((bundle) => !isPackage(bundle)).flatMap(clipsIn);
  // Another clip would stop a queue that is running.
  if (clips.length > 1 || (clips.length > 0 && useSession.getState().foregroundTask === "queue")) enqueue(clips);
  else if (clips.length === 1) await openFile(clips[0]);
  else if (!bundles.some(isPackage))
    showProblem("there is no video, PNG or JPEG frame, or model package in that folder");
}

export async function openAsSecond(bundles: Bundle[]): Promise<void> {
  const clips = bundles.flatMap(clipsIn);
  if (clips.length === 1) await addSecond(clips[0]);
  else showProblem("the second side takes one video, or one folder of PNG or JPEG frames");
}
