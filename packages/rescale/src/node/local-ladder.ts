// A ladder on this machine's disk. Each of its rungs opens as the export that it would be as one file.

import { createReadStream, createWriteStream } from "node:fs";
import { mkdir, mkdtemp, readFile, rm } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import type { Rendition, Renditions } from "@rescale/core/media";
import {
  attachWeights,
  type DetachedTag,
  formatSidecar,
  MAX_BYTES,
  parseSidecar,
  type Sidecar,
  WEIGHTS_FOLDER,
} from "@rescale/core/pipeline";
import { hasCode, messageOf, RescaleError } from "@rescale/core/support";
import { type Clip, durationSeconds } from "@rescale/core/video";
import type { FfmpegMediaIo } from "@rescale/ffmpeg";
import {
  hasVideo,
  type Master,
  parseMaster,
  parseMedia,
  startOfSegments,
  type Variant,
  withSidecar,
} from "@rescale/media/hls";
import { sidecarOf } from "../ladder/layout.ts";
import type { StoredLadder, StoredRung } from "../operations/platform.ts";
import { Output } from "./output.ts";
import { shippedModels } from "./packages.ts";
import { PlaylistFiles } from "./playlist-files.ts";
import { removeUnusedWeights } from "./weight-files.ts";

/** In seconds, and as a share of the length: a packager may round each segment's duration. */
const DURATION_SLACK = { seconds: 0.5, share: 0.02 };

export interface Surroundings {
  media: FfmpegMediaIo<string>;
  scratch: string;
  signal: AbortSignal;
  onNote(note: string): void;
  /** Told of each file before it is read. */
  onRead(path: string): void;
}

/** As in `720p`, and with the bitrate where two have one height. */
function namesOf(variants: Variant[]): string[] {
  const heights = variants.map(({ resolution }) => resolution && `${resolution.height}p`);
  const names = variants.map(({ uri, averageBandwidth, bandwidth }, place) => {
    const height = heights[place];
    const [ours] = /^\d+p-[\d.]+k(?=\/)/.exec(uri) ?? [];
    if (ours || (height && heights.indexOf(height) === heights.lastIndexOf(height))) return ours ?? height ?? "";
    return [height, `${Math.round((averageBandwidth ?? bandwidth) / 1000)}k`].filter(Boolean).join("-");
  });
  return names.map((name, place) => (names.indexOf(name) === place ? name : `${name}-${place + 1}`));
}

export class LocalLadder implements StoredLadder {
  readonly rungs: StoredRung[];
  readonly #name: string;

  static async open(path: string, surroundings: Surroundings): Promise<LocalLadder> {
    const files = new PlaylistFiles(path, surroundings.onRead);
    const text = await files.text(resolve(path), MAX_BYTES.playlist);
    return new LocalLadder(path, text, parseMaster(text, basename(path)), files, surroundings);
  }

  private constructor(
    private readonly path: string,
    private readonly text: string,
    private readonly master: Master,
    private readonly files: PlaylistFiles,
    private readonly surroundings: Surroundings,
  ) {
    this.#name = basename(path);
    const variants = master.variants.filter(hasVideo);
    if (variants.length === 0) throw new RescaleError("invalid-input", `${this.#name} lists no video`);
    const names = namesOf(variants);
    this.rungs = variants.map((variant, place) => {
      const name = variant.uri ? `${this.#name} (${names[place]})` : this.#name;
      return {
        name: names[place],
        playlist: variant.uri,
        height: variant.resolution?.height,
        open: (parts) => this.#open(variant, name, parts),
      };
    });
  }

  async claimSidecar(force = false): Promise<(tags: DetachedTag[], cap?: string) => Promise<string>> {
    const { path, text } = this;
    if (!this.rungs[0].playlist)
      throw new RescaleError(
        "invalid-input",
        `${this.#name} is a media playlist: only a master playlist names a sidecar`,
      );
    const folder = dirname(path);
    const name = sidecarOf(this.#name);
    const [sidecar] = await Output.claimAll([join(folder, name)], "report", [], force);
    const [playlist] = await Output.claimAll([path], "file", [], true);
    return async (tags, cap) => {
      const replaced = await readFile(sidecar.path, "utf8").catch(() => "");
      for (const [file, bytes] of tags.flatMap(({ files }) => [...files])) {
        await mkdir(join(folder, WEIGHTS_FOLDER), { recursive: true });
        await (await Output.claimAll([join(folder, file)], "file", [], true))[0].write(bytes);
      }
      const rungs = tags.map(({ rung }) => rung);
      await sidecar.write(formatSidecar(rungs, cap));
      await playlist.write(withSidecar(text, encodeURIComponent(name)));
      await removeUnusedWeights(folder, replaced);
      return sidecar.path;
    };
  }

  async #open(variant: Variant, name: string, parts: Parameters<StoredRung["open"]>[0]): Promise<Clip> {
    const { media, signal } = this.surroundings;
    const { comment, weightBytes } = (parts.tag && (await this.#tagOf(variant))) || {};
    const video = await this.#concatenated(variant.uri);
    const others = parts.renditions ? await this.#renditionsOf(variant) : { audio: [], subtitles: [] };
    const damaged = (cause: string): RescaleError =>
      new RescaleError("invalid-input", `the segments of ${name} are damaged: ${cause}`);
    const start = await startOfSegments(video.file).catch((error) => Promise.reject(damaged(messageOf(error))));
    const file = await media
      .joinRenditions(video.file, others, { name, comment, start, signal })
      .catch((error) =>
        Promise.reject(hasCode(error, "ffmpeg-failed", "invalid-input") ? damaged(messageOf(error)) : error),
      );
    await rm(video.file);
    const clip = await media.open(file, name);
    const seconds = durationSeconds(clip.video.timing);
    if (video.seconds - seconds > DURATION_SLACK.seconds + DURATION_SLACK.share * video.seconds)
      throw damaged(`they give ${seconds.toFixed(1)} of the ${video.seconds.toFixed(1)} seconds that are listed`);
    return { ...clip, weightBytes };
  }

  async #tagOf({ uri }: Variant): Promise<{ comment: string; weightBytes: number } | undefined> {
    const { files, master } = this;
    if (!master.sidecar) return undefined;
    const path = files.resolve(master.sidecar);
    const sidecar: Sidecar = parseSidecar(await files.text(path, MAX_BYTES.sidecar), basename(path));
    const rung = sidecar.rungs.find(({ playlist }) => playlist === uri);
    const read = (file: string) => files.bytes(files.resolve(file, path), MAX_BYTES.weights);
    return rung && (await attachWeights(rung, read, await shippedModels()));
  }

  async #piecesOf(uri: string): Promise<{ pieces: { path: string; start?: number; end?: number }[]; seconds: number }> {
    const { files } = this;
    const playlist = files.resolve(uri);
    const { pieces, seconds } = parseMedia(await files.text(playlist, MAX_BYTES.playlist), files.nameOf(playlist));
    const placed = pieces.map(({ uri: own, byterange }) => {
      const path = files.resolve(own, playlist);
      const { offset: start = 0, length = files.sizeOf(path) } = byterange ?? {};
      if (!(start >= 0 && length > 0 && start + length <= files.sizeOf(path)))
        throw new RescaleError("invalid-input", `${files.nameOf(path)} is empty or cut off`);
      return { path, start, end: start + length - 1 };
    });
    return { pieces: placed, seconds };
  }

  /** Segments make a file when they are put one after the other. So ffmpeg never reads a playlist. */
  async #concatenated(uri: string): Promise<{ file: string; seconds: number }> {
    const { scratch, signal } = this.surroundings;
    const { pieces, seconds } = await this.#piecesOf(uri);
    const file = join(await mkdtemp(join(scratch, "rendition-")), "segments");
    async function* bytes(): AsyncGenerator<Uint8Array> {
      for (const { path, ...range } of pieces) yield* createReadStream(path, range);
    }
    await pipeline(bytes, createWriteStream(file), { signal });
    return { file, seconds };
  }

  async #renditionsOf({ audio, subtitles }: Variant): Promise<Renditions<string>> {
    const described = (
      { language = "", name }: Variant["audio" | "subtitles"][number],
      content: string,
    ): Rendition<string> => ({
      content,
      language,
      title: name ?? "",
      isDefault: false,
      isForced: false,
    });
    const renditions: Renditions<string> = { audio: [], subtitles: [] };
    for (const own of audio)
      if (own.uri) renditions.audio.push(described(own, (await this.#concatenated(own.uri)).file));
    for (const own of subtitles) {
      const [first, ...later] = own.uri ? (await this.#piecesOf(own.uri)).pieces : [];
      const text = first && later.length === 0 ? await this.files.text(first.path, MAX_BYTES.playlist) : "";
      if (/^\W?WEBVTT/.test(text) && !text.includes("X-TIMESTAMP-MAP")) renditions.subtitles.push(described(own, text));
      else
        this.surroundings.onNote(
          `${this.#name}: left out, since they are cut into segments: the subtitles ${own.name}`,
        );
    }
    return renditions;
  }
}
