import { type Access, type Command, runCommand } from "@rescale/ffmpeg/wasm";
import { openSync } from "./scratch.ts";

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

/** Each read of a Blob is a call to another process, so they are few and large. */
const BLOCK_BYTES = 2 ** 20;

function openInput(file: Blob): Access {
  let block = { start: 0, bytes: new Uint8Array() };
  function read(target: Uint8Array, at: number): number {
    if (at < block.start || at >= block.start + block.bytes.length)
      block = {
        start: at,
        bytes: new Uint8Array(new FileReaderSync().readAsArrayBuffer(file.slice(at, at + BLOCK_BYTES))),
      };
    const part = block.bytes.subarray(at - block.start, at - block.start + target.length);
    target.set(part);
    return part.length;
  }
  return { size: file.size, read };
}

const FULL = "the disk, or this browser's share of it, is full: free some space and try again";

function explain(error: unknown): never {
  throw (error as DOMException).name === "QuotaExceededError" ? new Error(FULL) : error;
}

async function openOutput(place: string): Promise<Access> {
  const file = await openSync(place).catch(explain);
  function write(bytes: Uint8Array, at: number): number {
    try {
      if (file.write(bytes, { at }) === bytes.length) return bytes.length;
    } catch (error) {
      explain(error);
    }
    throw new Error(FULL);
  }
  return { size: 0, read: (target, at) => file.read(target, { at }), write, close: () => file.close() };
}

const { Worker } = globalThis;

self.onmessage = ({ data }: MessageEvent<Command<Blob>>) =>
  runCommand(data, {
    tell: (notice, transfer) => postMessage(notice, { transfer }),
    openInput,
    openOutput,
    spawn: (url, onMessage) =>
      Object.assign(new Worker(url), { onmessage: (event: MessageEvent) => onMessage(event.data) }),
  });
