// Frames lie in one of two places: in a backend's group, or in memory as a file stores them.

import { type Bytes, type FrameFormat, type Size, sameSize } from "../video/frame.ts";
import { type Backend, cut } from "./backend.ts";
import { type Channels, framesOf, type Group, type GroupShape } from "./group.ts";

/** Frames as a decoder gives them, or as an encoder takes them. */
export class StoredFrames implements GroupShape, Disposable {
  readonly width: number;
  readonly height: number;
  readonly count: number;

  /** `picture` leaves out what the format has of padding, at the right and the bottom. */
  constructor(
    readonly bytes: Bytes[],
    readonly format: FrameFormat,
    picture: Size = format,
  ) {
    this.width = picture.width;
    this.height = picture.height;
    this.count = bytes.length;
  }

  [Symbol.dispose](): void {}
}

/** Whoever receives them disposes of them. */
export type Frames = StoredFrames | Group;

/** A new group of the picture. A group keeps the channels that it has, and RGBA frames stay RGB. */
export function toGroup(backend: Backend, frames: Frames, channels: Channels): Group {
  if (!(frames instanceof StoredFrames)) return backend.gather(framesOf(frames));
  if (sameSize(frames, frames.format)) return backend.upload(frames.bytes, frames.format, channels);
  using padded = backend.upload(frames.bytes, frames.format, channels);
  return cut(backend, padded, frames);
}

/** The group that is being made. Nothing gives stored frames unless it is asked for a format. */
export async function groupOf(making: Promise<Frames>): Promise<Group> {
  const frames = await making;
  if (frames instanceof StoredFrames) throw new Error("stored frames were given where a group was asked for");
  return frames;
}

/** The frames that are being made for `format`, as its bytes. It disposes of them. */
export async function drain(backend: Backend, making: Promise<Frames>, format: FrameFormat): Promise<Bytes[]> {
  using frames = await making;
  return frames instanceof StoredFrames ? frames.bytes : await backend.download(frames, format);
}

/** The frames with these numbers, counted through all of `parts`. These have one size, and lie in one place. */
export function select(backend: Backend, parts: Frames[], numbers: number[]): Frames {
  const [first] = parts;
  if (first instanceof StoredFrames) {
    const bytes = (parts as StoredFrames[]).flatMap((part) => part.bytes);
    const selected = numbers.map((frame) => bytes[frame]);
    return new StoredFrames(selected, first.format, first);
  }
  const frames = (parts as Group[]).flatMap(framesOf);
  return backend.gather(numbers.map((frame) => frames[frame]));
}
