import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { type Context, pullFrames, type Restoration } from "@rescale/core/pipeline";
import { type Clip, frameCount, openPngFrames, rgbaFormat } from "@rescale/core/video";
import { PNG } from "pngjs";

export async function openPngFolder(folder: string): Promise<Clip> {
  return openPngFrames(basename(resolve(folder)), await readdir(folder), {
    read: (name) => readFile(join(folder, name)),
    decode: async (png) => PNG.sync.read(Buffer.from(png.buffer, png.byteOffset, png.length)),
  });
}

/** Gives the bytes that it wrote. */
export async function writePngFolder(
  folder: string,
  { video, spans, make }: Restoration,
  context: Context,
): Promise<number> {
  await mkdir(folder);
  const format = rgbaFormat(video.format);
  const digits = Math.max(5, String(frameCount(video.timing)).length);
  let number = 0;
  let bytes = 0;
  for await (const frame of pullFrames({ task: "Restoring", video: { ...video, format }, spans, make }, context)) {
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
