import { createReadStream, createWriteStream, openAsBlob, statSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import { isatty } from "node:tty";
import type { MediaIo } from "@rescale/core/media";
import { RescaleError } from "@rescale/core/support";
import { type Clip, openFrameFolder } from "@rescale/core/video";
import { PNG } from "pngjs";

const STANDARD_INPUT = ["-", "/dev/stdin", "/dev/fd/0"];
/** ffmpeg is another process, where such a path means something else. */
const OWN_DESCRIPTOR = /^\/(dev|proc\/self)\/fd\//;

async function* bytesOf(parts: Blob[]): AsyncGenerator<Uint8Array> {
  for (const part of parts) yield new Uint8Array(await part.arrayBuffer());
}

/** Opens a video file, a folder of frames, or a pipe. A video is read more than once, so a pipe is saved in `scratch`. */
export async function openPath(
  path: string,
  media: MediaIo<string>,
  scratch: string,
  signal?: AbortSignal,
): Promise<Clip> {
  async function openStream(bytes: AsyncIterable<Uint8Array>, name: string): Promise<Clip> {
    const saved = createWriteStream(join(scratch, "input"));
    await pipeline(bytes, saved, { signal });
    if (saved.bytesWritten === 0) throw new RescaleError("invalid-input", `${name} is empty`);
    return media.open(String(saved.path), name);
  }

  if (STANDARD_INPUT.includes(path)) {
    if (isatty(0)) throw new RescaleError("invalid-input", "standard input is a terminal: pipe a video into it");
    return openStream(process.stdin, "standard input");
  }
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new RescaleError("input-not-found", `${path} does not exist`);
  if (stats.isDirectory()) {
    const name = basename(resolve(path));
    return openFrameFolder(name, await readdir(path), {
      open: (frame) => openAsBlob(join(path, frame)),
      decodePng: async (png) => PNG.sync.read(Buffer.from(await png.arrayBuffer())),
      openJoined: (parts) => openStream(bytesOf(parts), name),
    });
  }
  if (!stats.isFile() && !stats.isFIFO())
    throw new RescaleError(
      "invalid-input",
      `${path} is not a file, a folder or a pipe: save the video to a file first`,
    );
  if (stats.isFIFO() || OWN_DESCRIPTOR.test(path)) return openStream(createReadStream(path), basename(path));
  if (stats.size === 0) throw new RescaleError("invalid-input", `${path} is empty`);
  return media.open(path, basename(path));
}
