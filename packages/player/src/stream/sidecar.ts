// Fetches a ladder's sidecar and its weights, and only from the host of its master playlist.

import { unpackSet, type WeightChange } from "@rescale/core/file/model/weight-change";
import type { Sidecar } from "@rescale/core/file/pipeline/sidecar";
import {
  MAX_BYTES,
  MAX_RUNGS,
  SIDECAR_FORMAT,
  SIDECAR_ID,
  weightsPath,
} from "@rescale/core/file/pipeline/sidecar-layout";
import { sha256 } from "@rescale/core/file/support/sha256";
import type { Bytes } from "@rescale/core/file/video/frame";
import { Obstacle } from "../reasons.ts";

export interface FetchedSidecar extends Pick<Sidecar, "cap" | "rungs"> {
  /** `count` is how many weights the model lets change. */
  fetchSet(hash: string, count: number): Promise<WeightChange>;
}

async function fetchUpTo(limit: number, url: URL, init: RequestInit): Promise<{ bytes: Bytes; url: string }> {
  const name = url.pathname.split("/").pop();
  const response = await fetch(url, init).catch(() => undefined);
  if (!response?.ok || !response.body)
    throw new Error(`${name} could not be fetched${response ? `: HTTP ${response.status}` : ""}`);
  const reader = response.body.getReader();
  const chunks: Bytes[] = [];
  let length = 0;
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    length += read.value.length;
    if (length > limit) {
      void reader.cancel();
      throw new Error(`${name} is larger than ${limit / 1e6} MB`);
    }
    chunks.push(read.value);
  }
  return { bytes: new Uint8Array(await new Blob(chunks).arrayBuffer()), url: response.url };
}

const textOf = ({ bytes }: { bytes: Bytes }): string => new TextDecoder().decode(bytes);

function rungsIn(text: string): Pick<Sidecar, "cap" | "rungs"> {
  const sidecar: Partial<Sidecar> & { format?: number } = JSON.parse(text);
  const { format = 0, cap, rungs } = sidecar;
  if (format > SIDECAR_FORMAT) throw new Obstacle("unsupported-model", "this stream needs a newer player");
  const isRung = ({ playlist, sets, stretches }: Sidecar["rungs"][number]): boolean =>
    typeof playlist === "string" &&
    sets.every((hash) => /^[\da-f]{64}$/.test(hash)) &&
    stretches.every(({ start, set }) => start >= 0 && sets[set]);
  if (!rungs?.length || rungs.length > MAX_RUNGS || !rungs.every(isRung)) throw new Error("the sidecar is damaged");
  return { cap: typeof cap === "string" ? cap : undefined, rungs };
}

/** Undefined for a stream without one. */
export async function fetchSidecar(playlist: string, init: RequestInit): Promise<FetchedSidecar | undefined> {
  // The page's player has followed this one's redirects too.
  const master = await fetchUpTo(MAX_BYTES.playlist, new URL(playlist, document.baseURI), init);
  const line = textOf(master)
    .split("\n")
    .find((own) => own.includes(`DATA-ID="${SIDECAR_ID}"`));
  const [, uri] = /\bURI="([^"]*)"/.exec(line ?? "") ?? [];
  if (uri === undefined) return undefined;
  const url = new URL(uri, master.url);
  if (url.origin !== new URL(master.url).origin) throw new Error("the sidecar is on another host than the playlist");
  const here: RequestInit = { ...init, redirect: "error" };
  const text = textOf(await fetchUpTo(MAX_BYTES.sidecar, url, here));

  async function fetchSet(hash: string, count: number): Promise<WeightChange> {
    const path = weightsPath(hash);
    const { bytes } = await fetchUpTo(MAX_BYTES.weights, new URL(path, url), here);
    if ((await sha256(bytes)) !== hash) throw new Error(`the adapted weights in ${path} are damaged`);
    return unpackSet(bytes, count, path);
  }
  try {
    return { ...rungsIn(text), fetchSet };
  } catch (error) {
    throw error instanceof Obstacle ? error : new Error("the sidecar is damaged");
  }
}
