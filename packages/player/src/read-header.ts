// Reads a container's header by range requests, so that the video need not have arrived.

import { CustomSource, Input, MP4, QTFF, UnsupportedInputFormatError } from "mediabunny";

export interface FileHeader {
  comment?: string;
  /** As in RFC 6381. */
  codec?: string | null;
  colorSpace?: VideoColorSpaceInit;
  rotation?: number;
  flip?: boolean;
}

/** An export has its index in front, and this holds that of a short clip. */
const HEAD_BYTES = 2 ** 16;

/** A host that ignores ranges sends the whole file, which is then read no further than needed. */
async function fetchRange(
  url: string,
  start: number,
  end: number,
  init: RequestInit,
): Promise<{ bytes: Uint8Array; size: number }> {
  const { ok, status, headers, body } = await fetch(url, { ...init, headers: { Range: `bytes=${start}-${end - 1}` } });
  if (!ok || !body) throw new Error(`HTTP ${status}`);
  const isPart = status === 206;
  const bytes = new Uint8Array(end - start);
  const reader = body.getReader();
  let at = isPart ? start : 0;
  while (at < end) {
    const { value } = await reader.read();
    if (!value) break;
    if (at + value.length > start)
      bytes.set(value.subarray(Math.max(0, start - at), end - at), Math.max(0, at - start));
    at += value.length;
  }
  void reader.cancel();
  // Another origin's Content-Range is hidden unless its CORS headers expose it.
  const stated = Number(isPart ? headers.get("Content-Range")?.split("/")[1] : headers.get("Content-Length"));
  return { bytes: bytes.subarray(0, at - start), size: stated || (at < end ? at : Number.MAX_SAFE_INTEGER) };
}

/** Empty for a file that is no MP4, and for a stream, which is no file. */
export async function readHeader(url: string, init: RequestInit): Promise<FileHeader> {
  if (!url) return {};
  // The address of a MediaSource cannot be fetched.
  const head = await fetchRange(url, 0, HEAD_BYTES, init).catch((error) =>
    url.startsWith("blob:") ? undefined : Promise.reject(error),
  );
  if (!head) return {};
  const source = new CustomSource({
    getSize: () => head.size,
    read: async (start, end) =>
      end <= head.bytes.length ? head.bytes.subarray(start, end) : (await fetchRange(url, start, end, init)).bytes,
  });
  const input = new Input({ source, formats: [MP4, QTFF] });
  try {
    const track = await input.getPrimaryVideoTrack();
    return {
      comment: (await input.getMetadataTags()).comment,
      codec: await track?.getCodecParameterString(),
      colorSpace: await track?.getColorSpace(),
      rotation: await track?.getRotation(),
      flip: await track?.getFlip(),
    };
  } catch (error) {
    if (error instanceof UnsupportedInputFormatError) return {};
    throw error;
  } finally {
    input.dispose();
  }
}
