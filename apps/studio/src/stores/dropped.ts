// Which of the files that came together are models, and which are clips.

import { inNaturalOrder, isJpeg, isPng } from "@rescale/core/video";
import type { ClipInput } from "@rescale/library/browser";
import { type GivenModel, isOnnx, isWeights, isZip } from "../engine/protocol.ts";

/** Files that came together: loose, or those at the top of one folder. */
export interface Bundle {
  files: File[];
  folder?: string;
}

const VIDEO = /\.(mp4|m4v|mov|mkv|webm|avi|y4m|ts|mts|m2ts|mpg|mpeg|mxf|ogv|flv|wmv|3gp|gif|ivf)$/i;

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

function modelsIn({ files, folder }: Bundle): GivenModel[] {
  const alone = (file: File): GivenModel => ({ name: file.name, files: [file] });
  // A folder of frames may hold a zip of anything.
  const zips = files.filter(({ name }) => isZip(name) && (!folder || files.length === 1)).map(alone);
  const graphs = files.filter(({ name }) => isOnnx(name));
  const manifest = files.find(({ name }) => name === "model.json");
  if (manifest) return [{ name: folder ?? "your package", files: [manifest, ...graphs] }, ...zips];
  // Only a graph knows what its data files are called, so it is offered all that could be one.
  const beside = files.filter(({ name }) => !isOnnx(name) && !isZip(name));
  const networks = graphs.map((graph) => ({ name: graph.name, files: [graph, ...beside] }));
  const strays = graphs.length > 0 ? [] : files.filter(({ name }) => isWeights(name));
  return [...networks, ...zips, ...strays.map(alone)];
}

/** Beside a model, only what looks like a clip is one: the rest is its data, or its papers and pictures. */
export function sortOut(bundles: Bundle[]): { models: GivenModel[]; clips: ClipInput[] } {
  const clips = bundles.flatMap((bundle) => {
    const { files, folder } = bundle;
    const isClip = ({ name, type }: File): boolean =>
      VIDEO.test(name) || type.startsWith("video/") || (!folder && isFrame(name));
    return clipsIn(modelsIn(bundle).length > 0 ? { files: files.filter(isClip), folder } : bundle);
  });
  return { models: bundles.flatMap(modelsIn), clips };
}
