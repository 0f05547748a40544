import { createReadStream, createWriteStream, statSync } from "node:fs";
import { basename, join } from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { isatty } from "node:tty";
import type { MediaIo } from "@rescale/core/media";
import { RescaleError } from "@rescale/core/support";
import type { Clip } from "@rescale/core/video";
import { openPngFolder } from "./png-folder.ts";

const STANDARD_INPUT = ["-", "/dev/stdin", "/dev/fd/0"];
/** ffmpeg is another process, where such a path means something else. */
const OWN_DESCRIPTOR = /^\/(dev|proc\/self)\/fd\//;

/** Opens a video file, a folder of frames, or a pipe. A video is read more than once, so a pipe is saved in `scratch`. */
export async function openPath(
  path: string,
  media: MediaIo<string>,
  scratch: string,
  signal?: AbortSignal,
): Promise<Clip> {
  async function openPipe(pipe: Readable, name: string): Promise<Clip> {
    const saved = createWriteStream(join(scratch, "piped"));
    await pipeline(pipe, saved, { signal });
    if (saved.bytesWritten === 0) throw new RescaleError("invalid-input", `${name} is empty`);
    return media.open(String(saved.path), name);
  }

  if (STANDARD_INPUT.includes(path)) {
    if (isatty(0)) throw new RescaleError("invalid-input", "standard input is a terminal: pipe a video into it");
    return openPipe(process.stdin, "standard input");
  }
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new RescaleError("input-not-found", `${path} does not exist`);
  if (stats.isDirectory()) return openPngFolder(path);
  if (!stats.isFile() && !stats.isFIFO())
    throw new RescaleError("invalid-input", `${path} is not a file, a folder or a pipe: save the video to a file first`);
  if (stats.isFIFO() || OWN_DESCRIPTOR.test(path)) return openPipe(createReadStream(path), basename(path));
  if (stats.size === 0) throw new RescaleError("invalid-input", `${path} is empty`);
  return media.open(path, basename(path));
}
