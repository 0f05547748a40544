// What folders of PNG and of JPEG frames have in common.

import { RescaleError } from "../support/errors.ts";
import { type Clip, checkFrameSize } from "./clip.ts";
import { type Size, sameSize } from "./frame.ts";
import { steadyTiming, type Timing } from "./timing.ts";

const FRAMES_PER_SECOND = 30;

export const isPng = (name: string): boolean => /^[^.].*\.png$/is.test(name);
export const isJpeg = (name: string): boolean => /^[^.].*\.jpe?g$/is.test(name);

/** How the browser or Node reads a folder. */
export interface FrameSource {
  open(name: string): Promise<Blob>;
  decodePng(png: Blob): Promise<Size & { data: Uint8Array | Uint8ClampedArray }>;
  /** Opens these files, one after another, as one video. */
  openJoined(parts: Blob[]): Promise<Clip>;
}

/** Pictures have no timing of their own. */
export const timingOfPictures = (count: number): Timing => steadyTiming(count, FRAMES_PER_SECOND, 1);

export const viewOf = async (blob: Blob): Promise<DataView> => new DataView(await blob.arrayBuffer());

/** Reads each file's header, so that a bad frame is refused before the work starts. */
export async function readHeaders<Header extends Size>(
  folder: string,
  names: string[],
  kind: "PNG" | "JPEG",
  read: (name: string) => Promise<Header | undefined>,
): Promise<Header[]> {
  const headers: Header[] = [];
  for (const name of names) {
    const header = await read(name).catch(() => undefined);
    if (!header) throw unreadable(folder, name, kind);
    checkFrameSize(name, header);
    const [first = header] = headers;
    if (!sameSize(header, first)) {
      throw new RescaleError(
        "invalid-input",
        `${name} is ${header.width}×${header.height}, but ${names[0]} is ${first.width}×${first.height}`,
      );
    }
    headers.push(header);
  }
  return headers;
}

export function unreadable(folder: string, name: string, kind: "PNG" | "JPEG"): RescaleError {
  return new RescaleError("invalid-input", `${name} in ${folder} is not a readable ${kind}`);
}
