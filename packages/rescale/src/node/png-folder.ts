import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { isEightBitSdr } from "@rescale/core/media";
import { type Context, pullFrames, type RestoredVideo, restoredFrames } from "@rescale/core/pipeline";
import { type Bytes, encodeDeepPng, type FrameFormat, frameCount, rgbaFormat } from "@rescale/core/video";
import { PNG } from "pngjs";

function encodePng(frame: Bytes, { width, height }: FrameFormat): Uint8Array {
  const png = Object.assign(new PNG(), { width, height, data: Buffer.from(frame.buffer) });
  return PNG.sync.write(png, { colorType: 2, filterType: 4 });
}

/** Gives the bytes that it wrote. */
export async function writePngFolder(folder: string, restored: RestoredVideo, context: Context): Promise<number> {
  await mkdir(folder);
  const { video } = restored;
  const format = { ...video.format, ...rgbaFormat(video.format, video.format.depth) };
  const encode = isEightBitSdr(format) ? encodePng : encodeDeepPng;
  const digits = Math.max(5, String(frameCount(video.timing)).length);
  let number = 0;
  let bytes = 0;
  for await (const frame of pullFrames(restoredFrames(restored, format), context)) {
    const name = `${String(++number).padStart(digits, "0")}.png`;
    const content = await encode(frame, format);
    await writeFile(join(folder, name), content);
    bytes += content.length;
  }
  return bytes;
}
