import wasmURL from "@ffmpeg/core-mt/wasm?url";
import workerURL from "@ffmpeg/core-mt/worker?url&no-inline";
import coreURL from "@ffmpeg/core-mt?url";
import { FFFSType, FFmpeg } from "@ffmpeg/ffmpeg";
import { InputError, messageOf } from "@rescale/core";
import { type Argument, FfmpegError, type Runner, type RunOptions } from "./runner.ts";

/** The core crashes after 15 to 65 commands, so it is replaced before that. */
const COMMANDS_PER_CORE = 12;
const INPUTS = "/inputs";

type Tool = "exec" | "ffprobe";

/** ffmpeg.wasm has no pipes, so a stream is first gathered in a Blob, which the browser may keep on disk. */
async function toBlob(argument: Exclude<Argument<Blob>, string>): Promise<Blob> {
  if ("file" in argument) return argument.file;
  if ("text" in argument) return new Blob([argument.text]);
  const parts: Blob[] = [];
  for await (const bytes of argument.stream) parts.push(new Blob([bytes]));
  return new Blob(parts);
}

/** ffmpeg.wasm's multi-threaded core, one command at a time. The single-threaded one hangs in x265. */
export class WasmRunner implements Runner<Blob> {
  /** Output stays in memory until its command ends. */
  readonly streamLimit = 128 * 2 ** 20;
  /** The core has a fixed pool of 32 workers, and hangs when it is asked for more. */
  readonly threads = Math.min(6, navigator.hardwareConcurrency);
  #core?: FFmpeg;
  #commands = 0;
  #turn: Promise<unknown> = Promise.resolve();

  async majorVersion(): Promise<number> {
    return 5;
  }

  async bytesOf(file: Blob): Promise<number> {
    return file.size;
  }

  async probe(args: Argument<Blob>[]): Promise<string> {
    return (await this.#run("ffprobe", [...args, "-show_error", "-o"], "json", {})).text();
  }

  async *stream(args: Argument<Blob>[], signal?: AbortSignal): AsyncGenerator<Uint8Array> {
    yield new Uint8Array(await (await this.#run("exec", args, "raw", { signal })).arrayBuffer());
  }

  write(args: Argument<Blob>[], extension: string, options: RunOptions): Promise<Blob> {
    return this.#run("exec", ["-stats", ...args], extension, options);
  }

  async #run(tool: Tool, args: Argument<Blob>[], extension: string, options: RunOptions): Promise<Blob> {
    if (!crossOriginIsolated) {
      throw new InputError(
        "ffmpeg.wasm needs a cross-origin isolated page: serve the studio with COOP and COEP headers",
      );
    }
    const blobs: { name: string; data: Blob }[] = [];
    const words: string[] = [];
    for (const argument of args) {
      if (typeof argument !== "string") blobs.push({ name: String(blobs.length), data: await toBlob(argument) });
      words.push(typeof argument === "string" ? argument : `${INPUTS}/${blobs.length - 1}`);
    }
    const result = this.#turn.then(() => this.#execute(tool, words, blobs, `/output.${extension}`, options));
    this.#turn = result.catch(() => {});
    return result;
  }

  async #execute(
    tool: Tool,
    words: string[],
    blobs: { name: string; data: Blob }[],
    output: string,
    { signal, onProgress }: RunOptions,
  ): Promise<Blob> {
    signal?.throwIfAborted();
    const core = await this.#freshEnoughCore();
    const log: string[] = [];
    const listen = ({ message }: { message: string }): void => {
      const frames = /^frame=\s*(\d+)/.exec(message);
      if (frames) onProgress?.(Number(frames[1]));
      else if (!message.startsWith("Aborted")) log.push(message);
    };
    // A running command cannot be told to stop.
    const stop = (): void => this.#discardCore();
    core.on("log", listen);
    signal?.addEventListener("abort", stop);
    try {
      signal?.throwIfAborted();
      await core.mount(FFFSType.WORKERFS, { blobs }, INPUTS);
      const status = await core[tool]([...words, output]);
      if (tool === "exec" && status !== 0) throw new FfmpegError(log.join("\n"));
      const bytes = (await core.readFile(output)) as Uint8Array<ArrayBuffer>;
      await Promise.all([core.deleteFile(output), core.unmount(INPUTS)]);
      // ffprobe's status is -1 whatever happens, so only its output tells of a fault.
      if (tool === "ffprobe" && "error" in JSON.parse(new TextDecoder().decode(bytes)))
        throw new FfmpegError(log.join("\n"));
      return new Blob([bytes]);
    } catch (error) {
      stop();
      signal?.throwIfAborted();
      throw error instanceof FfmpegError ? error : new Error(`ffmpeg.wasm failed: ${messageOf(error)}`);
    } finally {
      core.off("log", listen);
      signal?.removeEventListener("abort", stop);
    }
  }

  async #freshEnoughCore(): Promise<FFmpeg> {
    if (this.#commands++ === COMMANDS_PER_CORE) this.#discardCore();
    if (!this.#core) {
      const core = new FFmpeg();
      const absolute = (url: string): string => new URL(url, location.href).href;
      await core.load({ coreURL: absolute(coreURL), wasmURL: absolute(wasmURL), workerURL: absolute(workerURL) });
      await core.createDir(INPUTS);
      this.#core = core;
    }
    return this.#core;
  }

  #discardCore(): void {
    this.#core?.terminate();
    this.#core = undefined;
    this.#commands = 0;
  }
}
