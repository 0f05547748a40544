import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import {
  assumedMatrix,
  type Bytes,
  type Clip,
  type Context,
  checkFrameSize,
  frameCount,
  InputError,
  messageOf,
  pullFrames,
  type Restoration,
  rgbaFormat,
  sameSize,
  steadyTiming,
} from "@rescale/core";
import { PNG } from "pngjs";

/** Pictures have no timing of their own. */
const FRAMES_PER_SECOND = 30;

export const isPng = (name: string): boolean => /^[^.].*\.png$/is.test(name);

async function readPng(path: string): Promise<PNG> {
  const bytes = await readFile(path);
  // The header gives the size, which is checked before that much is allocated.
  if (bytes.toString("latin1", 12, 16) === "IHDR" && bytes.length >= 24) {
    checkFrameSize(path, { width: bytes.readUInt32BE(16), height: bytes.readUInt32BE(20) });
  }
  try {
    return PNG.sync.read(bytes);
  } catch (error) {
    throw new InputError(`${path} is not a readable PNG: ${messageOf(error)}`);
  }
}

/** A folder's PNG files as a clip, in natural order: 2 before 10. */
export async function openPngFolder(folder: string): Promise<Clip> {
  const names = (await readdir(folder)).filter(isPng).sort(new Intl.Collator("en", { numeric: true }).compare);
  if (names.length === 0) throw new InputError(`${folder} holds no PNG frames`);
  const first = await readPng(join(folder, names[0]));
  const format = { ...rgbaFormat(first), matrix: assumedMatrix(first), fullRange: false };
  return {
    name: basename(resolve(folder)),
    video: { format, timing: steadyTiming(names.length, FRAMES_PER_SECOND, 1), pixelAspect: [1, 1] },
    lossless: true,
    async *frames(start) {
      for (const name of names.slice(start)) {
        const png = await readPng(join(folder, name));
        if (!sameSize(png, format)) {
          throw new InputError(
            `${name} is ${png.width}×${png.height}, but ${names[0]} is ${format.width}×${format.height}`,
          );
        }
        yield new Uint8Array(png.data) as Bytes;
      }
    },
  };
}

export async function writePngFolder(
  folder: string,
  { video, spans, make }: Restoration,
  context: Context,
): Promise<void> {
  await mkdir(folder);
  const format = rgbaFormat(video.format);
  const digits = Math.max(5, String(frameCount(video.timing)).length);
  let number = 0;
  for await (const frame of pullFrames({ task: "Restoring", video: { ...video, format }, spans, make }, context)) {
    const png = Object.assign(new PNG(), {
      width: format.width,
      height: format.height,
      data: Buffer.from(frame.buffer),
    });
    const name = `${String(++number).padStart(digits, "0")}.png`;
    await writeFile(join(folder, name), PNG.sync.write(png, { colorType: 2, filterType: 4 }));
  }
}
