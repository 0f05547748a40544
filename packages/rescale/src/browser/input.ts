import type { MediaIo } from "@rescale/core/media";
import { type Clip, type FrameSource, openFrameFolder } from "@rescale/core/video";

/** A video file, or PNG or JPEG frames. */
export type ClipInput = File | { name: string; frames: File[] };

/** The file's own values, as the command line reads them: no colour profile is applied. */
const decodePng: FrameSource["decodePng"] = async (png) => {
  const bitmap = await createImageBitmap(png, { colorSpaceConversion: "none", premultiplyAlpha: "none" });
  const { width, height } = bitmap;
  const context = new OffscreenCanvas(width, height).getContext("2d", {
    willReadFrequently: true,
  }) as OffscreenCanvasRenderingContext2D;
  context.drawImage(bitmap, 0, 0);
  bitmap.close();
  return context.getImageData(0, 0, width, height);
};

const isFrames = (input: ClipInput): input is Exclude<ClipInput, File> => Object.hasOwn(input, "frames");

export function openInput(input: ClipInput, media: MediaIo<Blob>): Promise<Clip> {
  if (!isFrames(input)) return media.open(input, input.name);
  const files = new Map(input.frames.map((file) => [file.name, file]));
  return openFrameFolder(input.name, [...files.keys()], {
    open: async (name) => files.get(name) as File,
    decodePng,
    openJoined: (parts) => media.open(new Blob(parts), input.name),
  });
}
