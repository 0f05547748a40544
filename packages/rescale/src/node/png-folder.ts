import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { type Context, pullFrames, type RestoredVideo, restoredFrames } from "@rescale/core/pipeline";
import { frameCount, rgbaFormat } from "@rescale/core/video";
import { PNG } from "pngjs";

/** Gives the bytes that it wrote. */
export async function writePngFolder(folder: string, restored: RestoredVideo, context: Context): Promise<number> {
  await mkdir(folder);
  const { video } = restored;
  const format = rgbaFormat(video.format);
  const digits = Math.max(5, String(frameCount(video.timing)).length);
  let number = 0;
  let bytes = 0;
  for await (const frame of pullFrames(restoredFrames(restored, format), context)) {
    const png = Object.assign(new PNG(), {
      width: format.width,
      height: format.height,
      data: Buffer.from(frame.buffer),
    });
    const name = `${String(++number).padStart(digits, "0")}.png`;
    const content = PNG.sync.write(png, { colorType: 2, filterType: 4 });
    await writeFile(join(folder, name), content);
    bytes += content.length;
  }
  return bytes;
}
