import { RescaleError } from "@rescale/core/support";
import type { Bytes, MediaFile } from "@rescale/core/video";
import { type Argument, FfmpegError, type FfmpegRunner, type Folder } from "../runner.ts";
import { createPipes, inputWriter, markChunkRead } from "./pipes.ts";
import type { Command, CommandMessage } from "./protocol.ts";

/** How the browser or Node provides ffmpeg.wasm. */
export interface Host<File extends MediaFile> {
  cores: number;
  urls: Command<File>["urls"];
  compile(): Promise<WebAssembly.Module>;
  /** Starts a thread that calls `runCommand`, and gives what ends it. */
  start(command: Command<File>, onMessage: (message: CommandMessage) => void): () => void;
  /** `finish` gets the file's bytes if there was no `place` for it. */
  newFile(
    extension: string,
  ): Promise<{ place?: string; finish(bytes?: Bytes): Promise<File>; discard(): Promise<void> }>;
  bytesOf(file: File): Promise<number>;
  read: FfmpegRunner<File>["read"];
}

type Exit = Extract<CommandMessage, { kind: "ended" }>;
type Request<File> = Pick<Command<File>, "tool" | "threads" | "output">;

const MAX_THREADS = 6;
const OUT_OF_MEMORY = /\(OOM\)|Cannot allocate memory|malloc of size|memory access out of bounds/;

function failure(log: string): Error {
  if (!OUT_OF_MEMORY.test(log)) return new FfmpegError(log);
  return new RescaleError(
    "ffmpeg-failed",
    "ffmpeg.wasm ran out of memory: choose a faster preset or a smaller clip, or use the command line with ffmpeg installed",
  );
}

/** ffmpeg.wasm's multi-threaded core. The single-threaded one hangs in x265. */
export class WasmRunner<File extends MediaFile> implements FfmpegRunner<File> {
  readonly threads: number;
  readonly #folders = new WeakMap<Folder, Exit["folder"]>();
  #module?: Promise<WebAssembly.Module>;

  constructor(private readonly host: Host<File>) {
    this.threads = Math.min(MAX_THREADS, host.cores);
  }

  async majorVersion(): Promise<number> {
    return 5;
  }

  bytesOf(file: File): Promise<number> {
    return this.host.bytesOf(file);
  }

  read(file: File, start: number, length: number): Promise<Uint8Array> {
    return this.host.read(file, start, length);
  }

  async probe(args: Argument<File>[]): Promise<{ json: string; log: string }> {
    const decoder = new TextDecoder();
    let json = "";
    const chunks = this.#run([...args, "-show_error", "-o", "pipe:1"], { tool: "ffprobe", threads: 0 });
    let next = await chunks.next();
    for (; !next.done; next = await chunks.next()) json += decoder.decode(next.value, { stream: true });
    // ffprobe's status is -1 whatever happens, so only its output tells of a fault:
    // https://github.com/ffmpegwasm/ffmpeg.wasm/issues/817
    if (!json.trimEnd().endsWith("}") || "error" in JSON.parse(json)) throw failure(next.value.log);
    return { json, log: next.value.log };
  }

  async run(args: Argument<File>[], signal?: AbortSignal): Promise<string> {
    return (await this.#finish(args, signal)).log;
  }

  async *stream(args: Argument<File>[], signal?: AbortSignal): AsyncGenerator<Uint8Array> {
    const { status, log } = yield* this.#run([...args, "pipe:1"], { tool: "exec", threads: this.threads + 1 }, signal);
    if (status !== 0) throw failure(log);
  }

  async write(args: Argument<File>[], extension: string, signal?: AbortSignal): Promise<File> {
    const { place, finish, discard } = await this.host.newFile(extension);
    const output = { path: `/output.${extension}`, place };
    try {
      return await finish((await this.#finish([...args, output.path], signal, output)).file);
    } catch (error) {
      await discard();
      throw error;
    }
  }

  async #finish(args: Argument<File>[], signal?: AbortSignal, output?: Request<File>["output"]): Promise<Exit> {
    // The encoder's pool, its helpers, and one thread for each input.
    const run = this.#run(args, { tool: "exec", threads: this.threads + 7, output }, signal);
    let next = await run.next();
    while (!next.done) next = await run.next();
    if (next.value.status !== 0) throw failure(next.value.log);
    return next.value;
  }

  compiled(): Promise<WebAssembly.Module> {
    this.#module ??= this.host.compile().catch((error: unknown) => {
      this.#module = undefined;
      throw error;
    });
    return this.#module;
  }

  /** Yields the standard output. A running command cannot be told to stop, so its thread is ended. */
  async *#run(given: Argument<File>[], request: Request<File>, signal?: AbortSignal): AsyncGenerator<Bytes, Exit> {
    const module = await this.compiled();
    signal?.throwIfAborted();
    const inputs: Command<File>["inputs"] = {};
    let stdin: AsyncIterator<Bytes> | undefined;
    let folder: Folder | undefined;
    const args = given.flatMap((argument, index) => {
      if (typeof argument === "string") return argument;
      if ("folder" in argument) {
        folder = argument.folder;
        return [];
      }
      if ("stream" in argument) stdin = argument.stream[Symbol.asyncIterator]();
      else inputs[`/${index}`] = argument;
      return "stream" in argument ? "pipe:0" : `/${index}`;
    });
    const pipes = createPipes();
    const feed = stdin && inputWriter(pipes, stdin);

    const messages: CommandMessage[] = [];
    let wake = (): void => {};
    const command = { ...request, module, urls: this.host.urls, args, inputs, pipes };
    const end = this.host.start({ ...command, folder: folder && this.#folders.get(folder) }, (message) => {
      if (folder && message.kind === "ended") this.#folders.set(folder, message.folder);
      messages.push(message);
      wake();
    });
    const stop = (): void => {
      end();
      wake();
    };
    signal?.addEventListener("abort", stop);
    try {
      for (;;) {
        signal?.throwIfAborted();
        const message = messages.shift();
        if (!message) await new Promise<void>((resolve) => (wake = resolve));
        else if (message.kind === "ended") return message;
        else if (message.kind === "crashed") throw failure(`ffmpeg.wasm failed: ${message.reason}`);
        else if (message.kind === "needs-input") await feed?.();
        else {
          markChunkRead(pipes);
          yield message.chunk;
        }
      }
    } finally {
      signal?.removeEventListener("abort", stop);
      end();
      await stdin?.return?.();
    }
  }
}
