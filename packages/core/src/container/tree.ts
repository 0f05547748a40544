// MP4's boxes and Matroska's elements both form a tree, which can be walked without reading the media.

import type { Rect, Size } from "../video/frame.ts";

/** What a container says of one video track. All of it is before any rotation. */
export interface TrackFraming {
  stored: Size;
  crop?: Rect;
  /** A pixel's width and height. */
  pixelAspect?: [number, number];
}

/** Gives fewer bytes at the file's end. */
export type ReadBytes = (start: number, length: number) => Promise<Uint8Array>;

export const bytesOfBlob =
  (file: Blob): ReadBytes =>
  async (start, length) =>
    new Uint8Array(await file.slice(start, start + length).arrayBuffer());

/** Where a node's contents are in the file. */
export interface Extent {
  start: number;
  end: number;
}

export const WHOLE_FILE: Extent = { start: 0, end: Number.POSITIVE_INFINITY };

/** Reads the header of the node at `at`. Undefined if it is none. */
export type ParseHeader<Id> = (bytes: Uint8Array, at: number) => (Extent & { id: Id }) | undefined;

const LONGEST_HEADER = 16;

export const bigEndian = (bytes: Uint8Array): number => bytes.reduce((value, byte) => 256 * value + byte, 0);

export class Tree<Id> {
  constructor(
    readonly read: ReadBytes,
    private readonly parseHeader: ParseHeader<Id>,
  ) {}

  async *children(parent: Extent): AsyncGenerator<Extent & { id: Id }, void> {
    for (let at = parent.start; at < parent.end; ) {
      const child = this.parseHeader(await this.read(at, LONGEST_HEADER), at);
      if (!child || child.end < child.start) return;
      yield child;
      at = Number.isSafeInteger(child.end) ? child.end : parent.end;
    }
  }

  /** Follows the first child with each of these ids. */
  async find(parent: Extent, id: Id, ...below: Id[]): Promise<Extent | undefined> {
    for await (const child of this.children(parent)) {
      if (child.id === id) return below.length > 0 ? this.find(child, below[0], ...below.slice(1)) : child;
    }
    return undefined;
  }
}
