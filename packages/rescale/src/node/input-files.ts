// Which files a command reads, so that no output replaces one.

import { createHash } from "node:crypto";
import {
  type BigIntStats,
  closeSync,
  createReadStream,
  existsSync,
  fstatSync,
  openSync,
  readdirSync,
  readSync,
  statSync,
} from "node:fs";
import { join } from "node:path";
import { isJpeg, isPng } from "@rescale/core/video";
import { isVideoName, VIMEO_TEST_LIST } from "./dataset.ts";

const HEAD_BYTES = 8192;

const idIn = ({ dev, ino }: BigIntStats): string => `${dev}:${ino}`;

/** The same for every link to a file, and every spelling of its path. */
export const fileId = (path: string): string | undefined =>
  existsSync(path) ? idIn(statSync(path, { bigint: true })) : undefined;

/** Of the inputs themselves, of the file behind standard input, and of what is read inside a folder. */
export function idsOfInputs(inputs: string[]): Set<string> {
  const ids = inputs.flatMap((input) => {
    if (input === "-") return idIn(fstatSync(0, { bigint: true }));
    const inside = existsSync(input) && statSync(input).isDirectory() ? readdirSync(input) : [];
    const read = inside.filter((name) => isPng(name) || isJpeg(name) || name === VIMEO_TEST_LIST);
    return [input, ...read.map((name) => join(input, name))].flatMap((path) => fileId(path) ?? []);
  });
  return new Set(ids);
}

async function digestOf(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest("hex");
}

export async function haveSameBytes(first: string, second: string): Promise<boolean> {
  return statSync(first).size === statSync(second).size && (await digestOf(first)) === (await digestOf(second));
}

/** By its name, or if it exists by its first bytes. Of the video formats, only Y4M can start without a zero byte. */
export function isVideoOrBinary(path: string): boolean {
  if (isVideoName(path)) return true;
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  const file = openSync(path, "r");
  const head = Buffer.alloc(HEAD_BYTES);
  try {
    return /\0|^YUV4MPEG/.test(head.toString("latin1", 0, readSync(file, head)));
  } finally {
    closeSync(file);
  }
}
