import { type Clip, type Codec, openPngFrames, type PngSource } from "@rescale/core";
import type { Input } from "./protocol.ts";

/** The file's own values, as the command line reads them: no colour profile is applied. */
const decode: PngSource["decode"] = async (png) => {
  const bitmap = await createImageBitmap(new Blob([png]), { colorSpaceConversion: "none", premultiplyAlpha: "none" });
  const { width, height } = bitmap;
  const context = new OffscreenCanvas(width, height).getContext("2d", {
    willReadFrequently: true,
  }) as OffscreenCanvasRenderingContext2D;
  context.drawImage(bitmap, 0, 0);
  bitmap.close();
  return context.getImageData(0, 0, width, height);
};

const isFrames = (input: Input): input is Exclude<Input, File> => Object.hasOwn(input, "frames");

export function openInput(input: Input, codec: Codec<Blob>): Promise<Clip> {
  if (!isFrames(input)) return codec.open(input, input.name);
  const files = new Map(input.frames.map((file) => [file.name, file]));
  const read: PngSource["read"] = async (name) => new Uint8Array(await (files.get(name) as File).arrayBuffer());
  return openPngFrames(input.name, [...files.keys()], { read, decode });
}
