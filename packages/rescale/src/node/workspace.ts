import { existsSync } from "node:fs";
import { mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Context, isPlaylistName, type RestoredVideo } from "@rescale/core/pipeline";
import { RescaleError } from "@rescale/core/support";
import type { Clip } from "@rescale/core/video";
import { FfmpegMediaIo } from "@rescale/ffmpeg";
import type { Delivered, LadderSite, StoredLadder, Workspace, WorkspaceRequest } from "../operations/platform.ts";
import type { Input } from "../operations/results.ts";
import { chooseRung, rungNeedsPlaylist } from "../operations/rungs.ts";
import { findFfmpeg } from "./ffmpeg.ts";
import { LadderFolder } from "./ladder-folder.ts";
import { openPath } from "./open-input.ts";
import { Output } from "./output.ts";
import { writePngFolder } from "./png-folder.ts";
import { makeScratch, removeScratch } from "./scratch.ts";

export function pathOf(input: Input): string {
  if (typeof input === "string") return input;
  throw new RescaleError("invalid-option", "in Node, the input must be a path");
}

const live = new Set<NodeWorkspace>();

function disposeAll(): void {
  for (const workspace of live) workspace[Symbol.dispose]();
}

/** A scratch folder beside the output. It and its ffmpeg processes go with the workspace, or when the process exits. */
export class NodeWorkspace implements Workspace<string> {
  readonly media: FfmpegMediaIo<string>;
  readonly #scratch: string;
  readonly #stop = new AbortController();

  private constructor(
    private readonly input: string,
    private readonly output: Output | undefined,
    private readonly folder: LadderFolder | undefined,
    private readonly request: WorkspaceRequest,
  ) {
    const { signal, onNote } = request;
    this.#scratch = folder?.scratch ?? makeScratch(output?.scratchParent ?? tmpdir());
    if (live.size === 0) process.on("exit", disposeAll);
    live.add(this);
    this.media = new FfmpegMediaIo(findFfmpeg(this.#scratch, AbortSignal.any([signal, this.#stop.signal]), onNote));
  }

  static async open(request: WorkspaceRequest): Promise<NodeWorkspace> {
    const input = pathOf(request.input);
    const { output: wanted, alsoRead, force } = request;
    const read = [input, ...alsoRead];
    if (wanted?.kind === "site")
      return new NodeWorkspace(input, undefined, new LadderFolder(wanted.name, read, force), request);
    const [output] = wanted ? await Output.claimAll([wanted.name], wanted.kind, read, force) : [];
    return new NodeWorkspace(input, output, undefined, request);
  }

  async openClip(other?: Input, rung?: string | number): Promise<Clip> {
    const ladder = await this.openLadder(other ?? this.input);
    if (ladder) return await chooseRung(ladder, rung).open({ tag: true, renditions: true });
    if (rung !== undefined) throw rungNeedsPlaylist();
    const scratch = other === undefined ? this.#scratch : await mkdtemp(join(this.#scratch, "other-"));
    const path = other === undefined ? this.input : pathOf(other);
    const clip = await openPath(path, this.media, scratch, this.request.signal);
    if (typeof clip.file === "string" && clip.file.startsWith(scratch)) await this.output?.checkIsNotCopied(clip.file);
    return clip;
  }

  async openLadder(input: Input): Promise<StoredLadder | undefined> {
    const path = pathOf(input);
    if (!isPlaylistName(path)) return undefined;
    if (!existsSync(path)) throw new RescaleError("input-not-found", `${path} does not exist`);
    const { media, output, request } = this;
    const onRead = (file: string): void => output?.checkIsNot(file);
    // Loaded only here, since every command would pay for it.
    const { LocalLadder } = await import("./local-ladder.ts");
    return await LocalLadder.open(path, { ...request, media, scratch: this.#scratch, onRead });
  }

  site(): LadderSite {
    if (!this.folder) throw new RescaleError("internal", "the output is no ladder");
    return this.folder;
  }

  async deliver(file: string): Promise<Delivered> {
    return this.#handOver(file, await this.media.bytesOf(file));
  }

  async deliverFrames(restored: RestoredVideo, context: Context): Promise<Delivered> {
    const folder = join(await mkdtemp(join(this.#scratch, "png-")), "frames");
    return this.#handOver(folder, await writePngFolder(folder, restored, context));
  }

  [Symbol.dispose](): void {
    this.#stop.abort();
    live.delete(this);
    if (live.size === 0) process.off("exit", disposeAll);
    removeScratch(this.#scratch);
    this.folder?.[Symbol.dispose]();
  }

  async #handOver(finished: string, bytes: number): Promise<Delivered> {
    if (!this.output) throw new RescaleError("internal", "there is no output to deliver to");
    const others = await this.output.accept(finished);
    if (others.length > 0)
      this.request.onNote(
        `${this.output.path} also holds PNG files that are no frames of this clip, such as ${others[0]}`,
      );
    return { file: this.output.path, bytes };
  }
}
