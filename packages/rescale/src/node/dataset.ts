// The clips in a folder, as Vid4 and Vimeo-90K lay them out.

import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { RescaleError } from "@rescale/core/support";
import { inNaturalOrder, isJpeg, isPng } from "@rescale/core/video";

const VIDEO = /\.(mp4|m4v|mov|mkv|webm|avi|y4m|ts|mts|m2ts|mpg|mpeg|mxf|ogv|flv|wmv|3gp)$/i;
export const VIMEO_TEST_LIST = "sep_testlist.txt";

export const isVideoName = (name: string): boolean => VIDEO.test(name);

/** Paths inside `folder`. One that holds more frames than other clips is a clip itself. */
function clipsUnder(folder: string): string[] {
  const names = readdirSync(folder)
    .filter((name) => !name.startsWith("."))
    .sort(inNaturalOrder);
  const clips = names.flatMap((name) => {
    if (!statSync(join(folder, name), { throwIfNoEntry: false })?.isDirectory()) return VIDEO.test(name) ? name : [];
    return clipsUnder(join(folder, name)).map((inner) => join(name, inner));
  });
  return names.filter((name) => isPng(name) || isJpeg(name)).length > clips.length ? [""] : clips;
}

/** The names of a dataset's clips, as paths inside it. Undefined if `path` is one clip. */
export function datasetAt(path: string): string[] | undefined {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return undefined;
  const list = join(path, VIMEO_TEST_LIST);
  const clips = existsSync(list)
    ? (readFileSync(list, "utf8").match(/\S+/g) ?? []).map((name) => join("sequences", name))
    : clipsUnder(path);
  if (clips.length === 0)
    throw new RescaleError("invalid-input", `${path} holds no PNG frames, no JPEG frames and no videos`);
  return clips[0] === "" ? undefined : clips;
}
